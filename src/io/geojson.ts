/** GeoJSON (RFC 7946). Polygons are regions; lines and points are kept in the mesh, and a line names what it runs along. */
import { MeshwrightError } from "../../host/base/errors.js";
import { MAX_NESTING } from "../../host/base/limits.js";
import { type Point, polyline } from "../geometry/planar/curve.js";
import { COMPUTED, drawingOf, type Figure, type PlanarGeometry, type Stroke } from "../geometry/planar/drawing.js";
import { ring } from "../geometry/planar/rings.js";
import { unwrappedLine, unwrappedRings } from "./antimeridian.js";
import type { ReadJob } from "./geometry-formats.js";
import { type Json, parseJson } from "./json.js";
import { quoted } from "./scanner.js";

/** The properties that may name a feature, in any case; the first that it has does. */
const NAME_KEYS = ["name", "label", "title", "boundary", "type"];

export async function readGeoJson(bytes: Uint8Array, { name, scale, task }: ReadJob): Promise<PlanarGeometry> {
  const shapes = new Shapes();
  const root = parseJson(bytes, name);
  if (root.get("type").text() === "Topology") {
    throw new MeshwrightError("unsupported", `${name}: this is TopoJSON. Convert it to GeoJSON, as topo2geo does.`);
  }
  const features = root.get("type").text() === "FeatureCollection" ? root.get("features").items() : [root];
  for (const feature of features) {
    const isFeature = feature.get("type").text() === "Feature";
    shapes.addFeature(isFeature ? feature.get("geometry") : feature, isFeature ? nameOf(feature) : "");
    await task.pause();
  }
  const { strokes, figures, points, regionNames } = shapes;
  const fill = figures.length > 0 ? ({ fill: "painted", figures, regionNames } as const) : {};
  const omissions = shapes.isUnwrapped
    ? ["edges that jump between longitudes 180 and -180 are taken to cross the antimeridian."]
    : [];
  return drawingOf(
    { name, strokes, points: Float64Array.from(points), ...fill, keepsJoints: true, precision: COMPUTED, omissions },
    scale,
  );
}

function nameOf(feature: Json): string {
  const properties = feature.get("properties").entries();
  for (const key of NAME_KEYS) {
    const found = properties.find(([each, value]) => each.toLowerCase() === key && value.label() !== "");
    if (found) return found[1].label();
  }
  return "";
}

class Shapes {
  readonly strokes: Stroke[] = [];
  readonly figures: Figure[] = [];
  readonly points: number[] = [];
  readonly regionNames: Record<number, string> = {};
  isUnwrapped = false;
  private readonly regions = new Map<string, number>();
  private regionCount = 0;

  addFeature(geometry: Json, name: string): void {
    let region = this.regions.get(name);
    const addPolygon = (rings: Json) => {
      region ??= this.newRegion(name);
      const figure = this.figures.push({ rule: "positive", region }) - 1;
      const given = rings.items().map(positions);
      const unwrapped = unwrappedRings(given);
      this.isUnwrapped ||= unwrapped !== undefined;
      for (const [at, xy] of (unwrapped ?? given).entries()) {
        if (xy.length > 0) this.strokes.push({ curve: ring(xy, at === 0), name: "", figure });
      }
    };
    const addLine = (line: Json) => {
      const xy = positions(line);
      const unwrapped = unwrappedLine(xy);
      this.isUnwrapped ||= unwrapped !== undefined;
      if (xy.length > 2) this.strokes.push({ curve: polyline(unwrapped ?? xy), name });
    };
    const addPoint = (point: Json) => point.items().length > 0 && this.points.push(...position(point));
    const adders: Record<string, (coordinates: Json) => void> = {
      Polygon: addPolygon,
      LineString: addLine,
      Point: addPoint,
    };

    const queue = [{ item: geometry, depth: 0 }];
    for (const { item, depth } of queue) {
      if (!item.exists) continue;
      if (depth > MAX_NESTING) geometry.fail(`is nested more than ${MAX_NESTING} deep`);
      const type = item.get("type").text();
      const single = type.replace(/^Multi/, "");
      const coordinates = item.get("coordinates");
      if (type === "GeometryCollection") {
        for (const member of item.get("geometries").items()) queue.push({ item: member, depth: depth + 1 });
      } else if (!Object.hasOwn(adders, single))
        item.get("type").fail(`is ${quoted(type)}, which is no GeoJSON geometry`);
      else if (!coordinates.exists) coordinates.fail("is missing");
      else for (const member of single === type ? [coordinates] : coordinates.items()) adders[single](member);
    }
  }

  /** Features of one name are one region. */
  private newRegion(name: string): number {
    const region = ++this.regionCount;
    if (name === "") return region;
    this.regions.set(name, region);
    this.regionNames[region] = name;
    return region;
  }
}

function position(json: Json): Point {
  return json.leadingNumbers(2) as Point;
}

function positions(json: Json): Float64Array {
  return Float64Array.from(json.items().flatMap(position));
}
