import { indicesWhere } from "../../host/base/arrays.js";
import { matchSides, OPEN } from "../../host/base/sides.js";
import type { Mesh } from "../model/mesh.js";
import type { Table } from "../model/node-orders.js";
import {
  blockRuns,
  dimensionOf,
  type Run,
  type SideSet,
  sideIndices,
  sideSetsOf,
  sizeOf,
  WHOLE,
} from "../model/runs.js";
import { SideCursor } from "../quality/side-cursor.js";
import type { Notes } from "./notes.js";
import { CELL_TYPES } from "./vtu/conventions.js";
import { elementRows } from "./writing/element-rows.js";
import { identifier, type NameRule, nameForRest, renamed } from "./writing/names.js";
import { type Pieces, text, textRows } from "./writing/pieces.js";
import { disjoint, regionsOf } from "./writing/sets.js";
import { highestOnly } from "./writing/solids.js";

const NAMES: NameRule = { clean: identifier, longest: 199 };
const LINE = 3;
/** In space, SU2 wants a wedge's first triangle to face outwards, and a boundary face inwards. */
const SOLID_ORDER: Table = { wedge: "0 2 1 3 5 4", tri: "2 1 0", quad: "3 2 1 0" };

/** One zone, with a marker for each group. SU2 needs the whole boundary marked, so one more holds the rest. */
export function* writeSu2(whole: Mesh, notes: Notes): Pieces {
  const mesh = highestOnly(whole, notes);
  const dimension = dimensionOf(mesh);
  const regions = regionsOf(mesh);
  if (regions.length > 1) notes.omittedAll("all elements are one zone, so the regions", regions);

  const sets = sideSetsOf(mesh);
  const isSide = ({ side }: Run) => side !== WHOLE;
  notes.omittedAll(
    "markers hold edges, so the elements of groups",
    sets.filter(({ runs }) => !runs.every(isSide)),
  );
  const bounding = sets.map((set) => ({ ...set, runs: set.runs.filter(isSide) })).filter(({ runs }) => runs.length > 0);
  const markers = disjoint(mesh, renamed(bounding, NAMES, notes), notes).filter(({ runs }) => runs.length > 0);
  const rest = unmarked(mesh, markers);

  const elements = blockRuns(mesh);
  yield text(`NDIME= ${dimension}\nNELEM= ${sizeOf(elements)}\n`);
  for (const run of elements) yield* rows(run, dimension);
  const count = mesh.points.length / 3;
  yield text(`NPOIN= ${count}\n`);
  yield* textRows(count, (out, point) => out.point(mesh.points, point, " ", dimension).ascii("\n"));

  yield text(`NMARK= ${markers.length + Number(rest.sides.length > 0)}\n`);
  for (const { name, runs } of markers) {
    yield text(`MARKER_TAG= ${name}\nMARKER_ELEMS= ${sizeOf(runs)}\n`);
    for (const run of runs) yield* rows(run, dimension);
  }
  if (rest.sides.length > 0) yield text(`MARKER_TAG= ${nameForRest(markers)}\nMARKER_ELEMS= ${rest.sides.length}\n`);
  yield* textRows(rest.sides.length, (out, face) => {
    const { cursor } = rest;
    cursor.select(rest.sides[face]);
    out.integer([LINE, CELL_TYPES.tri[0], CELL_TYPES.quad[0]][cursor.length - 2]).ascii(" ");
    const corners = cursor.vertices.subarray(0, cursor.length);
    out.integers(dimension === 3 ? corners.reverse() : corners).ascii("\n");
  });
}

function rows(run: Run, dimension: number): Pieces {
  const code = `${run.type === "line" ? LINE : CELL_TYPES[run.type][0]} `;
  const order = dimension === 3 ? SOLID_ORDER : {};
  return elementRows(run, { order, base: 0 }, (out, nodes) => out.ascii(code).integers(nodes).ascii("\n"));
}

function unmarked({ points, blocks }: Mesh, markers: readonly SideSet[]): { sides: Uint32Array; cursor: SideCursor } {
  const { first, partner } = matchSides(blocks, points.length / 3);
  const isMarked = new Uint8Array(partner.length);
  for (const run of markers.flatMap(({ runs }) => runs)) for (const side of sideIndices(run, first)) isMarked[side] = 1;
  const sides = indicesWhere(partner.length, (side) => partner[side] === OPEN && !isMarked[side]);
  return { sides, cursor: new SideCursor(blocks, first) };
}
