/** Single triangles walk through the quads until they meet in pairs (Sun, Yeh, Lin and Zhao, 2016). */
import { nextEdge } from "../../../host/base/half-edges.js";
import type { Task } from "../../../host/base/task.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import type { Pairing } from "./pairing.js";
import { Router, type Step } from "./route.js";

/** The searches reach this many times as many quads in each round, so that near triangles meet first. */
const WIDENING = 4;
const SEARCHES_A_PAUSE = 256;

/** Leaves no triangle single. Every face must have an even number of triangles. */
export async function walkSingles(pairing: Pairing, task: Task): Promise<void> {
  const { mesh } = pairing;
  const router = new Router(pairing);
  for (let reach = WIDENING, left = true; left; reach = WIDENING * reach) {
    left = false;
    for (let first = 0, searches = 0; first < mesh.edgeCount; first += 3) {
      if (!pairing.isSingle(first)) continue;
      if (searches++ % SEARCHES_A_PAUSE === 0 || reach > SEARCHES_A_PAUSE) await task.pause();
      const path = router.from(first, reach);
      if (path) walk(pairing, path);
      else left = true;
    }
  }
}

/** At each quad, the triangle takes one half, and the other walks on. */
function walk(pairing: Pairing, steps: readonly Step[]): void {
  const { mesh } = pairing;
  for (const { entry, turnsDiagonal } of steps) {
    const behind = mesh.twins[entry];
    const diagonal = pairing.diagonalAt(entry);
    if (diagonal !== NONE) pairing.part(diagonal);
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
