import { dot, vectorAt } from "../../host/base/vectors.js";
import { contactsOf } from "./contacts.js";
import type { Shell } from "./shell.js";
import type { Subject } from "./subject.js";

const BATCH = 1 << 14;
/** In sizes: above the diagonal of a cell's face. */
const LONG = 1.65;
/** The middle of an edge must land where the normal is this near that of its smooth end. */
const SAME_SIDE = Math.cos(Math.PI / 3);

/** Halves the edges that flips and collapses have stretched, since they cut corners. Creases are left alone. */
export async function splitLongEdges({ solid, job }: Subject, shell: Shell): Promise<void> {
  const { edges } = shell;
  const long: [smooth: number, other: number][] = [];
  await job.inBatches(edges.edgeCount, BATCH, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      if (!edges.isFirstHalf(edge)) continue;
      const [a, b] = [edges.from(edge), edges.to(edge)];
      if (shell.lengthOf(edge) < (LONG * (shell.sizes.data[a] + shell.sizes.data[b])) / 2) continue;
      if (shell.site(a).isLoose || shell.site(b).isLoose) continue;
      if (shell.sideCount(a) === 1) long.push([a, b]);
      else if (shell.sideCount(b) === 1) long.push([b, a]);
    }
  });
  const middles = Float64Array.from(long.flatMap(([a, b]) => shell.halfway(a, b)));
  const hints = Float64Array.from(long.flatMap(([smooth]) => shell.site(smooth).normals[0]));
  const { points, normals } = await contactsOf(solid, middles, hints, job);
  for (const [at, [smooth, other]] of long.entries()) {
    const normal = vectorAt(normals, at);
    if (dot(normal, vectorAt(hints, at)) < SAME_SIDE) continue;
    shell.split(edges.edgeBetween(smooth, other), { point: vectorAt(points, at), normals: [normal] });
  }
}
