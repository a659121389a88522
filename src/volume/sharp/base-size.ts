/** Chooses the size of a solid with features, where the user has given none. */
import { MAX_ELEMENTS } from "../../../host/base/limits.js";
import { norm } from "../../../host/base/vectors.js";
import type { Features } from "../../geometry/features/features.js";
import { meanThickness } from "../../geometry/solid.js";
import { hasLocalSizes } from "../../sizing/field.js";
import { type Layout, layOut, type Problem, refinementCount, type Sizes, uniformCount } from "../layout.js";

/** Sizes are tried in these steps, and up to this many hexes. */
const SIZE_STEP = 2 ** (1 / 4);
const MOST_BY_CHOICE = 600_000;
/** A slanting crease has about this many hexes of its own in a length of one size. */
const HEXES_AT_CREASE = 8;
/** A unit normal with a larger part than this runs along an axis. */
const LEVEL = 0.9999;
/** The lattice follows both sides of a plate up to about this many times its thickness. */
const PLATE_ASPECT = 3;

/** Thin walls and narrow faces get far better hexes from a finer grid than from transitions. So it goes finer until few are rough. */
export async function forDetails(
  problem: Problem,
  largest: number,
  share: number,
  sizesAt: (size: number) => Sizes,
): Promise<Layout> {
  const { solid } = problem;
  const creases = solid.features ? slantingLength(solid.features) : 0;
  let [size, fewest] = [
    Math.min(largest, Math.max(PLATE_ASPECT * meanThickness(solid), sizesAt(largest).floor)),
    Infinity,
  ];
  for (let finer = size; !hasLocalSizes(problem.field) && finer >= sizesAt(finer).floor; finer /= SIZE_STEP) {
    const plain = uniformCount(problem, finer);
    if (plain > Math.min(MAX_ELEMENTS, Math.max(fewest, MOST_BY_CHOICE))) break;
    const rough = (HEXES_AT_CREASE * creases) / finer + (await refinementCount(problem, sizesAt(finer)));
    [size, fewest] = [finer, Math.min(fewest, plain + rough)];
    if (rough < share * (plain + rough)) break;
  }
  return layOut(problem, sizesAt(size));
}

/** The length of the creases that lie in no plane across an axis, and so meet steps in the grid. */
function slantingLength({ edges, creases }: Features): number {
  let length = 0;
  for (const edge of creases) {
    const isLevel = [edge, edges.partner[edge]].some((side) =>
      edges.normalAt(side).some((part) => Math.abs(part) > LEVEL),
    );
    if (!isLevel) length += norm(edges.vector(edge));
  }
  return length;
}
