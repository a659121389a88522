/** CalculiX and OpenFOAM take our files as they are, and find the faces that the names stand for. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SHAPES } from "../../host/base/shapes.js";
import type { Group, Mesh } from "../../src/model/mesh.js";
import { check } from "../../src/quality/check.js";
import { grid, moved, quadratic } from "../support/grids.js";
import { bar, groupWhere, KINDS, mixed, warped } from "../support/named.js";
import { peerFolder } from "../support/peers.js";

const { path, put, run, save } = peerFolder();

/** Where each side of a unit cube lies: an axis, and a coordinate. */
const WALLS = [0, 1, 2].flatMap((axis) =>
  [0, 1].map((level) => ({ axis, level, name: `wall ${"xyz"[axis]}=${level}` })),
);

/** The cube's elements, with their vertices turned so that between them they show the outside every side. */
function cube(type: "tet" | "wedge" | "hex", order: 1 | 2): Mesh {
  const turns = { tet: ["0123", "1032", "2301", "3210"], wedge: ["012345", "120453"], hex: ["01234567"] }[type];
  const { blocks, ...rest } = grid(type, 1);
  const width = SHAPES[type].vertices;
  const nodes = blocks[0].nodes.map((_, at) => {
    const element = Math.floor(at / width);
    return blocks[0].nodes[width * element + Number(turns[element % turns.length][at % width])];
  });
  const linear = { ...rest, blocks: [{ ...blocks[0], nodes }] };
  const mesh = order === 2 ? quadratic(linear) : linear;
  return {
    ...mesh,
    groups: WALLS.map(({ axis, level, name }) => groupWhere(mesh, name, (...at) => at[axis] === level)),
  };
}

test.each([
  ["hex", 1, "C3D8I"],
  ["hex", 2, "C3D20R"],
  ["tet", 1, undefined],
  ["tet", 2, undefined],
  ["wedge", 1, undefined],
  ["wedge", 2, undefined],
] as const)(
  "in CalculiX, pressures on a cube of %s elements of order %d give just those stresses",
  async (type, order, elementName) => {
    await save("cube.inp", cube(type, order), "inp", { elementName });
    // One step presses the far walls against the near ones, and the other the near walls against the far.
    const step = (held: number) => [
      "*STEP\n*STATIC\n*BOUNDARY, OP=NEW",
      ...[..."xyz"].map((axis, index) => `wall_${axis}_${held}, ${index + 1}`),
      "*DLOAD, OP=NEW",
      ...[..."xyz"].map((axis, index) => `wall_${axis}_${1 - held}, P, ${index + 1}.`),
      "*EL PRINT, ELSET=Eall\nS\n*END STEP",
    ];
    const model = [
      "*INCLUDE, INPUT=cube.inp",
      "*MATERIAL, NAME=M\n*ELASTIC\n1000., 0.3",
      "*SOLID SECTION, ELSET=region1, MATERIAL=M",
    ];
    put("job.inp", `${[...model, ...step(0), ...step(1)].join("\n")}\n`);
    expect(run("ccx", "job")).not.toMatch(/ERROR|WARNING/);

    const steps = readFileSync(path("job.dat"), "utf8")
      .split(/stresses.*/)
      .slice(1);
    expect(steps).toHaveLength(2);
    for (const row of steps.flatMap((table) => table.trim().split("\n"))) {
      const stresses = row.trim().split(/\s+/).slice(2).map(Number);
      expect(stresses).toEqual([-1, -2, -3, 0, 0, 0].map((value) => expect.closeTo(value, 4)));
    }
  },
);

/** The sum of the forces that hold a sheet at its inlet, when the group "load" bears a pressure of 5. */
async function reaction(mesh: Mesh, load: Group, section: "SOLID" | "SHELL"): Promise<number[]> {
  await save("sheet.inp", { ...mesh, groups: [...mesh.groups, load] }, "inp");
  const deck = [
    "*INCLUDE, INPUT=sheet.inp\n*MATERIAL, NAME=M\n*ELASTIC\n1000., 0.",
    `*${section} SECTION, ELSET=Eall, MATERIAL=M\n1.`,
    `*STEP\n*STATIC\n*BOUNDARY\ninlet, 1, ${section === "SOLID" ? 2 : 6}\n*DLOAD\nload, P, 5.`,
    "*NODE PRINT, NSET=inlet, TOTALS=ONLY\nRF\n*END STEP\n",
  ];
  put("job.inp", deck.join("\n"));
  expect(run("ccx", "job")).not.toMatch(/ERROR/);
  return readFileSync(path("job.dat"), "utf8").trim().split(/\s+/).slice(-3).map(Number);
}

test.each(KINDS.slice(0, 4))(
  "in CalculiX, plane and shell $type elements of order $order bear their loads",
  async ({ type, order }) => {
    const plane = bar(type, order);
    const tip = groupWhere(plane, "load", (x) => x === 2);
    expect((await reaction(plane, tip, "SOLID"))[0]).toBeCloseTo(5, 4);

    const shell = moved(plane, (x, y) => [x, y, 1]);
    const outerHalf = groupWhere(
      shell,
      "load",
      () => true,
      ({ region }) => region === 2,
    );
    expect(Math.abs((await reaction(shell, outerHalf, "SHELL"))[2])).toBeCloseTo(5, 4);
  },
);

function prepareCase(name: string): void {
  const schemes = ["ddt", "grad", "div", "laplacian", "interpolation", "snGrad"].map((kind) => `${kind}Schemes {}`);
  const files = {
    controlDict: "deltaT 1; writeInterval 1; writePrecision 10;",
    fvSchemes: schemes.join(" "),
    fvSolution: "",
  };
  for (const [object, entries] of Object.entries(files)) {
    put(
      `${name}/system/${object}`,
      `FoamFile { version 2.0; format ascii; class dictionary; object ${object}; }\n${entries}\n`,
    );
  }
}

async function checkMesh(name: string, mesh: Mesh): Promise<string> {
  prepareCase(name);
  await save(name, mesh, "openfoam");
  return run("checkMesh", "-case", name);
}

/** The rows of checkMesh's tables start with a name and a count. */
function counts(log: string, names: readonly string[]): number[] {
  return names.map((name) => Number(new RegExp(`^ +${name} +(\\d+) `, "m").exec(log)?.[1]));
}

test("checkMesh finds the patches and zones of a mixed mesh with an unused point", async () => {
  const mesh = mixed();
  const points = Float64Array.of(9, 9, 9, ...mesh.points);
  const blocks = mesh.blocks.map((block) => ({ ...block, nodes: block.nodes.map((node) => node + 1) }));
  const groups = [
    ...mesh.groups,
    { ...groupWhere(mesh, "near front", (x, y) => x <= 1 && y === 0), type: "symmetryPlane" as const },
  ];
  const log = await checkMesh("named", { ...mesh, points, blocks, groups });
  expect(log).toContain("Mesh OK.");
  // Of the 24 boundary faces, y = 0 has a quad of each lower cube and two triangles of the upper.
  expect(counts(log, ["inlet", "front", "near_front", "defaultFaces"])).toEqual([1, 4, 1, 18]);
  expect(counts(log, ["seam", "steel", "brass"])).toEqual([1, 1, 14]);
  const boundary = readFileSync(path("named/constant/polyMesh/boundary"), "utf8");
  expect(boundary.match(/(?<=type +)\w+/g)).toEqual(["patch", "wall", "symmetryPlane", "wall"]);
});

test.each([
  [
    "hexes",
    warped(
      moved(grid("hex", 6), (x, y, z) => [x / 3, y / 4, z / 5]),
      0.12,
    ),
  ],
  ["tets", moved(warped(grid("tet", 3)), (x, y, z) => [x + 2 * y, y, z])],
  ["mixed", moved(warped(mixed()), (x, y, z) => [x + 1000, y, z])],
])("the report's non-orthogonality and skewness are checkMesh's: %s", async (type, mesh) => {
  const log = await checkMesh(type, mesh);
  const figure = (pattern: RegExp) => expect.closeTo(Number(pattern.exec(log)?.[1] ?? 0), 6);
  const { nonOrthogonality, skewness } = (await check(mesh)).quality;
  expect({ ...nonOrthogonality, skewness: skewness?.max }).toEqual({
    max: figure(/non-orthogonality Max: ([\d.]+)/),
    mean: figure(/non-orthogonality Max: .* average: ([\d.]+)/),
    severe: figure(/severely non-orthogonal.*: (\d+)/),
    skewness: figure(/Max skewness = ([\d.]+)/),
  });
});

test.each([
  ["ideasUnvToFoam", "unv"],
  ["gmshToFoam", "msh"],
  ["gmshToFoam", "msh22"],
])("%s takes the names from a file of the format %s", async (converter, format) => {
  const mesh = bar("hex");
  prepareCase(format);
  await save(`bar.${format}`, { ...mesh, groups: mesh.groups.slice(0, 2) }, format);
  run(converter, "-case", format, path(`bar.${format}`));
  const log = run("checkMesh", "-case", format);
  expect(log).toContain("Mesh OK.");
  expect(counts(log, ["inlet", "front", "steel", "brass"])).toEqual([1, 2, 1, 1]);
});
