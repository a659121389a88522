/** Tells creases from the facets of a curved surface, and from noise. */
import { bucketsOf, indicesWhere, marked } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { OPEN } from "../../../host/base/sides.js";
import { angleBetween, dot, norm, unit } from "../../../host/base/vectors.js";
import type { Edges } from "./edges.js";

export const DEGREE = Math.PI / 180;
/** An edge that turns more than SHARP is a crease. One above BLUNT is if it stands alone; a crease fades out at FADED. */
export const SHARP = 40 * DEGREE;
const BLUNT = 20 * DEGREE;
const FADED = 10 * DEGREE;
const COPLANAR = 1 * DEGREE;
/** A facet is searched for an edge's twin only if it has at most this many edges that could be one. */
const MOST_TWINS = 64;
/** A network of creases is noise if the surface beside it turns by this share of the creases' own angle. */
const NOISY = 0.3;
/** A ridge on a scan has loose ends, and is held to less. */
const NOISY_IF_LOOSE = 0.13;
/** So is one with loose ends that is shorter than this, in the local frame. */
const SHORT = 0.25;
/** On a noisy surface a few edges turn by this many times the lower quartile. In a CAD export, that is zero. */
const OUTLIER = 12;

/** One flag an edge. With an `angle`, in radians, that alone decides. The part is twice `half` long. */
export function findCreases(edges: Edges, angle?: number, half = 1): Uint8Array {
  const { bends, partner } = edges;
  const creases = new Uint8Array(bends.length).map((_, edge) => Number(bends[edge] > (angle ?? SHARP)));
  if (angle !== undefined) return creases;
  for (const edge of loneEdges(edges)) creases[edge] = creases[partner[edge]] = 1;
  dropNoise(edges, creases, half);
  followFading(edges, creases);
  return creases;
}

/** Blunt edges with no twin across the flat facet on either side. Those of a coarse cylinder all have twins. */
function loneEdges(edges: Edges): Uint32Array {
  const { bends, partner } = edges;
  const facets = new Components(bends.length / 3);
  for (let edge = 0; edge < bends.length; edge++) {
    if (partner[edge] > edge && bends[edge] < COPLANAR) facets.join((edge / 3) | 0, (partner[edge] / 3) | 0);
  }
  const blunt = indicesWhere(bends.length, (edge) => bends[edge] > BLUNT / 1.6 && bends[edge] < 1.6 * SHARP);
  const facetOf = (edge: number) => facets.root((edge / 3) | 0);
  const { starts, items } = bucketsOf(blunt.map(facetOf), bends.length / 3);
  function hasTwin(edge: number): boolean {
    const others = items.subarray(starts[facetOf(edge)], starts[facetOf(edge) + 1]);
    const along = unit(edges.vector(edge));
    const isTwin = (other: number) =>
      Math.abs(Math.log(bends[other] / bends[edge])) < 0.45 && dot(along, unit(edges.vector(other))) < -0.5;
    return others.length <= MOST_TWINS && others.some((at) => isTwin(blunt[at]));
  }
  return blunt.filter(
    (edge) => partner[edge] > edge && bends[edge] > BLUNT && !hasTwin(edge) && !hasTwin(partner[edge]),
  );
}

/** The number of creases at each vertex. */
export function valences(edges: Edges, creases: Uint8Array): Uint32Array {
  const counts = new Uint32Array(edges.points.length / 3);
  for (let edge = 0; edge < creases.length; edge++) counts[edges.from(edge)] += creases[edge];
  return counts;
}

function dropNoise(edges: Edges, creases: Uint8Array, half: number): void {
  const { bends } = edges;
  const counts = valences(edges, creases);
  const all = marked(creases);
  const networks = new Components(counts.length);
  for (const edge of all) networks.join(edges.from(edge), edges.to(edge));
  const [lengths, turns, beside, ends, sizes] = Array.from({ length: 5 }, () => new Float64Array(counts.length));
  const isOnRim = new Uint8Array(counts.length);
  for (let edge = 0; edge < bends.length; edge++) if (edges.partner[edge] === OPEN) isOnRim[edges.from(edge)] = 1;
  const calm = bends.slice().sort()[bends.length >> 2];
  const smoothBend = (edge: number) => (creases[edge] ? 0 : bends[edge]);
  for (const edge of all) {
    const network = networks.root(edges.from(edge));
    const length = norm(edges.vector(edge)) / 2 / half;
    lengths[network] += length;
    turns[network] += length * bends[edge];
    beside[network] += length * Math.max(smoothBend(edges.next(edge)), smoothBend(edges.next(edges.next(edge))));
    ends[network] += Number(counts[edges.from(edge)] === 1 && !isOnRim[edges.from(edge)]);
    sizes[network] += 0.5;
  }
  for (const edge of all) {
    const network = networks.root(edges.from(edge));
    const isFrayed = ends[network] > 0 && (lengths[network] < SHORT || ends[network] > 2 + sizes[network] / 10);
    const isSpeck = lengths[network] < SHORT && beside[network] > (NOISY / 1.5) * turns[network];
    const isRough = beside[network] > (ends[network] > 1 ? NOISY_IF_LOOSE : NOISY) * turns[network];
    const isChance = lengths[network] < 4 * SHORT && turns[network] < OUTLIER * calm * lengths[network];
    if (isFrayed || isSpeck || isRough || isChance) creases[edge] = 0;
  }
}

/** Takes each loose end on, along the straightest edge, for as long as the surface turns there. */
function followFading(edges: Edges, creases: Uint8Array): void {
  const { bends, partner } = edges;
  const counts = valences(edges, creases);
  const { starts, items } = bucketsOf(edges.triangles, counts.length);
  for (let edge of marked(creases)) {
    while (counts[edges.to(edge)] === 1) {
      const along = edges.vector(edge);
      const onward = items
        .subarray(starts[edges.to(edge)], starts[edges.to(edge) + 1])
        .filter((other) => bends[other] > FADED && angleBetween(along, edges.vector(other)) < 30 * DEGREE);
      if (onward.length === 0) break;
      edge = onward.reduce((best, other) => (bends[other] > bends[best] ? other : best));
      creases[edge] = creases[partner[edge]] = 1;
      counts[edges.from(edge)]++;
      counts[edges.to(edge)]++;
    }
  }
}
