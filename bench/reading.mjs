// Times the reading of a binary STL, which it writes itself.
import { mkdtemp, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RUNTIMES } from "./runtimes.mjs";

const HEADER_BYTES = 84;
const RECORD_BYTES = 50;
const VECTOR_BYTES = 12;

/** A closed torus of 2 × `steps`² triangles, one ring at a time. Its normals are left at zero. */
function* torusStl(steps) {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(2 * steps ** 2, HEADER_BYTES - 4);
  yield header;
  const place = (i, j) => {
    const [around, across] = [i, j].map((step) => (2 * Math.PI * (step % steps)) / steps);
    const radius = 100 + 40 * Math.cos(across);
    return [radius * Math.cos(around), radius * Math.sin(around), 40 * Math.sin(across)];
  };
  for (let i = 0; i < steps; i++) {
    const ring = Buffer.alloc(2 * steps * RECORD_BYTES);
    for (let j = 0; j < steps; j++) {
      const [a, b, c, d] = [place(i, j), place(i + 1, j), place(i + 1, j + 1), place(i, j + 1)];
      for (const [at, value] of [...a, ...b, ...c, ...a, ...c, ...d].entries()) {
        ring.writeFloatLE(value, (2 * j + Math.floor(at / 9)) * RECORD_BYTES + VECTOR_BYTES + 4 * (at % 9));
      }
    }
    yield ring;
  }
}

/** For a file of at least `count` triangles. */
export async function measureReading(count) {
  const folder = await mkdtemp(join(tmpdir(), "meshwright-bench-"));
  try {
    const path = join(folder, "torus.stl");
    await writeFile(path, torusStl(Math.max(3, Math.ceil(Math.sqrt(count / 2)))));
    const result = await RUNTIMES.node(path, { name: "torus.stl", read: true });
    return { ...result, fileBytes: (await stat(path)).size };
  } finally {
    await rm(folder, { recursive: true });
  }
}
