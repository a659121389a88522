/**
 * A wall or a gap that is thinner than a cell would get cells here and there, and the mesh would be full of holes or
 * bridges. So the grid sees each as just thick enough for one unbroken layer of cells.
 * Only a hairline gap is filled instead.
 */
import { dot, minus, norm, plus, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import { LatticeSet } from "../../../host/trees/lattice.js";
import type { Octree } from "../../../host/trees/octree.js";
import { Across, GAP, WALL } from "../../geometry/features/across.js";
import type { Features } from "../../geometry/features/features.js";
import type { Solid } from "../../geometry/solid.js";
import { cubesAcross } from "../../sizing/details/split.js";
import { type Details, SPAN, SPAN_KINDS } from "../../sizing/details/survey.js";
import type { Heights } from "../methods.js";

/** A span of more cubes than this gets its layer anyway: the diagonal of a cube, and room on both sides. */
const AMPLE = 2.1;
/** A centre is over a face, and not beyond its rim, if it is within this many sizes of the normal through its foot. */
const OVER = 0.25;
/** A gap of fewer sizes than this is filled, as if its cells lay this deep. The chords of its sides would cross. */
const HAIRLINE = 0.2;
const FILLED = -0.3;

/** Undefined if nothing is narrow. */
export function narrowHeights(solid: Solid, { edges }: Features, details: Details, tree: Octree): Heights | undefined {
  const zone = narrowZone(details, tree);
  if (zone.count === 0) return undefined;
  const { pitch, stretch } = tree.lattice;
  const closest = new ClosestPoint(solid.bvh);
  const across = new Across(solid.bvh, edges);
  return (centre, size, plain) => {
    if (Math.abs(plain) > 1.1 || zone.find(...cubeAt(centre, pitch)) < 0) return plain;
    closest.findAnywhere(...centre);
    const [foot, triangle] = [[closest.x, closest.y, closest.z] as const, solid.bvh.source[closest.triangle]];
    const normal = vectorAt(edges.normals, triangle);
    const above = dot(minus(centre, foot), normal);
    if (norm(minus(centre, plus(foot, normal, above))) > OVER * size) return plain;
    // A slab this thick holds cells that are joined by their faces.
    const layer =
      size * (stretch?.widthAlong(centre, normal) ?? 1) * normal.reduce((sum, part) => sum + Math.abs(part), 0.02);
    let height = plain;
    for (const way of [GAP, WALL]) {
      const width = across.width(foot, triangle, way, AMPLE * size);
      if (way === GAP && width < HAIRLINE * size) return Math.min(plain, FILLED);
      if (width < Infinity)
        height = way * Math.max(way * height, (layer / 2 - Math.abs(above - (way * width) / 2)) / size);
    }
    return height;
  };
}

function cubeAt([x, y, z]: Vector, pitch: number): Vector {
  return [Math.floor(x / pitch), Math.floor(y / pitch), Math.floor(z / pitch)];
}

/** The cubes at and beside the walls and gaps that are narrow for their cells. */
function narrowZone({ spans }: Details, tree: Octree): LatticeSet {
  const [seeds, zone] = [new LatticeSet(), new LatticeSet()];
  for (let at = 0; at < spans.length; at += SPAN) {
    if (spans[at + 6] > SPAN_KINDS.hole || cubesAcross(tree, spans, at / SPAN) * 2 ** tree.levelAt(spans, at) > AMPLE)
      continue;
    seeds.add(...cubeAt([spans[at], spans[at + 1], spans[at + 2]], tree.lattice.pitch));
  }
  const { keys } = seeds;
  for (let at = 0; at < keys.length; at += 3) {
    for (let step = 0; step < 27; step++) {
      zone.add(
        keys[at] + (step % 3) - 1,
        keys[at + 1] + (((step / 3) | 0) % 3) - 1,
        keys[at + 2] + ((step / 9) | 0) - 1,
      );
    }
  }
  return zone;
}
