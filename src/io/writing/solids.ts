import { cellCount, SHAPES } from "../../../host/base/shapes.js";
import type { Mesh } from "../../model/mesh.js";
import { dimensionOf } from "../../model/runs.js";
import type { Notes } from "../notes.js";

/** For formats with elements of one dimension: the points, blocks and names, without surface elements beside solids. */
export function highestOnly(mesh: Mesh, notes: Notes): Mesh {
  const dimension = dimensionOf(mesh);
  const isKept = mesh.blocks.map(({ type }) => SHAPES[type].dimension === dimension);
  const count = mesh.blocks.reduce((sum, block, index) => sum + (isKept[index] ? 0 : cellCount(block)), 0);
  if (count === 0) return mesh;
  notes.omitted(`the ${count} surface elements beside the solids are left out`);
  return {
    points: mesh.points,
    blocks: mesh.blocks.map((block, index) => (isKept[index] ? block : { ...block, nodes: new Uint32Array() })),
    regionNames: mesh.regionNames,
    groups: mesh.groups.map((group) => {
      const { sides } = group;
      return { ...group, sides: sides.filter((_, at) => isKept[sides[at - (at % 3)]]) };
    }),
    pointData: [],
    cellData: [],
  };
}
