/** Solvers and other readers take the mesh of a drawing as a plane one, with its named edges. */
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { fromCurves, type Mesh, write } from "../../src/index.js";
import { workspace } from "../support/command.js";
import { grid } from "../support/grids.js";
import { meshed } from "../support/meshing.js";
import { box } from "../support/outlines.js";
import { type Found, peerFolder } from "../support/peers.js";
import { copyOfExample, STEEL, solved } from "../support/solvers.js";

const { put, run, save, path, readBack } = peerFolder();

const channel = fromCurves(
  [
    { polygon: box(0, 0, 4, 2) },
    { polygon: box(1, 0.5, 2, 1.5), name: "post" },
    {
      line: [
        [0, 0],
        [0, 2],
      ],
      name: "inlet",
    },
    {
      line: [
        [3, 0],
        [3, 2],
      ],
      name: "seam",
    },
  ],
  {
    regions: [
      { at: [0.5, 1], name: "near" },
      { at: [3.5, 1], name: "far" },
    ],
  },
);
const MEASURES = { near: 5, far: 2, post: 4, inlet: 2, seam: 2 };

/** The length of some edges, or the area of some elements, which is negative if they run clockwise. */
function measure({ points }: Found, cells: readonly number[][]): number {
  const each = cells.map((nodes) => {
    const loop = nodes.map((node) => points[node]);
    if (loop.length === 2) return Math.hypot(loop[1][0] - loop[0][0], loop[1][1] - loop[0][1]);
    return loop.reduce((sum, [x, y], at) => sum + (loop.at(at - 1)[0] * y - loop.at(at - 1)[1] * x) / 2, 0);
  });
  return Number(each.reduce((sum, value) => sum + value, 0).toFixed(6));
}

describe.each(["tri", "quad"] as const)("%s", (element) => {
  const FORMATS = {
    vtk: "vtk",
    msh: "msh",
    "22.msh": "msh22",
    inp: "inp",
    su2: "su2",
    bdf: "bdf",
    exo: "exodus",
    feb: "febio",
    mesh: "medit",
    unv: "unv",
  };
  const READS = [
    "vtk",
    "msh",
    "22.msh",
    "inp",
    "su2",
    "bdf",
    "exo",
    "mesh",
    "exo#sets",
    "feb#xml",
    "msh.msh",
    "unv.msh",
  ];
  let mesh: Mesh;
  let found: Record<string, Found>;
  beforeAll(async () => {
    ({ mesh } = await meshed(channel, { element, size: 0.25 }));
    for (const [ending, format] of Object.entries(FORMATS)) await save(`${element}.${ending}`, mesh, format);
    for (const ending of ["msh", "unv"]) run("gmsh", `${element}.${ending}`, "-save", "-o", `${element}.${ending}.msh`);
    found = readBack(READS.map((ending) => `${element}.${ending}`));
  });

  test.each(READS.filter((ending) => !ending.includes("#")))("meshio finds the area in %s", (ending) => {
    const read = found[`${element}.${ending}`];
    expect(read.error).toBeUndefined();
    expect(measure(read, read.cells[element === "tri" ? "triangle" : "quad"])).toBe(7);
  });

  test.each(["msh", "22.msh", "exo#sets", "feb#xml", "msh.msh"])("%s has the regions and the edges", (ending) => {
    const read = found[`${element}.${ending}`];
    expect(Object.fromEntries(Object.keys(MEASURES).map((name) => [name, measure(read, read.sets[name])]))).toEqual(
      MEASURES,
    );
  });

  test("SU2, Medit and Exodus are in two dimensions, and the first two list the edges", () => {
    const [su2, medit, exodus] = ["su2", "mesh", "exo#sets"].map((ending) => found[`${element}.${ending}`]);
    expect([su2, medit, exodus].map(({ points }) => points[0].length)).toEqual([2, 2, 2]);
    expect([measure(su2, su2.cells.line), measure(medit, medit.cells.line)]).toEqual([12 + 4 + 2, 4 + 2 + 2]);
  });

  test("checkMesh passes one layer between empty patches, and solves in two directions", async () => {
    await save(element, mesh, "openfoam");
    const example = copyOfExample("flow");
    for (const name of ["controlDict", "fvSchemes", "fvSolution"])
      put(`${element}/system/${name}`, example.read(`system/${name}`));
    const log = run("checkMesh", "-case", element);
    expect(log).toMatch(/2 solution \(non-empty\) directions \(1 1 0\)[\s\S]*Mesh OK/);
    expect(readFileSync(path(`${element}/constant/polyMesh/boundary`), "utf8")).toMatch(
      /inlet\s*\{\s*type\s+patch[\s\S]*frontAndBack\s*\{\s*type\s+empty/,
    );
  });

  test.each([1, 2])("CalculiX stretches a strip of order %d by a load on an edge, as Hooke says", async (order) => {
    const groups = Object.entries({ left: "min:x", base: "min:y", end: "max:x" }).map(([name, select]) => ({
      name,
      select,
    }));
    const strip = await meshed(fromCurves([{ polygon: box(0, 0, 4, 2) }], { points: [[1.3, 0.7]] }), {
      element,
      order,
      size: 0.5,
      groups,
    });
    const space = workspace({ "mesh.inp": await write(strip.mesh, "inp") });
    const { places, shifts } = await solved(space, "*BOUNDARY\nleft, 1\nbase, 2\n*DSLOAD\nend, P, -100");
    expect(shifts.size).toBeGreaterThan(40);
    for (const [node, [u, v]] of shifts) {
      const [x, y] = places.get(node);
      expect([u, v]).toEqual([x, -STEEL.poisson * y].map((value) => expect.closeTo((100 * value) / STEEL.young, 7)));
    }
  });
});

test("a triangle with all its edges in a group of edges adds three edges to it", async () => {
  await save(
    "all.msh",
    { ...grid("tri", 1, 1), groups: [{ name: "rim", sides: Uint32Array.of(0, 0, 0, 0, 0, 1, 0, 0, 2, 0, 1, 1) }] },
    "msh",
  );
  expect(readBack(["all.msh"])["all.msh"].sets.rim.map(({ length }) => length)).toEqual([2, 2, 2, 2]);
});
