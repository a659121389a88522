/** Quads from an advancing front, with triangles where they would be too distorted, merged after (Sakai and Taylor, 1990). */
import { angleAt, DEGREE, skewOf } from "../../../host/base/plane.js";
import type { Job } from "../../../host/gpu/job.js";
import type { Canvas, Tiling } from "../model.js";
import { walkSingles } from "../pairs/walk.js";
import { Front } from "./front.js";
import { quadShare, Site } from "./site.js";

/** The paper's θ₀: at a smaller angle of the front, a quad takes the next edge too. */
const CLOSING = 135 * DEGREE;
/** A quad is too distorted with an angle further than this from a right one, or a node nearer than this to a new side. */
const MOST_SKEW = 58 * DEGREE;
const LEAST_ROOM = 0.35;
/** A row gains or loses an edge, by a triangle, where its edges miss their size by this factor and its sides lean so far. */
const MISFIT = 1.25;
const LEAN = 12 * DEGREE;
/** The search for a triangle's third node may widen past any coordinates. */
const MOST_WIDENINGS = 64;
const CELLS_A_PAUSE = 256;

export async function advancingFront(canvas: Canvas, job: Job): Promise<Tiling> {
  const front = new Front(canvas);
  for (let [edge, cells] = [0, 0]; edge < front.edgeCount; edge++) {
    while (front.isActive(edge)) {
      if (cells++ % CELLS_A_PAUSE === 0) await job.pause();
      const site = new Site(front, edge, canvas.sizes);
      // Two nodes are laid out on trial, and those that the cell does not take are dropped.
      const spare = front.addPoint(0, 0);
      front.addPoint(0, 0);
      const cell = rowChange(site, front, spare) ?? quadOn(site, front, spare) ?? triangleOn(site, front, spare);
      front.advance(withSpares(cell, front, spare));
    }
  }
  const pairing = front.pairing();
  await walkSingles(pairing, job);
  return pairing.quads();
}

function withSpares(cell: readonly number[], front: Front, spare: number): number[] {
  const places = front.xy.slice(2 * spare, 2 * spare + 4);
  front.pointCount = spare;
  return cell.map((node) =>
    node < spare ? node : front.addPoint(places[2 * (node - spare)], places[2 * (node - spare) + 1]),
  );
}

function rowChange(site: Site, front: Front, spare: number): number[] | undefined {
  const { a, b, before, after, length, size } = site;
  if (before.angle >= CLOSING || after.angle < CLOSING || !site.nodes.includes(before.node)) return undefined;
  const lean = before.angle - Math.PI / 2;
  let cell: number[] | undefined;
  if (lean < -LEAN && length < size / MISFIT) cell = [a, b, before.node];
  if (lean > LEAN && length > size * MISFIT && site.choices(site.step(before.node, 0), spare)[0] === spare) {
    cell = [before.node, a, spare];
  }
  return cell && front.turn(cell[0], cell[1], cell[2]) > 0 && front.roomFor(cell) >= LEAST_ROOM ? cell : undefined;
}

/** The first quad that fits, with the choices for its two far corners taken in order. */
function quadOn(site: Site, front: Front, spare: number): number[] | undefined {
  const { a, b, before, after } = site;
  const inReach = (node: number) => (site.nodes.includes(node) ? [node] : []);
  const [upFromA, upFromB] = [site.step(a, quadShare(before.angle)), site.step(b, Math.PI - quadShare(after.angle))];
  for (const d of before.angle < CLOSING ? inReach(before.node) : site.choices(upFromA, spare)) {
    const onFromD = site.step(d, 0);
    const ideal: [number, number] = [(upFromB[0] + onFromD[0]) / 2, (upFromB[1] + onFromD[1]) / 2];
    for (const c of after.angle < CLOSING ? inReach(after.node) : site.choices(ideal, spare + 1)) {
      if (c !== d && skewOf(front.xy, a, b, c, d).most <= MOST_SKEW && front.roomFor([a, b, c, d]) >= LEAST_ROOM)
        return [a, b, c, d];
    }
  }
  return undefined;
}

/** Some node of the front always makes a triangle that fits, as in any triangulation of what is left. */
function triangleOn(site: Site, front: Front, spare: number): number[] {
  const { a, b } = site;
  const [[ax, ay], [bx, by]] = [site.step(a, Math.PI / 2), site.step(b, Math.PI / 2)];
  const fresh = site.choices([(ax + bx) / 2, (ay + by) / 2], spare).filter((node) => node === spare);
  for (let widenings = 0; widenings < MOST_WIDENINGS; widenings++, site.widen()) {
    const ranked = [...site.nodes, ...fresh]
      .filter((c) => front.turn(a, b, c) > 0)
      .map((c) => ({ c, angle: angleAt(front.xy, c, a, b) }))
      .sort((one, other) => other.angle - one.angle);
    const apex = ranked.find(({ c }) => front.roomFor([a, b, c]) > (c === spare ? LEAST_ROOM : 0));
    if (apex) return [a, b, apex.c];
  }
  throw new Error("an edge of a front must face some node");
}
