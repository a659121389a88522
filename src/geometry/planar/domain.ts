/** The outline that a box and a seed point make of a drawing: the fluid round it, or a piece of it. */
import { bucketsOf } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { membersOf } from "../../../host/base/groups.js";
import type { Task } from "../../../host/base/task.js";
import { refuseOption } from "../../options.js";
import { arrange } from "./arrange.js";
import type { Rectangle } from "./bezier.js";
import { type Point, polyline } from "./curve.js";
import { drawingOf, type Stroke } from "./drawing.js";
import { Faces, OUTSIDE } from "./faces.js";
import { isPoint, Network, type Piece, strokeOf } from "./network.js";
import { type Outline, VOID } from "./outline.js";
import { boundsOfOutline } from "./rings.js";
import { chained, type Edge } from "./strands.js";
import { WALLS } from "./walls.js";

export interface DomainRequest {
  readonly box?: Rectangle;
  readonly seed?: Point;
  readonly isOutside: boolean;
  /** The coordinates are degrees, so what is cut along a meridian is connected. */
  readonly wraps: boolean;
  /** As in the drawing. */
  readonly precision: number;
}

const FLUID = 0;

export async function domainOf(outline: Outline, request: DomainRequest, task: Task): Promise<Outline> {
  const { seed, isOutside } = request;
  const network = await overlaid(outline, request, task);
  const points = network.pieces.filter(isPoint).map(({ from }) => from);
  network.pieces = network.pieces.filter((piece) => !isPoint(piece));
  const faces = await Faces.of(network, task);
  const regions = regionsOf(network, faces, outline, request);

  const pieces = connectedFaces(network, faces, regions, request.wraps);
  if (seed) {
    const face = faces.at(seed);
    if (regions[face] === VOID) {
      const place = isOutside
        ? `in ${outline.name}, or beyond the box`
        : `not in what is to be meshed of ${outline.name}`;
      refuseOption(`the seed ${network.text(seed)} is ${place}. Move it into the ${isOutside ? "fluid" : "domain"}.`);
    }
    for (const other of regions.keys()) if (pieces.root(other) !== pieces.root(face)) regions[other] = VOID;
  } else if (isOutside) warnOfPieces(network, faces, regions, pieces, task);

  const edges = network.pieces.flatMap(({ from, to, inner, uses }, at): Edge[] => {
    const [left, right] = [regions[faces.of[2 * at]], regions[faces.of[2 * at + 1]]];
    const names = uses
      .map(strokeOf)
      .sort((one, other) => other - one)
      .map((stroke) => network.geometry.strokes[stroke].name);
    return left === VOID && right === VOID ? [] : [{ from, to, inner, left, right, name: names.find(Boolean) ?? "" }];
  });
  if (edges.length === 0 || (isOutside && !seed && edges.every(({ name }) => WALLS.includes(name)))) {
    const [x0, y0, x1, y1] = boundsOfOutline(outline);
    const place = `from ${network.text([x0, y0])} to ${network.text([x1, y1])}`;
    refuseOption(
      `the box holds none of the outline of ${outline.name}, which lies ${place}. Move the box, or check its unit.`,
    );
  }
  const onEdges = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const isOnCurve = (node: number) => faces.links.degree(node) > 0;
  const kept = points.filter((node) =>
    isOnCurve(node) ? onEdges.has(node) : regions[faces.at(network.at(node))] !== VOID,
  );
  return { ...outline, ...(isOutside && { regionNames: {} }), ...chained(edges, new Set(kept), network) };
}

/** The strokes are the walls, if there is a box, and then the strands. A weld keeps the node that came first. */
async function overlaid(outline: Outline, { box, precision }: DomainRequest, task: Task): Promise<Network> {
  const { name, strands, nodes } = outline;
  const strokes = [...(box ? wallsOf(box) : []), ...strands];
  const [own, whole] = [strands, strokes].map((each) => {
    const [x0, y0, x1, y1] = boundsOfOutline({ strands: each });
    return Math.max(x1 - x0, y1 - y0);
  });
  const network = new Network(drawingOf({ name, strokes, points: nodes, precision: (precision * own) / whole }));
  await arrange(network, task);
  if (!box) return network;
  // Flow solvers refuse a plane of symmetry that is not flat to the last digit.
  for (const { from, to, uses } of network.pieces) {
    for (const wall of uses.map(strokeOf).filter((stroke) => stroke < WALLS.length)) {
      for (const node of [from, to]) network.xy[2 * node + (wall >> 1)] = box[2 * (wall & 1) + (wall >> 1)];
    }
  }
  return network;
}

function wallsOf([x0, y0, x1, y1]: Rectangle): Stroke[] {
  const ends = [
    [x0, y0, x0, y1],
    [x1, y0, x1, y1],
    [x0, y0, x1, y0],
    [x0, y1, x1, y1],
  ];
  return WALLS.map((name, wall) => ({ name, curve: polyline(Float64Array.from(ends[wall])) }));
}

/** By a walk from the outside, which enters or leaves the box at each wall, and a region at each strand. */
function regionsOf(
  network: Network,
  faces: Faces,
  { strands }: Outline,
  { box, isOutside }: DomainRequest,
): Int32Array {
  const wallCount = box ? WALLS.length : 0;
  const borders = bucketsOf(faces.of, faces.areas.length);
  const states = new Map([[OUTSIDE, { drawn: VOID, isInBox: !box }]]);
  const regions = new Int32Array(faces.areas.length).fill(VOID);
  for (const [face, { drawn, isInBox }] of states) {
    if (isInBox) regions[face] = isOutside ? (drawn === VOID ? FLUID : VOID) : drawn;
    for (const half of membersOf(borders, face)) {
      if (states.has(faces.of[half ^ 1])) continue;
      const next = { drawn, isInBox };
      for (const use of network.pieces[half >> 1].uses) {
        const strand = strands[strokeOf(use) - wallCount];
        if (!strand) next.isInBox = !next.isInBox;
        else next.drawn = use < 0 === ((half & 1) === 1) ? strand.right : strand.left;
      }
      states.set(faces.of[half ^ 1], next);
    }
  }
  return regions;
}

function connectedFaces(network: Network, { of }: Faces, regions: Int32Array, wraps: boolean): Components {
  const sets = new Components(regions.length);
  const seams: { face: number; x: number; low: number; high: number }[] = [];
  const isMeridian = ({ from, to }: Piece) => wraps && network.at(from)[0] === network.at(to)[0];
  for (const [at, piece] of network.pieces.entries()) {
    const meshed = [of[2 * at], of[2 * at + 1]].filter((face) => regions[face] !== VOID);
    if (meshed.length === 2) sets.join(meshed[0], meshed[1]);
    if (meshed.length !== 1 || !isMeridian(piece)) continue;
    const [[x, y], [, v]] = [network.at(piece.from), network.at(piece.to)];
    seams.push({ face: meshed[0], x, low: Math.min(y, v), high: Math.max(y, v) });
  }
  const west = seams.reduce((least, { x }) => Math.min(least, x), Infinity);
  const eastern = seams.filter(({ x }) => x === west + 360);
  for (const one of seams.filter(({ x }) => x === west)) {
    for (const other of eastern) if (one.low < other.high && other.low < one.high) sets.join(one.face, other.face);
  }
  return sets;
}

function warnOfPieces(network: Network, faces: Faces, regions: Int32Array, pieces: Components, task: Task): void {
  const areas = new Map<number, number>();
  for (const [face, region] of regions.entries()) {
    if (region !== VOID) areas.set(pieces.root(face), (areas.get(pieces.root(face)) ?? 0) + faces.areas[face]);
  }
  if (areas.size < 2) return;
  const [smallest] = [...areas].reduce((one, other) => (other[1] < one[1] ? other : one));
  const place = network.text(network.at(faces.links.origins[faces.of.indexOf(smallest)]));
  task.warn(`the fluid is in ${areas.size} separate pieces, the smallest at ${place}: --seed keeps one of them`);
}
