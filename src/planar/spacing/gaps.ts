import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import type { Task } from "../../../host/base/task.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { SOURCE } from "../../../host/trees/cones.js";
import type { Point } from "../../geometry/planar/curve.js";
import { VOID } from "../../geometry/planar/outline.js";
import type { Chart, Sizes } from "../model.js";
import type { Division } from "./divide.js";
import { BESIDE, Sources } from "./sources.js";
import { stretched } from "./track.js";

/** A gap counts if it asks for less than this share of the size that is there, so that the rounds end. */
const WORTH = 0.85;
const MOST_SURVEYS = 8;
/** A cap gives way to a node that is nearer to its side than this share of its length. */
const CROWDING = 0.25;
/** A long, thin strip could ask for any number of edges. Gaps may multiply them by the first number, and add the second. */
const BUDGET = [20, 10_000];

/** The sizes that narrow gaps ask for, found round by round as the boundary gets finer. */
export class Gaps {
  readonly sources = new Sources();
  private surveys = 0;
  private budget: number | undefined;
  private least = 0;

  /** Without a floor, no gap is looked for. */
  constructor(
    private readonly floor: Sizes | undefined,
    private readonly task: Task,
  ) {}

  /** False if the boundary has too many edges, and the smallest sizes have been raised. */
  keepWithinBudget(edges: number): boolean {
    this.budget ??= BUDGET[0] * edges + BUDGET[1];
    const { data, length } = this.sources;
    if (edges <= this.budget || length === 0) return true;
    this.task.warn("a long, thin strip takes many elements, and still has stretched ones: --min-size gives fewer");
    let narrowest = Infinity;
    for (let at = SOURCE - 1; at < length; at += SOURCE) narrowest = Math.min(narrowest, data[at]);
    this.least = (0.5 + edges / this.budget) * narrowest;
    for (let at = SOURCE - 1; at < length; at += SOURCE) data[at] = Math.max(data[at], this.least);
    return this.least === Infinity;
  }

  /**
   * Reads the gaps off the triangles of a division: their heights over its edges, and their other sides. Gives the caps
   * that a node crowds; or nothing, if no gap asks for smaller sizes.
   */
  survey(mesh: Triangulation, { caps }: Division, { stretch }: Chart, sizes: Sizes): number[] | undefined {
    const { floor, sources, least } = this;
    if (!floor || this.surveys++ >= MOST_SURVEYS) return undefined;
    const { xy, corners, twins, fixed, regions } = mesh;
    const known = sources.length;
    const crowded: number[] = [];
    const pointOf = (edge: number): Point => [xy[2 * corners[edge]], xy[2 * corners[edge] + 1]];
    const between = (from: Point, to: Point) => stretched(stretch?.(...from), to[0] - from[0], to[1] - from[1]);
    const addGap = (one: Point, other: Point) => {
      const size = Math.max(BESIDE * Math.hypot(...between(one, other)), floor(...one), least);
      if (size < WORTH * Math.max(sizes(...one), sizes(...other))) sources.add(one, other, size);
    };
    for (let edge = 0; edge < mesh.edgeCount; edge++) {
      if (regions[triangleOf(edge)] === VOID) continue;
      const [a, b, apex] = [pointOf(edge), pointOf(nextEdge(edge)), pointOf(previousEdge(edge))];
      if (!fixed[edge] && edge < twins[edge]) addGap(a, b);
      if (!fixed[edge] || fixed[nextEdge(edge)] || fixed[previousEdge(edge)]) continue;
      const [[ux, uy], [vx, vy]] = [between(a, b), between(a, apex)];
      const [along, off] = [(ux * vx + uy * vy) / (ux * ux + uy * uy), (ux * vy - uy * vx) / (ux * ux + uy * uy)];
      if (along <= 0 || along >= 1 || off > 1) continue;
      addGap(apex, [a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1])]);
      const cap = caps[fixed[edge] - 1];
      if (cap >= 0 && off < CROWDING && Math.hypot(ux, uy) > floor(...a)) crowded.push(cap);
    }
    return sources.length > known || crowded.length > 0 ? crowded : undefined;
  }
}
