import { gather, indicesWhere } from "../../host/base/arrays.js";
import { compactAll } from "../../host/base/compact.js";
import { MeshwrightError } from "../../host/base/errors.js";
import { MAX_ELEMENTS } from "../../host/base/limits.js";
import { cellCount, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { isOnEarth } from "../model/earth.js";
import type { Block, DataArray, Group, Mesh } from "../model/mesh.js";
import { firstElements, isPlanar } from "../model/runs.js";

/** One for all points, or one a point. */
export type Elevation = number | ArrayLike<number>;

export interface Extrusion {
  /** By default 0. */
  readonly bottom?: Elevation;
  readonly top: Elevation;
  /** Their number; or where each ends, as rising shares of the height, the last of which is 1. */
  readonly layers: number | readonly number[];
}

/** For a flat element: the solid over it, that solid's side over each of its edges, and the sides below and above. */
const SWEPT = {
  tri: { type: "wedge", walls: [2, 3, 4], ends: [0, 1] },
  quad: { type: "hex", walls: [2, 1, 3, 0], ends: [4, 5] },
} as const;

/**
 * Layers of hexes and wedges over anticlockwise elements in the plane z = 0, or on the Earth, where elevations
 * count outwards. Points and elements go level by level. Groups of edges become walls, and "bottom" and "top" are added.
 */
export function extruded(mesh: Mesh, { bottom = 0, top, layers }: Extrusion): Mesh {
  const isRadial = !isPlanar(mesh);
  if (mesh.blocks.some(({ type }) => !(type in SWEPT)) || (isRadial && !isOnEarth(mesh.points))) {
    throw new MeshwrightError("bad-option", "only triangles and quads in the plane z = 0 can be extruded.");
  }
  const first = firstElements(mesh.blocks);
  const layerCount = typeof layers === "number" ? layers : layers.length;
  const total = layerCount * first[mesh.blocks.length];
  if (total > MAX_ELEMENTS) {
    const cause = `${layerCount} layers would give ${total.toLocaleString("en-US")} elements`;
    throw new MeshwrightError(
      "limit",
      `${cause}; the limit is ${MAX_ELEMENTS / 1e6} million. Ask for fewer, or a larger size.`,
    );
  }
  const { order } = mesh.blocks[0];
  const bounds =
    typeof layers === "number" ? Array.from({ length: layers + 1 }, (_, level) => level / layers) : [0, ...layers];
  const shares = bounds.flatMap((share, at) => (order === 2 && at > 0 ? [(bounds[at - 1] + share) / 2, share] : share));
  const count = mesh.points.length / 3;
  const points = new Float64Array(3 * count * shares.length);
  for (let point = 0; point < count; point++) {
    const [low, high] = [bottom, top].map((each) => (typeof each === "number" ? each : each[point]));
    const [x, y, z] = mesh.points.subarray(3 * point, 3 * point + 3);
    if (!(high > low && Number.isFinite(high - low))) {
      const place = [x, y, ...(isRadial ? [z] : [])].map((value) => Number(value.toPrecision(7))).join(", ");
      throw new MeshwrightError(
        "bad-option",
        `the top, ${high}, is not above the bottom, ${low}, at (${place}). Keep them apart.`,
      );
    }
    for (const [level, share] of shares.entries()) {
      const height = share === 1 ? high : low + share * (high - low);
      const growth = isRadial ? 1 + height / Math.hypot(x, y, z) : 1;
      points.set([growth * x, growth * y, isRadial ? growth * z : height], 3 * (level * count + point));
    }
  }

  const blocks = mesh.blocks.map((block) => stacked(block, count, layerCount));
  // Half way through a layer, only the vertices have nodes.
  const used =
    order === 2
      ? compactAll(
          blocks.map(({ nodes }) => nodes),
          count * shares.length,
        )
      : indicesWhere(count * shares.length, () => true);
  const pointSources = used.map((point) => point % count);
  const cellSources = new Uint32Array(total);
  for (const [index, block] of mesh.blocks.entries()) {
    const cells = cellCount(block);
    for (let at = 0; at < layerCount * cells; at++)
      cellSources[layerCount * first[index] + at] = first[index] + (at % cells);
  }
  const copied = (rows: Uint32Array) => (array: DataArray) => ({
    ...array,
    values: gather(array.values, array.components, rows),
  });
  return {
    points: order === 2 ? gather(points, 3, used) : points,
    blocks,
    regionNames: mesh.regionNames,
    groups: [...mesh.groups.map((group) => walls(group, mesh.blocks, layerCount)), ...ends(mesh, layerCount)],
    pointData: mesh.pointData.map(copied(pointSources)),
    cellData: mesh.cellData.map(copied(cellSources)),
  };
}

const sweptOf = ({ type }: Block) => SWEPT[type as keyof typeof SWEPT];

function stacked(block: Block, pointCount: number, layers: number): Block {
  const { order, nodes: flat } = block;
  const [corners, width] = [SHAPES[block.type].vertices, nodesPerCell(block)];
  // Each run of a solid's nodes: the first of the flat element's that it is over, and its level in the layer.
  const runs = [
    [0, 0],
    [0, order],
    ...(order === 2
      ? [
          [corners, 0],
          [corners, 2],
          [0, 1],
        ]
      : []),
  ];
  const nodes = new Uint32Array(layers * cellCount(block) * runs.length * corners);
  for (let layer = 0, to = 0; layer < layers; layer++) {
    for (let from = 0; from < flat.length; from += width) {
      for (const [first, level] of runs) {
        for (let k = 0; k < corners; k++) nodes[to++] = flat[from + first + k] + (order * layer + level) * pointCount;
      }
    }
  }
  return { ...block, type: sweptOf(block).type, nodes };
}

function walls(group: Group, blocks: readonly Block[], layers: number): Group {
  const sides = new Uint32Array(layers * group.sides.length);
  for (let at = 0; at < sides.length; at += 3) {
    const [layer, from] = [Math.floor(at / group.sides.length), at % group.sides.length];
    const [index, element, edge] = group.sides.subarray(from, from + 3);
    sides.set([index, element + layer * cellCount(blocks[index]), sweptOf(blocks[index]).walls[edge]], at);
  }
  return { ...group, sides };
}

/** Edges of a drawing are often named "bottom" and "top" already; the ends are then "zmin" and "zmax". */
function ends({ blocks, groups }: Mesh, layers: number): Group[] {
  const isTaken = groups.some(({ name }) => /^(bottom|top)$/i.test(name));
  const first = firstElements(blocks);
  return (isTaken ? ["zmin", "zmax"] : ["bottom", "top"]).map((name, end) => {
    const sides = new Uint32Array(3 * first[blocks.length]);
    for (const [index, block] of blocks.entries()) {
      const cells = cellCount(block);
      for (let cell = 0; cell < cells; cell++) {
        sides.set([index, cell + end * (layers - 1) * cells, sweptOf(block).ends[end]], 3 * (first[index] + cell));
      }
    }
    return { name, sides };
  });
}
