// Times an installed Gmsh, with its default algorithms, at about a given number of tets.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const GMSH = process.env.GMSH || "gmsh";
/** Gmsh makes about this many tets in a cube of one mesh size. */
const TETS_A_CUBE = 4.6;
const COUNT_TOLERANCE = 0.1;
const MOST_TRIES = 3;

/** Undefined if there is no Gmsh. */
export function gmshVersion() {
  const { status, stdout, stderr } = spawnSync(GMSH, ["-version"], { encoding: "utf8" });
  return status === 0 ? (stdout + stderr).trim() : undefined;
}

export function gmshSphere(count) {
  return meshToCount('SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1};', (4 / 3) * Math.PI, count);
}

/** Gmsh keeps the surface's triangles, so a fine surface sets a least count. */
export function gmshSurface({ points, triangles }, count) {
  const lines = ["solid part"];
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [...triangles.subarray(at, at + 3)].map((vertex) => points.subarray(3 * vertex, 3 * vertex + 3));
    const [a, b, c] = corners;
    for (const [x, y, z] of ["012", "120", "201"]) volume += (a[x] * (b[y] * c[z] - b[z] * c[y])) / 6;
    lines.push(
      "facet normal 0 0 0",
      "outer loop",
      ...corners.map((p) => `vertex ${p.join(" ")}`),
      "endloop",
      "endfacet",
    );
  }
  const model = 'Merge "part.stl"; Surface Loop(1) = {1}; Volume(1) = {1}; Mesh.MeshSizeExtendFromBoundary = 0;';
  return meshToCount(model, Math.abs(volume), count, `${lines.join("\n")}\nendsolid part\n`);
}

/** Only the last try is timed, and only its meshing and optimising: no start-up, reading or writing. */
function meshToCount(model, volume, count, stl) {
  const cwd = mkdtempSync(join(tmpdir(), "meshwright-"));
  try {
    if (stl) writeFileSync(join(cwd, "part.stl"), stl);
    let size = Math.cbrt((TETS_A_CUBE * volume) / count);
    for (let tries = 1; ; tries++) {
      const script = `${model}\nMesh.MeshSizeMax = ${size};\nMesh 3;\nPrintf("made %.0f tets", Mesh.NbTetrahedra);\n`;
      writeFileSync(join(cwd, "job.geo"), script);
      const options = { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 };
      const log = execFileSync(GMSH, ["job.geo", "-parse_and_exit"], options);
      const tets = Number(log.match(/made (\d+) tets/)?.[1]);
      if (!tets) throw new Error("Gmsh made no tets");
      const walls = [...log.matchAll(/Done (?:meshing \dD|optimizing mesh) \(Wall ([\d.e+-]+)s/g)];
      const seconds = walls.reduce((sum, [, wall]) => sum + Number(wall), 0);
      if (tries === MOST_TRIES || Math.abs(tets / count - 1) < COUNT_TOLERANCE) return { tets, seconds };
      size *= Math.cbrt(tets / count);
    }
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
