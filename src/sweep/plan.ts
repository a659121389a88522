/** Whether a solid is to be swept, and with which sizes. */
import type { Task } from "../../host/base/task.js";
import { diagonalOf } from "../geometry/solid.js";
import type { MeshOptions } from "../options.js";
import { PLANAR_METHODS, type PlanarMethod } from "../planar/methods.js";
import type { Subject } from "../planar/subject.js";
import type { Brief } from "../select/brief.js";
import { type Prism, prismOf } from "./prism.js";

export interface SweepPlan {
  readonly prism: Prism;
  /** What the section is meshed by. */
  readonly subject: Subject;
  readonly method: PlanarMethod;
  readonly options: MeshOptions;
  readonly size: number;
  /** Of the bottom of each layer, and then of the top. */
  readonly heights: readonly number[];
  /** Hexes over a quad of the section, on average. */
  readonly depth: number;
}

/** The default size gives no more than this many squares in the section, and cubes in the solid. */
const [USUAL_SQUARES, USUAL_CUBES] = [1500, 20_000];
/** One linear hex through a plate cannot bend. */
const LEAST_LAYERS = 2;
/** No size gives more layers than this; the count of elements is refused later. */
const MOST_LAYERS = 1e6;

/** A string says why the solid is not swept. Unless the method is named, that is also so where a grid does as well. */
export async function planSweep(
  { solid, walls, localSizes }: Brief,
  given: MeshOptions,
  task: Task,
): Promise<SweepPlan | string> {
  const { count, tolerance, uniform, minSize, grading, featureAngle, order } = given;
  if (solid.body || walls.length > 0) return "it takes no --side, --box or --seed";
  if (localSizes.length > 0 || given.sizeExpr !== undefined || typeof given.size === "function")
    return "it takes no local sizes";
  if (featureAngle !== undefined && featureAngle >= 90) return "it keeps all edges of 90 degrees";
  const prism = prismOf(solid);
  if (!prism) return "no axis was found that all faces are along or across";
  if (prism.isBoxy && given.method === undefined) return "a grid fits it";

  const { subjectOf } = await import("../planar/subject.js");
  const subject = await subjectOf(prism.section, {}, task);
  const { levels } = prism;
  const volume = solid.volume * solid.frame.scale ** 3;
  const usual = Math.max(Math.sqrt(subject.area / USUAL_SQUARES), Math.cbrt(volume / USUAL_CUBES));
  const size = Math.min(
    given.size ?? Infinity,
    count ? Math.cbrt(volume / count) : (given.size ?? Number(usual.toPrecision(2))),
  );
  const least = levels.length === 2 && !uniform ? LEAST_LAYERS : 1;
  const heights = levels.flatMap((level, at) => {
    const rise = (levels[at + 1] ?? level) - level;
    const length = rise === 0 ? 1 : Math.min(MOST_LAYERS, Math.max(least, Math.ceil(rise / size - 0.1)));
    return Array.from({ length }, (_, layer) => level + (rise * layer) / length);
  });
  const depth = ((heights.length - 1) * volume) / (subject.area * (levels[levels.length - 1] - levels[0]));
  const options = {
    uniform,
    minSize,
    grading,
    featureAngle,
    order,
    tolerance: tolerance && (tolerance * diagonalOf(solid) * solid.frame.scale) / subject.diagonal,
    ...(count ? { count: Math.ceil(count / depth), size: given.size } : { size }),
  };
  const [method] = PLANAR_METHODS.filter(({ element }) => element === "quad");
  return { prism, subject, method, options, size, heights, depth };
}
