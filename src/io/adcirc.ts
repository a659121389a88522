/** ADCIRC's grid and boundary file, fort.14. */
import { MeshwrightError } from "../../host/base/errors.js";
import { nextEdge } from "../../host/base/half-edges.js";
import { matchSides, OPEN, OVERSHARED } from "../../host/base/sides.js";
import { cross, dot, minus, norm, plus, type Vector, vectorAt } from "../../host/base/vectors.js";
import { isOpenSea } from "../coast/open-sea.js";
import { isOnEarth, lonLatOf } from "../model/earth.js";
import type { Mesh } from "../model/mesh.js";
import { firstElements, isPlanar } from "../model/runs.js";
import type { Notes } from "./notes.js";
import { listRows, type Pieces, text, textRows } from "./writing/pieces.js";

/** Values of IBTYPE: the natural conditions, which ADCIRC's manual prefers to 0, 1 and 2. */
const [MAINLAND, ISLAND, RIVER] = [20, 21, 22];
const SEA = -1;
const RIVER_NAME = /river|inflow|discharge/i;

interface Segment {
  readonly type: number;
  /** From 0, with land on the right. */
  readonly nodes: number[];
}

export function* writeAdcirc(mesh: Mesh, notes: Notes): Pieces {
  const count = mesh.points.length / 3;
  const xy = isPlanar(mesh) ? mesh.points.filter((_, at) => at % 3 < 2) : degreesOf(mesh.points);
  const corners = new Uint32Array(mesh.blocks.reduce((sum, { nodes }) => sum + nodes.length, 0));
  const first = firstElements(mesh.blocks);
  for (const [index, { nodes }] of mesh.blocks.entries()) corners.set(nodes, 3 * first[index]);
  const depths = mesh.pointData.find(({ name, components }) => name === "depth" && components === 1)?.values;
  if (!depths) notes.omitted("the mesh has no point array named depth, so all depths are 0");
  const segments = segmentsOf(mesh, corners, kindsOf(mesh, first, notes));
  const open = segments.filter(({ type }) => type === SEA);
  if (open.length === 0) notes.omitted("no edges are named open, ocean or sea, so the whole boundary is land");

  yield text(`meshwright\n${corners.length / 3} ${count}\n`);
  yield* textRows(count, (out, point) => {
    out
      .integer(point + 1)
      .ascii(` ${xy[2 * point]} ${xy[2 * point + 1]} ${Number((depths?.[point] ?? 0).toPrecision(8))}\n`);
  });
  yield* textRows(corners.length / 3, (out, element) => {
    out.integer(element + 1).ascii(" 3");
    for (let k = 0; k < 3; k++) out.ascii(" ").integer(corners[3 * element + k] + 1);
    out.ascii("\n");
  });
  yield* listed(open, "open");
  yield* listed(
    segments.filter(({ type }) => type !== SEA),
    "land",
  );
}

function* listed(segments: readonly Segment[], kind: string): Pieces {
  const total = segments.reduce((sum, { nodes }) => sum + nodes.length, 0);
  yield text(`${segments.length} = number of ${kind} boundaries\n${total} = total number of ${kind} boundary nodes\n`);
  for (const [index, { type, nodes }] of segments.entries()) {
    yield text(`${nodes.length} ${Math.max(0, type)} = number of nodes for ${kind} boundary ${index + 1}\n`);
    yield* listRows(
      nodes.map((node) => node + 1),
      1,
      "",
    );
  }
}

/** A domain across the antimeridian has longitudes from 0 to 360, so that no element spans the map. */
function degreesOf(points: Float64Array): Float64Array {
  if (!isOnEarth(points)) {
    throw new MeshwrightError(
      "bad-option",
      "the format adcirc takes triangles in the plane z = 0, or from --sphere. Write msh or vtu.",
    );
  }
  const degrees = lonLatOf(points).map((value) => Number(value.toFixed(10)));
  const has = (low: number, high: number) => degrees.some((value, at) => at % 2 === 0 && value >= low && value <= high);
  const straddles = has(90, 180) && has(-180, -90) && !(has(-10, 0) && has(0, 10));
  return straddles
    ? degrees.map((value, at) => (at % 2 === 0 && value < 0 ? Number((value + 360).toFixed(10)) : value))
    : degrees;
}

/** SEA or RIVER for the edges of groups that are named so. The last group that has an edge decides. */
function kindsOf({ groups }: Mesh, first: readonly number[], notes: Notes): Map<number, number> {
  const kinds = new Map<number, number>();
  for (const { name, sides } of groups) {
    const kind = isOpenSea(name) ? SEA : RIVER_NAME.test(name) ? RIVER : MAINLAND;
    for (let at = 0; at < sides.length; at += 3)
      kinds.set(3 * (first[sides[at]] + sides[at + 1]) + sides[at + 2], kind);
    notes.renamed("group", name, kind === SEA ? "open boundary" : kind === RIVER ? "flux boundary" : "land boundary");
  }
  return kinds;
}

/** In order round each outer boundary, and then the islands. */
function segmentsOf({ points }: Mesh, corners: Uint32Array, kinds: ReadonlyMap<number, number>): Segment[] {
  const { partner } = matchSides([{ type: "tri", order: 1, nodes: corners }], points.length / 3);
  const isMisfit = (other: number, edge: number) =>
    other === OVERSHARED || (other >= 0 && corners[other] === corners[edge]);
  if (partner.some(isMisfit))
    throw new MeshwrightError("bad-input", "the triangles overlap, or face both ways. Run check on the mesh.");
  const [outer, inner]: Segment[][] = [[], []];
  const isDone = new Uint8Array(corners.length);
  for (let start = 0; start < corners.length; start++) {
    if (partner[start] !== OPEN || isDone[start]) continue;
    const loop: number[] = [];
    for (let edge = start; !isDone[edge]; ) {
      isDone[edge] = 1;
      loop.push(edge);
      for (edge = nextEdge(edge); partner[edge] !== OPEN; ) edge = nextEdge(partner[edge]);
    }
    const kindAt = (at: number) => kinds.get(loop[at % loop.length]) ?? MAINLAND;
    const offset = loop.findIndex((_, at) => kindAt(at) !== kindAt(at + 1)) + 1;
    const found: Segment[] = [];
    for (let at = offset; at < offset + loop.length; at++) {
      const edge = loop[at % loop.length];
      if (found.at(-1)?.type !== kindAt(at)) found.push({ type: kindAt(at), nodes: [corners[edge]] });
      found[found.length - 1].nodes.push(corners[nextEdge(edge)]);
    }
    const [{ type, nodes }] = found;
    // Only land closes by repeating its first node.
    if (found.length === 1 && type === SEA) nodes.pop();
    if (found.length === 1 && type === MAINLAND && isClockwise(nodes, points)) inner.push({ type: ISLAND, nodes });
    else outer.push(...found);
  }
  return [...outer, ...inner];
}

/** Seen from above; on the Earth, from above the smaller part that the loop bounds. */
function isClockwise(nodes: readonly number[], points: Float64Array): boolean {
  const origin = vectorAt(points, nodes[0]);
  let [normal, centre]: Vector[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (let at = 1; at < nodes.length; at++) {
    const [from, to] = [vectorAt(points, nodes[at - 1]), vectorAt(points, nodes[at])];
    normal = plus(normal, cross(minus(from, origin), minus(to, origin)));
    centre = plus(centre, to, norm(minus(to, from)));
  }
  return dot(normal, centre[2] === 0 && normal[0] === 0 && normal[1] === 0 ? [0, 0, 1] : centre) < 0;
}
