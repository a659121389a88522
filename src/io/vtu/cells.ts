import { bucketsOf } from "../../../host/base/arrays.js";
import { MeshwrightError } from "../../../host/base/errors.js";
import { type ElementType, SHAPES } from "../../../host/base/shapes.js";
import type { Block } from "../../model/mesh.js";
import { CELL_TYPES } from "./conventions.js";
import type { Values } from "./values.js";

/** The cells as the file lists them. */
export interface CellArrays {
  readonly connectivity: Values;
  /** Where each cell's nodes end. */
  readonly offsets: Values;
  readonly types: Values;
  readonly regions: Values | undefined;
}

interface Kind {
  readonly type: ElementType;
  readonly order: 1 | 2;
  /** Which of the cell's nodes each of the element's is. */
  readonly nodes: readonly number[];
}

const upTo = (length: number) => Array.from({ length }, (_, index) => index);

const KINDS = new Map<number, Kind>([
  // Pixels and voxels are numbered along the axes.
  [8, { type: "quad", order: 1, nodes: [0, 1, 3, 2] }],
  [11, { type: "hex", order: 1, nodes: [0, 1, 3, 2, 4, 5, 7, 6] }],
]);
for (const type of Object.keys(CELL_TYPES) as ElementType[]) {
  KINDS.set(CELL_TYPES[type][0], { type, order: 1, nodes: upTo(SHAPES[type].vertices) });
  KINDS.set(CELL_TYPES[type][1], { type, order: 2, nodes: upTo(SHAPES[type].quadraticNodes) });
}
const POLYGON = 7;
const POLYGON_TYPES = new Map([3, 4].map((length) => [length, CELL_TYPES[length === 3 ? "tri" : "quad"][0]]));
/** Empty cells, vertices and lines, which many tools list beside the elements. */
const SKIPPED = new Set([0, 1, 2, 3, 4, 21, 35, 68]);
const NO_BLOCK = 2 ** 32 - 1;

/** Sorts cells into a block for each type and region, in order of appearance. `cells` has each element's row. */
export function toBlocks(
  arrays: CellArrays,
  pointCount: number,
  name: string,
): { blocks: Block[]; cells: Uint32Array } {
  const { connectivity, offsets, types, regions } = arrays;
  const fail = (cell: number, complaint: string): never => {
    throw new MeshwrightError("bad-input", `${name}: cell ${cell} ${complaint}. Export the mesh again.`);
  };

  const heads: { kind: Kind; region: number }[] = [];
  const known = new Map<number, number>();
  const blockOf = new Uint32Array(types.length).fill(NO_BLOCK);
  for (let cell = 0; cell < types.length; cell++) {
    if (SKIPPED.has(types[cell])) continue;
    const length = offsets[cell] - (cell > 0 ? offsets[cell - 1] : 0);
    const code = types[cell] === POLYGON ? (POLYGON_TYPES.get(length) ?? POLYGON) : types[cell];
    const kind = KINDS.get(code) ?? unsupported(name, cell, code);
    if (length !== kind.nodes.length) fail(cell, `has ${length} nodes, but its type ${code} has ${kind.nodes.length}`);
    const region = regions ? regions[cell] : 1;
    const key = 256 * region + code;
    if (!known.has(key)) known.set(key, heads.push({ kind, region }) - 1);
    blockOf[cell] = known.get(key) as number;
  }

  const { starts, items: cells } = bucketsOf(blockOf, heads.length);
  const blocks = heads.map(({ kind: { type, order, nodes: places }, region }, block): Block => {
    const nodes = new Uint32Array(places.length * (starts[block + 1] - starts[block]));
    for (let at = starts[block], to = 0; to < nodes.length; at++) {
      const first = offsets[cells[at]] - places.length;
      for (let k = 0; k < places.length; k++) {
        const node = connectivity[first + places[k]];
        if (node !== node >>> 0 || node >= pointCount) {
          fail(cells[at], `names the point ${node}, but the points are 0 to ${pointCount - 1}`);
        }
        nodes[to++] = node;
      }
    }
    return { type, order, region, nodes };
  });
  return { blocks, cells };
}

function unsupported(name: string, cell: number, code: number): never {
  const remedy = `Export elements of first or second order, without face or centre nodes: ${Object.keys(SHAPES).join(", ")}`;
  throw new MeshwrightError(
    "unsupported",
    `${name}: cell ${cell} has the VTK type ${code}, which is not read. ${remedy}.`,
  );
}
