import { least } from "../../host/base/arrays.js";
import { type ElementType, SHAPES } from "../../host/base/shapes.js";
import type { Job } from "../../host/gpu/job.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { SHAPE_PADDING } from "../../host/kernels/sweeps.js";
import { FIXED, KIND_TYPES, SLIDES, UNUSED, Workpiece } from "../../host/kernels/workpiece.js";
import { type Bvh, buildBvh } from "../../host/trees/bvh.js";
import type { Mesh } from "../../src/model/mesh.js";
import { grid, joined, moved } from "./grids.js";
import { seededRandom } from "./numbers.js";
import { sphere } from "./shapes.js";

type Freedom = (x: number, y: number, z: number) => number;

/** Surface elements face +z. Only a mesh of hexes alone goes without traits. */
export function workpiece(mesh: Mesh, freedomAt: Freedom = () => 0, surface?: Bvh): Workpiece {
  const count = mesh.points.length / 3;
  const cells: number[] = [];
  const traits: number[] = [];
  for (const { type, nodes } of mesh.blocks) {
    const { vertices, dimension } = SHAPES[type];
    for (let at = 0; at < nodes.length; at += vertices) {
      cells.push(...nodes.subarray(at, at + vertices), ...Array(8 - vertices).fill(UNUSED));
      if (dimension === 2) cells[cells.length - 1] = count;
      traits.push(KIND_TYPES.indexOf(type), 1);
    }
  }
  const points = Float64Array.from([...mesh.points, 0, 0, 1]);
  const freedom = Uint8Array.from({ length: count + 1 }, (_, node) =>
    node === count ? FIXED : freedomAt(points[3 * node], points[3 * node + 1], points[3 * node + 2]),
  );
  const mixed = mesh.blocks.some(({ type }) => type !== "hex");
  const parts = { points, cells: Uint32Array.from(cells), freedom, surface };
  return new Workpiece({ ...parts, traits: mixed ? Float32Array.from(traits) : undefined });
}

export const BLOCKS = [...KIND_TYPES, "mixed"] as const;

/** A block of 4 unit cubes each way. Its boundary is fixed, and the other nodes are moved at random by up to `noise`. */
export function shakenBlock(type: ElementType | "mixed", noise: number): Workpiece {
  const piece = workpiece(type === "mixed" ? mixedBlock() : grid(type, 4), (x, y, z) => {
    const flat = type === "tri" || type === "quad";
    if ((flat ? [x, y] : [x, y, z]).some((value) => value % 4 === 0)) return FIXED;
    return flat ? 4 : 0;
  });
  const random = seededRandom();
  for (let at = 0; at < piece.points.length; at++) {
    if (!(piece.freedom[Math.floor(at / 3)] & (1 << (at % 3)))) piece.points[at] += noise * (2 * random() - 1);
  }
  return piece;
}

/** Layers of pyramids, hexes, wedges and tets, which share their nodes. */
function mixedBlock(): Mesh {
  const types = ["pyramid", "hex", "wedge", "tet"] as const;
  return joined(types.map((type, layer) => moved(grid(type, 4, 4, 1), (x, y, z) => [x, y, z + layer])));
}

/** A cube blown up to the unit ball, which flattens the elements at its edges. Its boundary slides. */
export function slidingBall(type: ElementType): Workpiece {
  const ball = moved(grid(type, 4), (...place) => {
    const offset = place.map((value) => value / 2 - 1);
    const scale = Math.max(...offset.map(Math.abs)) / (Math.hypot(...offset) || 1);
    return offset.map((value) => value * scale);
  });
  const { points, triangles } = sphere(1, [0, 0, 0], 32);
  return workpiece(ball, (x, y, z) => (Math.hypot(x, y, z) > 0.999 ? SLIDES : 0), buildBvh(points, triangles));
}

export function allNodes({ freedom }: Workpiece): Uint32Array {
  return Uint32Array.from(freedom.keys());
}

/** Measures every cell afresh. */
export async function worstCell(piece: Workpiece, job: Job): Promise<number> {
  await measureCells(piece, SHAPE_PADDING, job);
  return least(piece.quality);
}
