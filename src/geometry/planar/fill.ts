import { lengthOf } from "./bezier.js";
import { type Faces, OUTSIDE } from "./faces.js";
import type { Figures } from "./figures.js";
import { type Network, strokeOf } from "./network.js";
import { VOID } from "./outline.js";

/** A loop that crosses itself is mended while the twisted or doubly wound part is under this share of it. */
const TANGLED_SHARE = 0.1;
/** Or under this share of the square round the drawing, as on an islet whose coordinates were rounded. */
const SPECK_SHARE = 1e-5;
/** A hole that is tangent to the rim may share this much of its length with it. */
const TOUCHING_SHARE = 0.05;

/** The region of each face. */
export function regionsOf(network: Network, faces: Faces, figures: Figures): Int32Array {
  const { fill, region, seeds } = network.geometry;
  refuseTangles(network, faces, figures);
  const regions = new Int32Array(faces.areas.length).fill(VOID);
  const depths = fill === "nested" ? depthsOf(faces, figures) : [];
  for (const face of figures.windings.keys()) {
    const over = figures.over(face);
    if (fill === "enclosed") regions[face] = face === OUTSIDE ? VOID : region;
    else if (over.length === 0) continue;
    else if (fill === "painted") regions[face] = figures.all[Math.max(...over)].region;
    else if (Math.max(...over.map((figure) => depths[figure])) % 2 === 0) regions[face] = region;
  }
  for (const seed of seeds) {
    const face = faces.at([seed.x, seed.y]);
    if (face !== OUTSIDE) regions[face] = seed.region;
    else if (seed.region !== VOID) network.note("seed", [seed.x, seed.y]);
  }
  return regions;
}

/** How deep each figure is nested. One is inside a larger one that is on both sides of nearly all its rim. */
function depthsOf(faces: Faces, figures: Figures): number[] {
  const areas = figures.all.map(() => 0);
  for (const face of figures.windings.keys())
    for (const figure of figures.over(face)) areas[figure] += faces.areas[face];
  const rims = figures.all.map(() => ({ length: 0, within: new Map<number, number>() }));
  for (let piece = 0; 2 * piece < faces.of.length; piece++) {
    const around = figures.over(faces.of[2 * piece]).filter((other) => figures.covers(other, faces.of[2 * piece + 1]));
    const length = lengthOf(faces.span(2 * piece));
    for (const figure of figures.endingAt(piece)) {
      const { within } = rims[figure];
      rims[figure].length += length;
      for (const other of around) within.set(other, (within.get(other) ?? 0) + length);
    }
  }
  const depths = figures.all.map(() => -1);
  for (const figure of [...areas.keys()].sort((a, b) => areas[b] - areas[a])) {
    const { length, within } = rims[figure];
    const around = [...within].filter(([, part]) => part > (1 - TOUCHING_SHARE) * length);
    depths[figure] = 1 + around.reduce((most, [other]) => Math.max(most, depths[other]), -1);
  }
  return depths;
}

/** A bow tie may be two lobes, or a polygon with two vertices swapped. */
function refuseTangles(network: Network, faces: Faces, figures: Figures): void {
  const [plain, odd] = [0, 0].map(() => new Float64Array(figures.all.length));
  for (const [face, windings] of figures.windings) {
    for (const [figure, winding] of windings) (winding === 1 ? plain : odd)[figure] += faces.areas[face];
  }
  const speck = SPECK_SHARE * network.size ** 2;
  const isTangled = (figure: number) =>
    figures.all[figure].rule === "positive" &&
    Math.min(plain[figure], odd[figure]) > Math.max(speck, TANGLED_SHARE * (plain[figure] + odd[figure]));
  if (!figures.all.some((_, figure) => isTangled(figure))) return;
  for (let node = 0; node < network.nodeCount; node++) {
    const met = [...faces.links.leaving(node)].flatMap((half) => figures.along(half >> 1).map(strokeOf));
    if (!met.some((figure) => isTangled(figure) && met.filter((each) => each === figure).length > 2)) continue;
    const place = network.at(node);
    const cause = `an outline crosses itself at ${network.text(place)}, and it is not plain what is inside`;
    network.refuse(`${cause}. Check the order of its vertices, or draw each part as a loop of its own.`, [place]);
  }
}
