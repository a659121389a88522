/** What --side, --box and --seed make of an outline, and the sizes at a body in a flow. */
import type { Task } from "../../host/base/task.js";
import { Cones } from "../../host/trees/cones.js";
import { OUTSIDE_MARGIN } from "../geometry/domain.js";
import type { Rectangle } from "../geometry/planar/bezier.js";
import { domainOf } from "../geometry/planar/domain.js";
import type { Outline } from "../geometry/planar/outline.js";
import { boundsOfOutline } from "../geometry/planar/rings.js";
import { WALLS } from "../geometry/planar/walls.js";
import type { MeshOptions } from "../options.js";
import type { Tagged } from "./names/tags.js";
import { sourcesAlong } from "./spacing/sources.js";
import { Track, tightBounds } from "./spacing/track.js";

/** The size at the body, as a share of its diagonal. */
const BODY_SIZE = 1 / 100;
/** An edge of the body costs about so many elements, where those are to be half of a count. */
const ELEMENTS_AN_EDGE = 25;

export async function flowDomain(drawn: Outline, precision: number, options: MeshOptions, task: Task) {
  const { side, box, seed, sphere = false, uniform } = options;
  const isOutside = side === "outside";
  const given: Rectangle | undefined = box && [box[0], box[1], box[3], box[4]];
  const outline = await domainOf(
    drawn,
    {
      box: given ?? (isOutside ? usualBox(drawn, sphere) : undefined),
      seed: seed && [seed[0], seed[1]],
      isOutside,
      wraps: sphere,
      precision,
    },
    task,
  );
  return { outline, zones: isOutside && box && !sphere && !uniform ? bodyZones(outline, options) : [] };
}

function usualBox({ strands }: Outline, sphere: boolean): Rectangle {
  const [x0, y0, x1, y1] = tightBounds(strands);
  const margin = OUTSIDE_MARGIN * Math.max(x1 - x0, y1 - y0);
  if (!sphere) return [x0 - margin, y0 - margin, x1 + margin, y1 + margin];
  const across = Math.max(0, Math.min(margin, (360 - (x1 - x0)) / 2));
  return [x0 - across, Math.max(-90, y0 - margin), x1 + across, Math.min(90, y1 + margin)];
}

function bodyZones(outline: Outline, { count, minSize = 0 }: MeshOptions): Tagged["zones"] {
  const body = outline.strands.filter(({ name }) => !WALLS.includes(name));
  if (body.length === 0) return [];
  const length = body.reduce((sum, { curve }) => sum + (new Track(curve).distances.at(-1) ?? 0), 0);
  const [x0, y0, x1, y1] = tightBounds(body);
  const usual = count ? (ELEMENTS_AN_EDGE * length) / count : BODY_SIZE * Math.hypot(x1 - x0, y1 - y0);
  const size = Math.max(minSize, usual);
  const distances = new Cones(sourcesAlong(body).toArray(), 1, boundsOfOutline(outline), size / 10, Infinity);
  return [{ size, depth: ([x, y]) => distances.at(x, y) }];
}
