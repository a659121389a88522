import { type ElementType, SHAPES } from "../../host/base/shapes.js";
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

/** The edges that VTK's quadratic cells put their mid-side nodes on, in order. */
const MID_SIDES: Record<ElementType, string> = {
  tri: "01 12 20",
  quad: "01 12 23 30",
  tet: "01 12 20 03 13 23",
  pyramid: "01 12 23 30 04 14 24 34",
  wedge: "01 12 20 34 45 53 03 14 25",
  hex: "01 12 23 30 45 56 67 74 04 15 26 37",
};

/** A linear mesh with a node added in the middle of each edge. */
export function quadratic(mesh: Mesh): Mesh {
  const points = [...mesh.points];
  const middles = new Map<string, number>();
  function middle(a: number, b: number): number {
    const key = [a, b].sort().join();
    const index = middles.get(key) ?? points.length / 3;
    if (!middles.has(key)) points.push(...[0, 1, 2].map((axis) => (points[3 * a + axis] + points[3 * b + axis]) / 2));
    middles.set(key, index);
    return index;
  }
  const blocks = mesh.blocks.map((block) => {
    const width = SHAPES[block.type].vertices;
    const edges = MID_SIDES[block.type].split(" ").map((edge) => [...edge].map(Number));
    const nodes: number[] = [];
    for (let at = 0; at < block.nodes.length; at += width) {
      const vertices = block.nodes.subarray(at, at + width);
      nodes.push(...vertices, ...edges.map(([a, b]) => middle(vertices[a], vertices[b])));
    }
    return { ...block, order: 2 as const, nodes: Uint32Array.from(nodes) };
  });
  return bareMesh(Float64Array.from(points), blocks);
}

/** One element on points such as "0 0 0, 1 0 0, 0 1 0". */
export function single(type: ElementType, points: string): Mesh {
  const coordinates = Float64Array.from(points.split(/,? /), Number);
  const nodes = Uint32Array.from({ length: coordinates.length / 3 }, (_, node) => node);
  return bareMesh(coordinates, [{ type, order: 1, region: 1, nodes }]);
}

export function moved(mesh: Mesh, place: (x: number, y: number, z: number) => number[]): Mesh {
  const points = mesh.points.slice();
  for (let at = 0; at < points.length; at += 3) points.set(place(points[at], points[at + 1], points[at + 2]), at);
  return { ...mesh, points };
}

/** The blocks of several meshes, with points at one place merged unless `merge` is false. */
export function joined(meshes: readonly Mesh[], merge = true): Mesh {
  const points: number[] = [];
  const known = new Map<string, number>();
  const blocks = meshes.flatMap((mesh) => {
    if (!merge) known.clear();
    function indexOf(node: number): number {
      const place = mesh.points.subarray(3 * node, 3 * node + 3);
      if (!known.has(place.join())) known.set(place.join(), points.push(...place) / 3 - 1);
      return known.get(place.join()) as number;
    }
    return mesh.blocks.map((block) => ({ ...block, nodes: block.nodes.map(indexOf) }));
  });
  return bareMesh(Float64Array.from(points), blocks);
}
