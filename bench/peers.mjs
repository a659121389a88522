// The one table: whole programs, from a file to a file, on the same input, count and threads.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { check, inspect, mesh, read, readMesh } from "meshwright";
import { HOLES, plateSize } from "./drawings.mjs";
import { FILL_STL, GMSH, plateScript, stlOf, TETS_A_CUBE } from "./gmsh.mjs";
import { inFolder, ours, timed } from "./processes.mjs";
import { fastest, inTurns } from "./rounds.mjs";
import { RUNTIMES } from "./runtimes.mjs";
import { snappyCase } from "./snappy.mjs";
import { printHead, printRow, whole } from "./tables.mjs";

/** TetGen's mean tet has about this share of the largest volume that it is allowed. */
const TETGEN_FILL = 0.5;
/** Ours in a cube of one size. */
const OUR_TETS = 8.6;
const SAVE = 'Mesh.Binary = 1; Save "out.msh";';

function rowOf({ elements, quality }, cost) {
  const { dihedral, nonOrthogonality, scaledJacobian } = quality;
  let worst = `scaled Jacobian ${scaledJacobian.min.toFixed(2)}`;
  if (dihedral) worst = `dihedral ${dihedral.min.toFixed(1)}°`;
  if (elements.hex) worst += `, non-orthogonality ${nonOrthogonality.max.toFixed(0)}°`;
  return { ...cost, count: Object.values(elements).reduce((sum, own) => sum + own), worst };
}

async function byPeer(files, output, ...words) {
  return inFolder(files, async (cwd) => {
    const cost = timed(cwd, ...words);
    return rowOf(await check(await readMesh(readFileSync(join(cwd, output)), { name: output })), cost);
  });
}

function byGmsh(script, files) {
  return byPeer({ ...files, "job.geo": `${script}\n${SAVE}\n` }, "out.msh", GMSH, "job.geo", "-parse_and_exit");
}

function byUs(files, threads, ...flags) {
  return inFolder(files, (cwd) => {
    const words = ["mesh", Object.keys(files)[0], ...flags, "--backend", "cpu", "--threads", threads, "-o", "out.vtu"];
    const { report, ...cost } = ours(cwd, ...words);
    return rowOf(report, cost);
  });
}

async function bySnappy(surface, stl, size) {
  const { mesh: coarse } = await mesh(surface, { count: 3000, uniform: true, backend: "cpu" });
  const inner = coarse.attachment.dimension.indexOf(3);
  const inside = [...coarse.points.subarray(3 * inner, 3 * inner + 3)];
  return inFolder(snappyCase(stl, (await inspect(surface)).bounds, size, inside), (cwd) => {
    const cost = timed(cwd, "sh", "-c", "blockMesh && snappyHexMesh -overwrite");
    const { output } = timed(cwd, "checkMesh");
    const [count, hexes, angle] = ["cells", "hexahedra", "non-orthogonality Max"].map((name) =>
      Number(output.match(new RegExp(`${name}: +([\\d.]+)`))[1]),
    );
    return { ...cost, count, worst: `${whole(count - hexes)} not hexes, non-orthogonality ${angle.toFixed(0)}°` };
  });
}

/** Each job has its meshers, ours first. */
function jobsOn(surface, count) {
  const { stl, volume } = stlOf(surface);
  const part = { "part.stl": stl };
  const circles = HOLES.map(([x, y, radius]) => `<circle cx="${x}" cy="${-y}" r="${radius}"/>`);
  const plate = { "plate.svg": `<svg><g fill="none"><path d="M0 0H10V-6H0Z"/>${circles.join("")}</g></svg>` };
  const flat = (element, cells) => ({
    meshwright: () => byUs(plate, 1, "--element", element, "--size", plateSize(element, cells)),
    Gmsh: () => byGmsh(plateScript(HOLES, plateSize(element, cells), element)),
  });
  const sizeOf = (density) => Math.cbrt((density * volume) / count);
  const tets = (threads) => () => byUs(part, threads, "--element", "tet", "--size", sizeOf(OUR_TETS));
  const gmsh = (algorithm, threads) => () => {
    const settings = `Mesh.Algorithm3D = ${algorithm}; General.NumThreads = ${threads};`;
    return byGmsh(`${FILL_STL} ${settings} Mesh.MeshSizeMax = ${sizeOf(TETS_A_CUBE)}; Mesh 3;`, part);
  };
  const largest = (volume / count / TETGEN_FILL).toFixed(20);
  const all = availableParallelism();
  return {
    triangles: flat("tri", count),
    quads: flat("quad", count / 4),
    tets: {
      meshwright: tets(1),
      "Gmsh, Delaunay": gmsh(1, 1),
      "Gmsh, HXT": gmsh(10, 1),
      TetGen: () => byPeer(part, "part.1.vtk", "tetgen", `-pqa${largest}kNEF`, "part.stl"),
    },
    [`tets, ${all} threads`]: { meshwright: tets(all), "Gmsh, HXT": gmsh(10, all) },
    hexes: {
      meshwright: () => byUs(part, 1, "--size", sizeOf(1.1)),
      snappyHexMesh: () => bySnappy(surface, stl, sizeOf(1)),
    },
  };
}

export async function peerTable(path, count, rounds) {
  const surface = await read(readFileSync(path), { name: basename(path) });
  const columns = ["job", "program", "count", "seconds", "peak MB", "worst element", "its time ÷ ours, an item"];
  printHead(`Beside the peers, on ${surface.name} and a plate`, ...columns);
  function print(job, program, { count: made, seconds, peakBytes, worst = "" }, own) {
    const slower = own ? (seconds / made / (own.seconds / own.count)).toPrecision(2) : "";
    printRow(job, program, whole(made), seconds.toFixed(1), peakBytes ? whole(peakBytes / 1e6) : "", worst, slower);
  }
  for (const [job, meshers] of Object.entries(jobsOn(surface, count))) {
    let own;
    for (const [program, rows] of Object.entries(await inTurns(meshers, rounds))) {
      print(job, program, fastest(rows), own);
      if (program === "meshwright") own = fastest(rows);
    }
  }
  const libraries = {
    "Delaunay of points": ["delaunator", "triangulate"],
    "closest points": ["three-mesh-bvh", "closest"],
  };
  for (const [job, [library, request]] of Object.entries(libraries)) {
    const both = () => RUNTIMES.node(path, { name: basename(path), [request]: count });
    for (const pairs of Object.values(await inTurns({ [job]: both }, rounds))) {
      const own = { count, seconds: fastest(pairs).seconds };
      print(job, "meshwright", own);
      print(job, library, { count, seconds: Math.min(...pairs.map(({ peer }) => peer)) }, own);
    }
  }
}
