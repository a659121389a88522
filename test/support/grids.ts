import type { ElementType } from "../../host/base/shapes.js";
import { bareMesh, type Mesh } from "../../src/model/mesh.js";

/** How a unit cube (or its bottom square) is split, by VTK's hex corners; 8 is the cube's centre. */
const SPLITS: Record<ElementType, string> = {
  hex: "01234567",
  wedge: "012456 023467",
  pyramid: "01238 47658 04518 15628 26738 37408",
  tet: "0126 0236 0376 0746 0456 0516",
  quad: "0123",
  tri: "012 023",
};

/** A box of nx × ny × nz unit cubes, each split into elements of one type. Surface types ignore `nz`. */
export function grid(type: ElementType, nx: number, ny = nx, nz = nx): Mesh {
  const flat = type === "tri" || type === "quad";
  const split = [...SPLITS[type].replaceAll(" ", "")].map(Number);
  const points: number[] = [];
  for (let k = 0; k <= (flat ? 0 : nz); k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) points.push(i, j, k);
    }
  }
  const nodes: number[] = [];
  const row = nx + 1;
  const layer = row * (ny + 1);
  const offsets = [0, 1, row + 1, row, layer, layer + 1, layer + row + 1, layer + row];
  for (let k = 0; k < (flat ? 1 : nz); k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const centre = points.length / 3;
        if (type === "pyramid") points.push(i + 0.5, j + 0.5, k + 0.5);
        for (const corner of split) nodes.push(corner === 8 ? centre : k * layer + j * row + i + offsets[corner]);
      }
    }
  }
  return bareMesh(Float64Array.from(points), [{ type, order: 1, region: 1, nodes: Uint32Array.from(nodes) }]);
}
