// What a user of the package writes. Every runtime runs this one file.
import { mesh, read, write } from "meshwright";

/** Gives JSON: the report, and the bytes of the mesh as a VTU file. */
export async function job(stl) {
  const geometry = await read(stl, { name: "torus.stl" });
  const result = await mesh(geometry, { element: "hex", size: 0.1, backend: "gpu" });
  const vtu = await write(structuredClone(result.mesh), "vtu");
  return JSON.stringify({ report: result.report, vtu: [...vtu] });
}
