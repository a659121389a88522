// Where the time of a hex job goes, and what more threads make of it.
import { createHash } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { read } from "meshwright";
import { stlOf } from "./gmsh.mjs";
import { inFolder, ours } from "./processes.mjs";
import { fastest, inTurns } from "./rounds.mjs";
import { printHead, printRow, whole } from "./tables.mjs";

/** The f32 words that an item reads and writes, without any search tree: a cell has 8 nodes, and a node 8 cells. */
const BYTES_AN_ITEM = { distances: 28, classify: 68, jacobians: 164, laplace: 8 * 164, ascent: 8 * 164 };
const percent = (share) => `${(100 * share).toFixed(0)}%`;

/** In bytes a second, read and written, by one thread. */
function bandwidth() {
  const [from, to] = [0, 1].map(() => new Uint8Array(2 ** 28).fill(1));
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    to.set(from);
    return (performance.now() - start) / 1000;
  });
  return (2 * from.length) / Math.min(...times);
}

function kernelTable({ backend, kernels, seconds }, memory) {
  const columns = [
    "kernel",
    "share of the job",
    "million items",
    "GB/s",
    "of the bandwidth",
    "MB moved",
    "round trips",
  ];
  printHead(
    `Kernels on ${backend.adapter ?? "one CPU thread"}; memory copies ${(memory / 1e9).toFixed(1)} GB/s`,
    ...columns,
  );
  let outside = seconds;
  for (const [name, { seconds: own, items, bytes, trips }] of Object.entries(kernels)) {
    const rate = (BYTES_AN_ITEM[name] * items) / own;
    const speed = [(rate / 1e9).toPrecision(2), `${((100 * rate) / memory).toPrecision(2)}%`];
    printRow(name, percent(own / seconds), (items / 1e6).toFixed(1), ...speed, whole(bytes / 1e6), trips);
    outside -= own;
  }
  printRow("outside kernels", percent(outside / seconds), "", "", "", "", "");
}

function runOnce(path, flags) {
  return inFolder({}, async (cwd) => {
    const cost = ours(cwd, "mesh", path, ...flags, "-o", "out.vtu");
    const hash = createHash("sha256");
    for await (const bytes of createReadStream(join(cwd, "out.vtu"))) hash.update(bytes);
    return { ...cost, seconds: cost.report.seconds, hash: hash.digest("hex").slice(0, 8) };
  });
}

export async function threadTables(path, count, backends, rounds) {
  const { volume } = stlOf(await read(readFileSync(path), { name: basename(path) }));
  const all = availableParallelism();
  const ways = [
    ...(backends.includes("cpu")
      ? [
          ["cpu", 1],
          ["cpu", all],
        ]
      : []),
    ...(backends.includes("gpu") ? [["gpu", all]] : []),
  ];
  const columns = ["backend", "threads", "hexes", "seconds", "µs a hex", "peak MB", "times as fast", "the file's hash"];
  printHead(`Hexes in ${basename(path)}`, ...columns);
  const runs = ways.map(([backend, threads]) => {
    const flags = ["--size", Math.cbrt((1.1 * volume) / count), "--backend", backend, "--threads", threads];
    return [`${threads} threads on the ${backend}`, () => runOnce(path, flags)];
  });
  const best = Object.values(await inTurns(Object.fromEntries(runs), rounds)).map(fastest);
  const reports = best.map(({ report }) => report);
  for (const { report, peakBytes, hash } of best) {
    const { backend, threads, elements, seconds } = report;
    const cost = [seconds.toFixed(1), whole((1e6 * seconds) / elements.hex), whole(peakBytes / 1e6)];
    const gain = (reports[0].seconds / seconds).toFixed(2);
    printRow(backend.adapter ?? "CPU", threads, whole(elements.hex), ...cost, gain, hash);
  }
  const memory = bandwidth();
  for (const report of reports.filter(({ backend, threads }) => backend.kind === "gpu" || threads === 1))
    kernelTable(report, memory);
}
