// Compiled against the installed package, with no settings but strictness.
import { fromTriangles, type MeshBuffers, MeshwrightError, mesh, meshInWorker, toBuffers } from "meshwright";

export async function draw(device: GPUDevice, points: number[], triangles: number[]): Promise<MeshBuffers> {
  const geometry = fromTriangles(points, triangles);
  // @ts-expect-error A worker has its own device.
  await meshInWorker(geometry, { device });
  // @ts-expect-error A function cannot be cloned.
  await meshInWorker(geometry, { size: () => 1 });
  const buffers = toBuffers((await mesh(geometry, { device, size: (x) => x })).mesh, { plane: [1, 0, 0, 0] });
  device.queue.writeBuffer(device.createBuffer({ size: 4, usage: 0 }), 0, buffers.positions);
  return buffers;
}

export const isCancelled = (error: unknown) => error instanceof MeshwrightError && error.code === "cancelled";
