/** From the curves of a drawing to the outline that they mean. */
import type { Task } from "../../../host/base/task.js";
import { arrange } from "./arrange.js";
import type { PlanarGeometry } from "./drawing.js";
import { Faces } from "./faces.js";
import type { DrawingFault } from "./faults.js";
import { Figures } from "./figures.js";
import { regionsOf } from "./fill.js";
import { closeGaps, trimOvershoots } from "./gaps.js";
import { isPoint, Network, type Piece, strokeOf } from "./network.js";
import { dropOpenCurves } from "./open-loops.js";
import { type Outline, VOID } from "./outline.js";
import { chained, type Edge } from "./strands.js";

/** Faults that leave no doubt of the domain. */
const HARMLESS: readonly DrawingFault[] = ["doubled", "point"];

/** The outline that a drawing means, with a warning for each thing that was assumed. */
export async function outlineOf(geometry: PlanarGeometry, task: Task): Promise<Outline> {
  const network = new Network(geometry);
  const outline = await mend(network, task);
  for (const omission of geometry.omissions) task.warn(`${geometry.name}: ${omission}`);
  for (const finding of network.findings.list()) {
    if (HARMLESS.includes(finding.kind)) continue;
    task.warn(`${geometry.name}: ${network.findings.text(finding, ([x, y]) => network.text([x, y]))}.`);
  }
  return outline;
}

/** Leaves what it met in the network's findings. */
export async function mend(network: Network, task: Task): Promise<Outline> {
  await arrange(network, task);
  trimOvershoots(network);
  closeGaps(network);
  await arrange(network, task);
  trimOvershoots(network);

  const points = new Set(network.pieces.filter(isPoint).map(({ from }) => from));
  network.pieces = network.pieces.filter((piece) => !isPoint(piece));
  const faces = await Faces.of(network, task);
  const figures = new Figures(network, faces);
  const regions = regionsOf(network, faces, figures);
  const isKept = Uint8Array.from(network.pieces, (piece, at) =>
    Number(figures.isLoose(at) || (figures.endingAt(at).length > 0 && !isPaint(piece, network))),
  );
  dropOpenCurves(network, faces, regions, isKept);
  await task.pause();

  const edges: Edge[] = [];
  const isUsed = new Uint8Array(network.nodeCount);
  for (const [index, piece] of network.pieces.entries()) {
    const [left, right] = [regions[faces.of[2 * index]], regions[faces.of[2 * index + 1]]];
    if (left === right && (left === VOID || !isKept[index])) continue;
    const { from, to, inner } = piece;
    edges.push({ from, to, inner, left, right, name: nameOf(piece, network) });
    isUsed[from] = isUsed[to] = 1;
  }
  if (edges.length === 0) refuseEmpty(network, faces);
  noteOverlaps(network, faces, figures);
  for (const node of points) {
    if (isUsed[node] || regions[faces.at(network.at(node))] !== VOID) continue;
    points.delete(node);
    network.note("point", network.at(node));
  }
  const { name, regionNames, keepsJoints } = network.geometry;
  return { name, regionNames, keepsJoints, ...chained(edges, points, network) };
}

/** Filled shapes without names melt into one where they overlap. */
function isPaint({ uses }: Piece, { geometry: { strokes, fill } }: Network): boolean {
  return (
    fill === "nested" && uses.map(strokeOf).every((at) => strokes[at].figure !== undefined && strokes[at].name === "")
  );
}

/** A line that is drawn along a loop names that stretch of it. Otherwise the last name holds. */
function nameOf({ uses }: Piece, { geometry: { strokes }, isClosed }: Network): string {
  if (uses.length === 1) return strokes[strokeOf(uses[0])].name;
  const named = uses.map(strokeOf).filter((stroke) => strokes[stroke].name !== "");
  named.sort((a, b) => Number(isClosed[a]) - Number(isClosed[b]) || b - a);
  return strokes[named[0]]?.name ?? "";
}

/** Notes the pieces that are drawn twice, and the nodes that the file does not have and at which curves cross. */
function noteOverlaps(network: Network, { links }: Faces, figures: Figures): void {
  const { strokes } = network.geometry;
  for (const [index, { uses, from }] of network.pieces.entries()) {
    if (uses.length < 2) continue;
    const along = figures.along(index);
    const isBorder = along.some((figure) => figure < 0) && along.some((figure) => figure >= 0);
    const isNamed = new Set(uses.map((use) => strokes[strokeOf(use)].name)).size === uses.length;
    if (!isBorder && !isNamed) network.note("doubled", network.at(from));
  }
  for (const node of network.crossings) {
    // Lines that only divide the domain, or run out of it, may cross anything.
    const outlines = [...links.leaving(node)].filter((half) => figures.endingAt(half >> 1).length > 0);
    if (network.geometry.fill === "enclosed" ? links.degree(node) > 3 : outlines.length > 2) {
      network.note("crossing", network.at(node));
    }
  }
}

function refuseEmpty(network: Network, { areas }: Faces): never {
  const [x, y] = network.geometry.strokes[0].curve.points;
  const cause = areas.some((area) => area > 0)
    ? "every area that the curves enclose is a hole. Check the hole markers and the order of the rings"
    : `the curves, which start at ${network.text([x, y])}, enclose no area. Draw a closed outline`;
  return network.refuse(`${cause}.`, [[x, y]]);
}
