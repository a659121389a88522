import { marked } from "../../../host/base/arrays.js";
import { boundsOf } from "../../geometry/frame.js";
import type { Mesh } from "../../model/mesh.js";
import { blockRuns, elementsOf, isPlanar, type SideSet, sideSetsOf, sizeOf } from "../../model/runs.js";
import { extruded } from "../../sweep/extrude.js";
import type { Notes } from "../notes.js";
import { identifier, type NameRule, nameForRest, renamed } from "../writing/names.js";
import { lines, listRows, type Pieces, text, textRows } from "../writing/pieces.js";
import { noteCovered, type Region, regionsOf } from "../writing/sets.js";
import { highestOnly } from "../writing/solids.js";
import { type PolyFaces, polyFacesOf } from "./faces.js";
import { POLY_MESH } from "./paths.js";

const NAMES: NameRule = { clean: identifier, longest: 255 };

/** The files of a case's mesh, by their paths in the case, and the empty file by which ParaView opens it. */
export function writeOpenFoam(whole: Mesh, notes: Notes): Map<string, Iterable<Uint8Array>> {
  const mesh = isPlanar(whole) ? oneLayer(whole) : highestOnly(whole, notes);
  const sets = renamed(sideSetsOf(mesh), NAMES, notes);
  const faces = polyFacesOf(mesh, sets);
  const regions = regionsOf(mesh);
  const used = usedPoints(mesh);

  const { owners, neighbours } = faces;
  const cells = regions.reduce((sum, { runs }) => sum + sizeOf(runs), 0);
  const sizes = `nPoints:${used.length} nCells:${cells} nFaces:${owners.length} nInternalFaces:${neighbours.length}`;
  const files = new Map<string, Iterable<Uint8Array>>();
  const add = (object: string, type: string, contents: Pieces, note?: string) =>
    files.set(`${POLY_MESH}/${object}`, foamFile(object, type, contents, note));

  const pointRows = textRows(used.length, (out, row) => out.ascii("(").point(mesh.points, used[row]).ascii(")\n"));
  add("points", "vectorField", list(used.length, pointRows));
  add("faces", "faceList", list(owners.length, faceRows(faces, used, mesh.points.length / 3)));
  add("owner", "labelList", labelList(owners), sizes);
  add("neighbour", "labelList", labelList(neighbours), sizes);
  add("boundary", "polyBoundaryMesh", boundary(patchesOf(sets, faces, notes)));
  if (regions.length > 1) add("cellZones", "regIOobject", cellZones(renamed(regions, NAMES, notes)));
  if (faces.zones.some(({ size }) => size > 0)) add("faceZones", "regIOobject", faceZones(sets, faces));
  return files.set("mesh.foam", []);
}

/** OpenFOAM solves in the plane on one layer of cells between empty patches. It is as thick as a mean cell is wide. */
function oneLayer(flat: Mesh): Mesh {
  const [x0, y0, , x1, y1] = boundsOf(flat.points);
  const top = Number(Math.sqrt(((x1 - x0) * (y1 - y0)) / sizeOf(blockRuns(flat))).toPrecision(1));
  const mesh = extruded({ ...flat, pointData: [], cellData: [] }, { top, layers: 1 });
  const ends = mesh.groups.slice(-2).map(({ sides }) => ({ name: "frontAndBack", type: "empty" as const, sides }));
  return { ...mesh, groups: [...mesh.groups.slice(0, -2), ...ends] };
}

function usedPoints({ points, blocks }: Mesh): Uint32Array {
  const isUsed = new Uint8Array(points.length / 3);
  for (const { nodes } of blocks) for (let at = 0; at < nodes.length; at++) isUsed[nodes[at]] = 1;
  return marked(isUsed);
}

function* foamFile(object: string, type: string, contents: Pieces, note?: string): Pieces {
  const entries = { version: "2.0", format: "ascii", class: type, ...(note && { note: `"${note}"` }) };
  yield text(dictionary("FoamFile", { ...entries, location: `"${POLY_MESH}"`, object }));
  yield* contents;
}

function dictionary(name: string, entries: Readonly<Record<string, string | number>>): string {
  const body = Object.entries(entries).map(([key, value]) => `    ${key.padEnd(11)} ${value};\n`);
  return `${name}\n{\n${body.join("")}}\n\n`;
}

function* list(count: number, rows: Iterable<Uint8Array>): Pieces {
  yield text(`${count}\n(\n`);
  yield* rows;
  yield text(")\n");
}

function labelList(labels: ArrayLike<number>): Pieces {
  return list(labels.length, listRows(labels, 1, ""));
}

function faceRows({ sides, cursor }: PolyFaces, used: Uint32Array, pointCount: number): Pieces {
  const numbers = new Uint32Array(pointCount);
  for (let row = 0; row < used.length; row++) numbers[used[row]] = row;
  return textRows(sides.length, (out, face) => {
    cursor.select(sides[face]);
    out.integer(cursor.length);
    for (let k = 0; k < cursor.length; k++) out.ascii(k === 0 ? "(" : " ").integer(numbers[cursor.vertices[k]]);
    out.ascii(")\n");
  });
}

/** As dictionaries. A patch without faces would still need its conditions in every field, so there is none. */
function patchesOf(sets: readonly SideSet[], { patchStarts, listed }: PolyFaces, notes: Notes): string[] {
  const all = [...sets, { name: nameForRest(sets), type: "wall" }];
  const sizes = all.map((_, patch) => patchStarts[patch + 1] - patchStarts[patch]);
  for (const [set, { name }] of sets.entries()) noteCovered(name, listed[set] - sizes[set], notes);
  return all.flatMap(({ name, type }, patch) =>
    sizes[patch] > 0 ? dictionary(name, { type, nFaces: sizes[patch], startFace: patchStarts[patch] }) : [],
  );
}

function boundary(patches: readonly string[]): Pieces {
  return list(patches.length, patches.map(text));
}

function* cellZones(regions: readonly Region[]): Pieces {
  yield text(`${regions.length}\n(\n`);
  for (const { name, runs } of regions) {
    yield lines([name, "{", "type cellZone;", "cellLabels List<label>"]);
    yield* labelList(elementsOf(runs));
    yield text(";\n}\n");
  }
  yield text(")\n");
}

function* faceZones(sets: readonly SideSet[], { zones }: PolyFaces): Pieces {
  yield text(`${zones.filter(({ size }) => size > 0).length}\n(\n`);
  for (const [set, zone] of zones.entries()) {
    if (zone.size === 0) continue;
    const faces = Uint32Array.from(zone.keys()).sort();
    yield lines([sets[set].name, "{", "type faceZone;", "faceLabels List<label>"]);
    yield* labelList(faces);
    yield text(";\nflipMap List<bool>\n");
    yield* labelList(faces.map((face) => Number(zone.get(face))));
    yield text(";\n}\n");
  }
  yield text(")\n");
}
