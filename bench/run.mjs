// `npm run bench`: prints Markdown tables. docs/benchmark.md explains them.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError, Option } from "commander";
import { read } from "meshwright";
import { adaptTables } from "./adapt.mjs";
import { cadTable } from "./cad.mjs";
import { methodTable, planeTables } from "./drawings.mjs";
import { gmshSphere, gmshSurface, gmshVersion } from "./gmsh.mjs";
import { imageTable } from "./images.mjs";
import { peerTable } from "./peers.mjs";
import { COMMAND } from "./processes.mjs";
import { measureReading } from "./reading.mjs";
import { RUNTIMES } from "./runtimes.mjs";
import { attempt, printHead, printRow, ratio, whole } from "./tables.mjs";
import { tetTable } from "./tets.mjs";
import { threadTables } from "./threads.mjs";
import { viewerTable } from "./viewer.mjs";
import { measureWriters, meshioVersion, PEERS } from "./writers.mjs";

const EXAMPLES = ["knot.stl", "jack.obj"].map((name) => fileURLToPath(new URL(`../examples/${name}`, import.meta.url)));

/** npm runs scripts in the package's folder, not the user's. */
const fromUser = (path) => resolve(process.env.INIT_CWD ?? ".", path);

async function kernelTable(path, runtime, count) {
  const { adapter, rows } = await RUNTIMES[runtime](path, { name: basename(path), kernels: count });
  const columns = ["kernel", "queries or hexes", "WGSL ms", "CPU ms", "CPU ÷ WGSL", "three-mesh-bvh ms", "÷ WGSL"];
  printHead(`Kernels in ${runtime}, on ${adapter}`, ...columns);
  const ms = (seconds) => (1000 * seconds).toFixed(1);
  for (const { kernel, items, gpu, cpu, peer } of rows) {
    printRow(
      kernel,
      whole(items),
      ms(gpu),
      ms(cpu),
      ratio(cpu, gpu),
      ...(peer ? [ms(peer), ratio(peer, gpu)] : ["", ""]),
    );
  }
}

async function jobTable(path, runtime, { count: counts, grid: grids, backend: backends }) {
  const columns = ["grid", "backend", "hexes", "worst scaled Jacobian", "seconds", "µs a hex", "peak MB"];
  printHead(`Whole job in ${runtime}`, ...columns);
  const jobs = counts.flatMap((count) =>
    grids.flatMap((grid) => backends.map((backend) => ({ count, grid, backend }))),
  );
  for (const { count, grid, backend } of jobs) {
    await attempt(`${count} ${grid} hexes on the ${backend}`, async () => {
      const job = { count, backend, uniform: grid === "uniform" };
      const result = await RUNTIMES[runtime](path, { name: basename(path), job });
      const { elements, quality, seconds, peakBytes } = result;
      const mesh = [whole(elements.hex), quality.scaledJacobian.min.toFixed(2)];
      const cost = [seconds.toFixed(2), whole((1e6 * seconds) / elements.hex), peakBytes ? whole(peakBytes / 1e6) : ""];
      printRow(grid, result.backend.adapter ?? "CPU", ...mesh, ...cost);
    });
  }
}

async function gmshTable(surface, counts) {
  const version = gmshVersion();
  if (!version) return console.log("\nGmsh was not found. To compare with it, put it on the PATH or name it in GMSH.");
  printHead(`Gmsh ${version}`, "geometry", "tets", "seconds", "µs a tet");
  const models = { "a sphere": gmshSphere, [surface.name]: (count) => gmshSurface(surface, count) };
  for (const [name, run] of Object.entries(models)) {
    for (const count of counts) {
      await attempt(`Gmsh on ${name}`, () => {
        const { tets, seconds } = run(count);
        printRow(name, whole(tets), seconds.toFixed(2), whole((1e6 * seconds) / tets));
      });
    }
  }
}

async function readingTable(counts) {
  printHead("Reading a binary STL in node", "triangles", "file MB", "seconds", "µs a triangle", "peak MB");
  for (const count of counts) {
    await attempt(`reading ${count} triangles`, async () => {
      const { triangles, fileBytes, seconds, peakBytes } = await measureReading(count);
      const times = [seconds, (1e6 * seconds) / triangles].map((time) => time.toFixed(2));
      printRow(whole(triangles), whole(fileBytes / 1e6), ...times, whole(peakBytes / 1e6));
    });
  }
}

async function writingTable(count, formats) {
  const version = meshioVersion();
  if (!version) console.log("\nmeshio was not found. To compare with it, name a Python that has it in PYTHON.");
  const columns = ["format", "file MB", "seconds", `meshio ${version ?? ""} seconds`, "meshio ÷ meshwright"];
  printHead(`Writing about ${whole(count)} hexes in node`, ...columns);
  for await (const { format, bytes, seconds, peer } of measureWriters(count, formats, Boolean(version))) {
    printRow(
      format,
      whole(bytes / 1e6),
      seconds.toFixed(2),
      ...(peer ? [peer.toFixed(2), ratio(peer, seconds)] : ["", ""]),
    );
  }
}

async function benchmark(path, options) {
  const surface = await read(readFileSync(path), { name: basename(path) });
  console.log(`\n## ${surface.name}, ${whole(surface.triangles.length / 3)} triangles`);
  for (const runtime of options.runtime) {
    for (const count of options.part.includes("kernels") ? options.count : []) {
      await attempt(`kernels in ${runtime}`, () => kernelTable(path, runtime, count));
    }
    if (options.part.includes("job")) await jobTable(path, runtime, options);
  }
  if (options.part.includes("gmsh")) await gmshTable(surface, options.count);
  for (const count of options.part.includes("tets") ? options.count : []) {
    await tetTable(path, surface, count, options.backend);
  }
}

/** An option that takes a list, parted by commas, of some of `choices`. */
function someOf(name, description, choices) {
  return new Option(`--${name} <list>`, description).default(choices, choices.join()).argParser((text) => {
    if (text.split(",").every((choice) => choices.includes(choice))) return text.split(",");
    throw new InvalidArgumentError(`Choose from ${choices.join()}.`);
  });
}

function parseCounts(text) {
  const counts = text.split(",").map(Number);
  if (counts.every((count) => Number.isInteger(count) && count > 0)) return counts;
  throw new InvalidArgumentError("Give whole numbers, such as 100000,1e6.");
}

await new Command("npm run bench --")
  .argument("[inputs...]", "surface files, and CAD files and images for those parts; by default, the examples")
  .option("--count <list>", "the numbers of queries, hexes and tets", parseCounts, [20_000])
  .option("--triangles <list>", "the sizes of the files to read", parseCounts, [500_000, 5_000_000])
  .option("--hexes <list>", "the sizes of the meshes to write", parseCounts, [1_000_000])
  .option("--cells <tri,quad>", "the numbers of triangles and of quads in the plane", parseCounts, [100_000, 25_000])
  .option("--pictures <folder>", "where the methods' pictures go")
  .addOption(
    someOf("part", "what to time", [
      "kernels",
      "job",
      "gmsh",
      "tets",
      "read",
      "write",
      "viewer",
      "plane",
      "methods",
      "cad",
      "images",
      "adapt",
      "peers",
      "threads",
    ]),
  )
  .option("--rounds <number>", "how often each job of the parts peers and threads is run", Number, 1)
  .addOption(someOf("format", "the formats to write", Object.keys(PEERS)))
  .addOption(someOf("runtime", "where to run", Object.keys(RUNTIMES)))
  .addOption(someOf("grid", "the grids of the whole job", ["uniform", "graded"]))
  .addOption(someOf("backend", "the backends of the whole job", ["gpu", "cpu"]))
  .action(async (inputs, options) => {
    console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
    if (options.part.includes("read")) await readingTable(options.triangles);
    for (const count of options.part.includes("write") ? options.hexes : []) {
      await attempt(`writing ${count} hexes`, () => writingTable(count, options.format));
    }
    const [tri, quad = tri] = options.cells;
    if (options.part.includes("plane")) await planeTables({ tri, quad }, options.backend);
    if (options.part.includes("methods")) {
      const methods = JSON.parse(execFileSync(process.execPath, [COMMAND, "methods", "--json"], { encoding: "utf8" }));
      await methodTable(methods, options.pictures && fromUser(options.pictures));
    }
    const all = inputs.length > 0 ? inputs.map(fromUser) : EXAMPLES;
    const isCad = (path) => /\.(ige?s|ste?p)$/i.test(path);
    const isImage = (path) => /\.(nii|nrrd|nhdr|mh[ad]|inr)(\.gz)?$/i.test(path);
    const [paths, models, images] = [
      all.filter((path) => !isCad(path) && !isImage(path)),
      all.filter(isCad),
      all.filter(isImage),
    ];
    for (const count of options.part.includes("images") && images.length > 0 ? options.count : []) {
      for (const backend of options.backend) await imageTable(paths[0] ?? EXAMPLES[0], images, count, backend);
    }
    for (const count of options.part.includes("cad") && models.length > 0 ? options.count : []) {
      for (const backend of options.backend)
        for (const element of ["tri", "quad"]) await cadTable(models, count, element, backend);
    }
    if (options.part.includes("adapt")) await adaptTables(paths[0] ?? EXAMPLES[0], options.count, options.backend);
    for (const count of options.count) {
      if (options.part.includes("peers")) await peerTable(paths[0] ?? EXAMPLES[0], count, options.rounds);
      if (options.part.includes("threads"))
        await threadTables(paths[0] ?? EXAMPLES[0], count, options.backend, options.rounds);
    }
    if (options.part.includes("viewer")) await attempt("the viewer", () => viewerTable(paths, options.count));
    if (!options.part.some((part) => ["kernels", "job", "gmsh", "tets"].includes(part))) return;
    for (const path of paths) await attempt(path, () => benchmark(path, options));
  })
  .parseAsync();
