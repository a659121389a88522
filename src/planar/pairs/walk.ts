/** Single triangles walk through the quads until they meet in pairs (Sun, Yeh, Lin and Zhao, 2016). */
import { nextEdge } from "../../../host/base/half-edges.js";
import type { Task } from "../../../host/base/task.js";
import type { Pairing } from "./pairing.js";
import { Router, type Step } from "./route.js";

/** Cheap meetings go first, which clears the way for the others. No way through any mesh costs the last. */
const FIRST_LIMIT = 1;
const WIDENING = 3;
const HOPELESS = 1e12;

/** Leaves no triangle single. Every face must have an even number of triangles. */
export async function walkSingles(pairing: Pairing, task: Task): Promise<void> {
  for (let limit = FIRST_LIMIT; pairing.singleCount() > 0; limit *= WIDENING) {
    const meetings = await new Router(pairing).meetings(limit, task);
    if (meetings.length === 0 && limit > HOPELESS) throw new Error("a face must have an even number of edges round it");
    for (const { first, second, edge } of meetings) {
      walk(pairing, first);
      // A walk renumbers the sides of its own quads only.
      const reached = pairing.mesh.twins[edge];
      walk(pairing, second);
      pairing.join(reached);
    }
  }
}

/** At each quad, the triangle takes one half, and the other walks on. */
function walk(pairing: Pairing, steps: readonly Step[]): void {
  const { mesh } = pairing;
  for (const { entry, turnsDiagonal } of steps) {
    const behind = mesh.twins[entry];
    const diagonal = pairing.diagonalAt(entry);
    pairing.part(diagonal);
    if (turnsDiagonal && mesh.canFlip(diagonal)) mesh.flip(diagonal);
    else if (turnsDiagonal) halve(pairing, diagonal);
    pairing.join(behind);
  }
}

/** A concave quad has no other diagonal. A node on this one parts the near half, and the far half stays as a quad. */
function halve(pairing: Pairing, diagonal: number): void {
  const { mesh } = pairing;
  const twin = mesh.twins[diagonal];
  const [a, b] = [mesh.corners[diagonal], mesh.corners[twin]];
  const middle = mesh.addPoint((mesh.xy[2 * a] + mesh.xy[2 * b]) / 2, (mesh.xy[2 * a + 1] + mesh.xy[2 * b + 1]) / 2);
  mesh.splitEdge(diagonal, middle);
  pairing.join(nextEdge(twin));
}
