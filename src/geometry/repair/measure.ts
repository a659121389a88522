import type { Task } from "../../../host/base/task.js";
import { nearTriangles } from "../../../host/trees/winding.js";
import { boundsOf } from "../frame.js";
import { closedTopology, type Topology } from "../topology.js";
import type { Repair } from "./close.js";
import type { Soup } from "./soup.js";

/** A volume is sampled at this many points, or at fewer if they would meet more triangles one by one than this. */
const SAMPLES = 1 << 14;
const MOST_WORK = 3e7;
const BATCH = 16;
/** Steps along the three axes that spread points evenly: powers of the root of x⁴ + x³ = 1. */
const STEPS = [0.8191725134, 0.6710436067, 0.5497004779];

export interface Measures {
  readonly area: number;
  readonly volume: number;
  readonly open: boolean;
  /** Absent unless the triangles are a closed manifold, and the boundary of the solid. */
  readonly topology?: Topology;
}

export function measureSoup({ soup, roughVolume }: Omit<Repair, "findings">): Measures {
  const open = !soup.isClosed;
  const isManifold = roughVolume === undefined && !open && 2 * soup.edges.count === soup.triangles.length;
  return {
    area: soup.areaOf(),
    volume: roughVolume ?? soup.volumeOf(soup.all()),
    open,
    topology: isManifold ? closedTopology(soup.triangles, 3, soup.points.length / 3) : undefined,
  };
}

/** Of the region where the winding number is over a half. */
export async function sampledVolume(soup: Soup, task: Task): Promise<number> {
  const box = boundsOf(soup.points);
  const sides = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
  let [taken, inside] = [0, 0];
  for (let work = 0; taken < SAMPLES && work < MOST_WORK; taken++) {
    const [x, y, z] = STEPS.map((step, axis) => box[axis] + sides[axis] * ((0.5 + taken * step) % 1));
    if (soup.winding([x, y, z]) > 0.5) inside++;
    if (taken % BATCH > 0) continue;
    work += BATCH * nearTriangles(soup.bvh, soup.dipoles, [x, y, z]);
    await task.pause();
  }
  return (sides[0] * sides[1] * sides[2] * inside) / taken;
}
