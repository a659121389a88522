// What a user of `meshInWorker` writes. Every runtime runs this one file.
import { fromFunction, MeshwrightError, meshInWorker, read, write } from "meshwright";

async function failureOf(meshing) {
  try {
    await meshing;
  } catch (error) {
    return { isOurs: error instanceof MeshwrightError, code: error.code, message: error.message };
  }
}

/** Gives JSON: the report and the VTU file, as the plain job does, and how progress and failures arrived. */
export async function job(stl) {
  const geometry = await read(stl, { name: "torus.stl" });
  const cancelling = new AbortController();
  const failures = {
    tooFine: await failureOf(meshInWorker(geometry, { size: 1e-5, backend: "cpu" })),
    cancelled: await failureOf(
      meshInWorker(geometry, { size: 0.01, signal: cancelling.signal, onProgress: () => cancelling.abort() }),
    ),
    cancelledBefore: await failureOf(meshInWorker(geometry, { signal: cancelling.signal })),
    sizeFunction: await failureOf(meshInWorker(geometry, { size: () => 1 })),
    distanceFunction: await failureOf(meshInWorker(fromFunction(Math.hypot, [0, 0, 0, 1, 1, 1]))),
  };
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const { mesh, report } = await meshInWorker(geometry, { size: 0.1, backend: "gpu", onProgress });
  const vtu = [...(await write(mesh, "vtu"))];
  return JSON.stringify({ report, vtu, fractions, failures, inputPoints: geometry.points.length / 3 });
}
