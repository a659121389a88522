// Meshes a file in a worker, with progress and Ctrl-C, and streams the mesh to disk.
//   node examples/node/main.mjs examples/hub.stl hub.vtu [SIZE]
import { createWriteStream, openAsBlob } from "node:fs";
import { basename } from "node:path";
import { pipeline } from "node:stream/promises";
import { MeshwrightError, meshInWorker, read, writeFiles } from "meshwright";

const [input, output, size] = process.argv.slice(2);
if (!output) {
  console.error("usage: node main.mjs INPUT OUTPUT.vtu [SIZE]");
  process.exit(2);
}
const cancelling = new AbortController();
process.once("SIGINT", () => cancelling.abort());

try {
  const geometry = await read(await openAsBlob(input), { name: basename(input) });
  const { mesh, report } = await meshInWorker(geometry, {
    size: size && Number(size),
    signal: cancelling.signal,
    onProgress: ({ stage, fraction }) => console.error(`${Math.round(100 * fraction)}% ${stage}`),
  });
  for await (const { stream } of writeFiles(mesh, "vtu")) await pipeline(stream, createWriteStream(output));
  console.log(`${report.elements.hex} hexes on ${report.backend.adapter ?? "the CPU"}`);
} catch (error) {
  if (!(error instanceof MeshwrightError)) throw error;
  console.error(`${error.code}: ${error.message}`);
  process.exitCode = 1;
}
