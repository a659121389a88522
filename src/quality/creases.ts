/** How much of a geometry's creases a mesh's boundary has kept. */
import { greatest, indicesWhere } from "../../host/base/arrays.js";
import { Components } from "../../host/base/components.js";
import { matchSides } from "../../host/base/sides.js";
import { angleBetween, cross, minus, norm, plus, type Vector, vectorAt } from "../../host/base/vectors.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { DEGREE, SHARP } from "../geometry/features/creases.js";
import type { Features } from "../geometry/features/features.js";

export interface KeptCreases {
  /** By length. */
  readonly share: number;
  /** Points of the stretches that are lost, and one of the longest. */
  readonly lost: readonly Vector[];
  readonly worst?: Vector;
}

const SAMPLES = 20_000;
/** An edge of the mesh keeps a crease if it turns by this much, and runs within this share of its length of it. */
const TURNS = 20 * DEGREE;
const NEAR = 0.1;

/** Only creases that turn by more than SHARP count. Undefined if there are none. */
export function keptCreases(
  { edges, creases }: Features,
  points: Float64Array,
  quads: Uint32Array,
): KeptCreases | undefined {
  const sharp = creases.filter((edge) => edges.bends[edge] > SHARP);
  const total = Array.from(sharp, (edge) => norm(edges.vector(edge))).reduce((a, b) => a + b, 0);
  if (total === 0) return undefined;

  const { partner } = matchSides([{ type: "quad", order: 1, nodes: quads }], points.length / 3);
  const corner = (slot: number, step: number) => vectorAt(points, quads[(slot & ~3) | ((slot + step) & 3)]);
  const normal = (slot: number) =>
    cross(minus(corner(slot, 2), corner(slot, 0)), minus(corner(slot, 3), corner(slot, 1)));
  const bent = indicesWhere(
    quads.length,
    (slot) => partner[slot] > slot && angleBetween(normal(slot), normal(partner[slot])) > TURNS,
  );
  const segments = new Uint32Array(3 * bent.length).map(
    (_, at) => quads[at % 3 ? partner[bent[(at / 3) | 0]] : bent[at / 3]],
  );
  const tree = bent.length > 0 ? buildBvh(points, segments) : undefined;
  const closest = tree && new ClosestPoint(tree);
  function isKept(place: Vector): boolean {
    if (!tree || !closest?.findAnywhere(...place)) return false;
    const slot = bent[tree.source[closest.triangle]];
    return Math.sqrt(closest.squared) < NEAR * norm(minus(corner(slot, 1), corner(slot, 0)));
  }

  // Lost samples on edges that share a vertex count as one stretch.
  const stretches = new Components(edges.points.length / 3);
  const lost: { edge: number; place: Vector }[] = [];
  const step = total / SAMPLES;
  let along = step / 2;
  for (const edge of sharp) {
    const length = norm(edges.vector(edge));
    for (; along < length; along += step) {
      const place = plus(vectorAt(edges.points, edges.from(edge)), edges.vector(edge), along / length);
      if (isKept(place)) continue;
      lost.push({ edge, place });
      stretches.join(edges.from(edge), edges.to(edge));
    }
    along -= length;
  }
  const sizes = new Uint32Array(edges.points.length / 3);
  for (const { edge } of lost) sizes[stretches.root(edges.from(edge))]++;
  const longest = sizes.indexOf(greatest(sizes));
  const stretch = lost.filter(({ edge }) => stretches.root(edges.from(edge)) === longest);
  return {
    share: 1 - lost.length / SAMPLES,
    lost: lost.map(({ place }) => place),
    worst: stretch[stretch.length >> 1]?.place,
  };
}
