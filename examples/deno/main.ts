// Meshes a WGSL distance function in a worker, on Deno's own WebGPU.
//   deno run --allow-read --allow-write examples/deno/main.ts ring.vtu
import { fromFunction, meshInWorker, write } from "meshwright";

const RING = `
  fn signedDistance(p: vec3f) -> f32 {
    return length(vec2f(length(p.xy) - 1.0, p.z)) - 0.4;
  }`;

const geometry = fromFunction(RING, [-1.5, -1.5, -0.5, 1.5, 1.5, 0.5], { name: "ring" });
const { mesh, report } = await meshInWorker(geometry, { size: 0.12 });
await Deno.writeFile(Deno.args[0] ?? "ring.vtu", await write(mesh, "vtu"));
console.log(`${report.elements.hex} hexes on ${report.backend.adapter}`);
