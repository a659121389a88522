// Times each writer and meshio's on the same block of hexes, from the arrays in memory to a closed file.
import { execFileSync } from "node:child_process";
import { createWriteStream } from "node:fs";
import { mkdtemp, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { writeFiles } from "meshwright";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const REPEATS = 3;

/** For each format, meshio's name and options for the same kind of file. It has no writer for the others. */
export const PEERS = {
  vtu: ["vtu", { compression: null }],
  vtk: ["vtk42", {}],
  msh: ["gmsh", { binary: false }],
  msh22: ["gmsh22", { binary: false }],
  inp: ["abaqus", {}],
  su2: ["su2", {}],
  bdf: ["nastran", {}],
  exodus: ["exodus", {}],
  medit: ["medit", {}],
  openfoam: undefined,
  febio: undefined,
  unv: undefined,
};

/** A slow writer is timed once. */
const MESHIO = `
import json, os, sys, time, meshio, numpy
name, options, repeats = json.loads(sys.argv[1])
points = numpy.fromfile("points.bin").reshape(-1, 3)
hexes = numpy.fromfile("nodes.bin", numpy.int32).reshape(-1, 8)
ones = [numpy.ones(len(hexes), numpy.int32)]
tags = ["gmsh:physical", "gmsh:geometrical"] if name == "gmsh22" else ["region"] if name[:2] == "vt" else []
times = []
while len(times) < repeats and sum(times) < 5:
    mesh = meshio.Mesh(points, [("hexahedron", hexes)], cell_data={tag: ones for tag in tags})
    start = time.perf_counter()
    meshio.write("peer.out", mesh, file_format=name, **options)
    times.append(time.perf_counter() - start)
    os.remove("peer.out")
print(min(times))
`;

export function meshioVersion() {
  try {
    return execFileSync(PYTHON, ["-c", "import meshio; print(meshio.__version__)"], { stdio: "pipe" })
      .toString()
      .trim();
  } catch {
    return undefined;
  }
}

/** A cube of hexes whose coordinates need all of their digits. meshio's Nastran writer fails on negative ones. */
function bentBlock(count) {
  const n = Math.max(1, Math.round(Math.cbrt(count)));
  const [row, layer] = [n + 1, (n + 1) ** 2];
  const points = new Float64Array(3 * row * layer);
  for (let point = 0; point < row * layer; point++) {
    const [i, j, k] = [point % row, Math.floor(point / row) % row, Math.floor(point / layer)];
    const place = [i, j, k].map((step, axis) => step + 1 + 0.1 * Math.sin(point + axis));
    points.set(place, 3 * point);
  }
  const corners = [0, 1, row + 1, row, layer, layer + 1, layer + row + 1, layer + row];
  const nodes = new Uint32Array(8 * n ** 3).map((_, at) => {
    const hex = Math.floor(at / 8);
    return (hex % n) + row * (Math.floor(hex / n) % n) + layer * Math.floor(hex / n ** 2) + corners[at % 8];
  });
  const blocks = [{ type: "hex", order: 1, region: 1, nodes }];
  return { points, blocks, regionNames: {}, groups: [], pointData: [], cellData: [] };
}

async function timeOurs(mesh, format, folder) {
  const written = [];
  const start = performance.now();
  for await (const { path, stream } of writeFiles(mesh, format)) {
    written.push(join(folder, basename(path)));
    await pipeline(stream, createWriteStream(written.at(-1)));
  }
  const seconds = (performance.now() - start) / 1000;
  let bytes = 0;
  for (const path of written) {
    bytes += (await stat(path)).size;
    await rm(path);
  }
  return { seconds, bytes };
}

/** Yields the least of a few times for each format, and meshio's if `withPeer`. */
export async function* measureWriters(count, formats, withPeer) {
  const mesh = bentBlock(count);
  const folder = await mkdtemp(join(tmpdir(), "meshwright-bench-"));
  try {
    await writeFile(join(folder, "points.bin"), mesh.points);
    await writeFile(join(folder, "nodes.bin"), mesh.blocks[0].nodes);
    for (const format of formats) {
      const runs = [];
      for (let run = 0; run < REPEATS; run++) runs.push(await timeOurs(mesh, format, folder));
      const args = withPeer && PEERS[format] && ["-c", MESHIO, JSON.stringify([...PEERS[format], REPEATS])];
      const peer = args ? Number(execFileSync(PYTHON, args, { cwd: folder, stdio: "pipe" })) : undefined;
      yield { format, bytes: runs[0].bytes, seconds: Math.min(...runs.map(({ seconds }) => seconds)), peer };
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}
