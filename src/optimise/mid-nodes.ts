/** Second-order elements: a node on each edge, which on the boundary goes onto the geometry. */
import { extended, gather, indicesWhere } from "../../host/base/arrays.js";
import { EdgeTable } from "../../host/base/edge-table.js";
import { type Cells, cellCount, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import type { Task } from "../../host/base/task.js";
import { minus, norm, plus, type Vector, vectorAt } from "../../host/base/vectors.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import type { Solid } from "../geometry/solid.js";
import type { Attachment, Block, Mesh } from "../model/mesh.js";
import { invalidCells } from "../quality/positivity.js";

export interface Curved {
  readonly mesh: Mesh;
  /** The mesh's points in the solid's frame. */
  readonly points: Float64Array;
  /** Each face that was given, as its first vertex, the node after that, its second vertex, and so on. */
  readonly faces: Uint32Array;
}

/** A node goes no further than this share of its edge's length, which is the sag of an arc of 106°. */
const FURTHEST = 0.25;
/** In the local frame: a vertex this near a crease is on it, and a node that moves less than this is left in line. */
const ON_CREASE = 1e-5;
const STRAIGHT = 1e-12;
/** Elements must stay valid with their edges bent this much further, which keeps their Jacobians clear of zero. */
const MARGIN = 1.25;
/** The shares of its way that a node is left with, as it is pulled back. */
const PULLS = [1, 0.7, 0.45, 0.2, 0];

/** `plain` must be valid, of the first order, and without data. `faces` are those on the geometry, of `corners` vertices each. */
export async function withMidNodes(
  plain: Mesh,
  faces: Uint32Array,
  corners: number,
  solid: Solid,
  task: Task,
): Promise<Curved> {
  const first = plain.points.length / 3;
  const table = new EdgeTable(plain.blocks, first);
  const blocks = plain.blocks.map((block) => raised(block, table, first));
  await task.pause();
  const ringed = new Uint32Array(2 * faces.length).map((_, at) => {
    const [slot, next] = [at >> 1, (at >> 1) - ((at >> 1) % corners) + (((at >> 1) + 1) % corners)];
    return at % 2 === 0 ? faces[slot] : first + table.between(faces[slot], faces[next]);
  });

  const world = withMiddles(plain.points, table);
  const straight = solid.frame.toLocal(world);
  const attachment = plain.attachment && inherited(plain.attachment, table);
  const shifts = await shiftsToGeometry(straight, ringed, corners, solid, attachment, task);
  const pulled = await pullBack(straight, shifts, blocks, task);
  if (pulled.length > 0) {
    const place = solid.frame.placeText(vectorAt(straight, pulled[0]));
    const nodes = pulled.length === 1 ? "1 mid-side node stays" : `${pulled.length} mid-side nodes stay`;
    task.warn(`${nodes} short of the geometry so that no element inverts, as at ${place}: try a smaller --size`);
  }
  const points = straight.slice();
  for (const [node, shift] of shifts) {
    points.set(plus(vectorAt(straight, node), shift), 3 * node);
    world.set(solid.frame.toWorld(points.subarray(3 * node, 3 * node + 3)), 3 * node);
  }
  return { mesh: { ...plain, points: world, blocks, ...(attachment && { attachment }) }, points, faces: ringed };
}

function raised(block: Block, table: EdgeTable, first: number): Block {
  const { vertices, quadraticNodes, edges } = SHAPES[block.type];
  const nodes = new Uint32Array(quadraticNodes * cellCount(block));
  for (let from = 0, to = 0; from < block.nodes.length; from += vertices) {
    for (let vertex = 0; vertex < vertices; vertex++) nodes[to++] = block.nodes[from + vertex];
    for (const edge of edges)
      nodes[to++] = first + table.between(block.nodes[from + edge[0]], block.nodes[from + edge[1]]);
  }
  return { ...block, order: 2, nodes };
}

function withMiddles(vertices: Float64Array, { starts, ends, count }: EdgeTable): Float64Array {
  const points = extended(vertices, vertices.length + 3 * count);
  for (let vertex = 0; 3 * vertex < vertices.length; vertex++) {
    for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
      for (let axis = 0; axis < 3; axis++) {
        points[vertices.length + 3 * edge + axis] = (vertices[3 * vertex + axis] + vertices[3 * ends[edge] + axis]) / 2;
      }
    }
  }
  return points;
}

/** New nodes start in the volume; those of the boundary are attached as they are placed. */
function inherited({ dimension, entity }: Attachment, { count }: EdgeTable): Attachment {
  const total = dimension.length + count;
  return {
    dimension: extended(dimension, total).fill(3, dimension.length),
    entity: extended(entity, total).fill(-1, entity.length),
  };
}

/** By node. An edge whose ends were let off the geometry keeps their distance from it. */
async function shiftsToGeometry(
  points: Float64Array,
  faces: Uint32Array,
  corners: number,
  solid: Solid,
  attachment: Attachment | undefined,
  task: Task,
): Promise<Map<number, Vector>> {
  const nodes = Uint32Array.from(new Set(faces));
  const rowOf = new Map(Array.from(nodes, (node, row) => [node, row]));
  const { feet, patches } = await feetOf(gather(points, 3, nodes), solid, task);
  const offset = (node: number) => minus(vectorAt(feet, rowOf.get(node) ?? 0), vectorAt(points, node));
  const onCrease = creaseFinder(solid);
  const shifts = new Map<number, Vector>();
  const done = new Set<number>();
  await task.inBatches(faces.length / 2, 1 << 14, (from, to) => {
    for (let slot = 2 * from + 1; slot < 2 * to; slot += 2) {
      const [one, node, other] = [
        faces[slot - 1],
        faces[slot],
        faces[(slot + 1) % (2 * corners) ? slot + 1 : slot + 1 - 2 * corners],
      ];
      if (done.has(node)) continue;
      done.add(node);
      const [start, middle, end] = [one, node, other].map((each) => vectorAt(points, each));
      const reach = FURTHEST * norm(minus(end, start));
      const foot = onCrease(start, ON_CREASE) && onCrease(end, ON_CREASE) && onCrease(middle, reach);
      const shift = foot ? minus(foot, middle) : plus(offset(node), plus(offset(one), offset(other)), -0.5);
      const length = norm(shift);
      if (length > STRAIGHT) shifts.set(node, plus([0, 0, 0], shift, Math.min(1, reach / length)));
      if (!attachment) continue;
      const curve = [one, other].find((each) => attachment.dimension[each] === 1);
      attachment.dimension[node] = foot ? 1 : 2;
      attachment.entity[node] = foot
        ? curve === undefined
          ? -1
          : attachment.entity[curve]
        : patches[rowOf.get(node) ?? 0];
    }
  });
  return shifts;
}

/** The closest points of the geometry, and their patches. */
async function feetOf(places: Float64Array, { bvh, patches: patchOf, settle }: Solid, task: Task) {
  const closest = new ClosestPoint(bvh);
  const [feet, patches] = [new Float64Array(places.length), new Uint32Array(places.length / 3)];
  await task.inBatches(patches.length, 1 << 13, (from, to) => {
    for (let at = from; at < to; at++) {
      closest.findAnywhere(...vectorAt(places, at));
      feet.set([closest.x, closest.y, closest.z], 3 * at);
      patches[at] = patchOf[bvh.source[closest.triangle]];
    }
  });
  return { feet: settle ? await settle(feet) : feet, patches };
}

function creaseFinder({ features }: Solid): (point: Vector, reach: number) => Vector | undefined {
  const closest = features && new ClosestPoint(features.forest);
  return (point, reach) =>
    closest?.find(...point, reach, features?.creaseRoot) ? [closest.x, closest.y, closest.z] : undefined;
}

/** Shortens the shifts in elements that would invert. With none at all an element is valid, so this ends. Gives those nodes. */
async function pullBack(
  straight: Float64Array,
  shifts: Map<number, Vector>,
  blocks: readonly Cells[],
  task: Task,
): Promise<number[]> {
  const points = straight.slice();
  const pulls = new Map<number, number>();
  for (const margin of [MARGIN, 1]) {
    for (let moved = [...shifts.keys()]; moved.length > 0; ) {
      const isMoved = new Uint8Array(points.length / 3);
      for (const node of moved) {
        points.set(
          plus(vectorAt(straight, node), shifts.get(node) ?? [0, 0, 0], margin * PULLS[pulls.get(node) ?? 0]),
          3 * node,
        );
        isMoved[node] = 1;
      }
      const culprits = new Set(blocks.flatMap((block) => [...nodesOfInvalid(points, block, isMoved)]));
      moved = [...culprits].filter((node) => shifts.has(node) && (pulls.get(node) ?? 0) < PULLS.length - 1);
      for (const node of moved) pulls.set(node, (pulls.get(node) ?? 0) + 1);
      await task.pause();
    }
  }
  const noticeable = [...pulls.keys()].filter((node) => norm(shifts.get(node) ?? [0, 0, 0]) > ON_CREASE);
  for (const [node, pull] of pulls) shifts.set(node, plus([0, 0, 0], shifts.get(node) ?? [0, 0, 0], PULLS[pull]));
  return noticeable;
}

function nodesOfInvalid(points: Float64Array, block: Cells, isMoved: Uint8Array): Uint32Array {
  const width = nodesPerCell(block);
  const isTouched = (cell: number) => {
    for (let at = width * cell; at < width * (cell + 1); at++) if (isMoved[block.nodes[at]]) return true;
    return false;
  };
  const nodes = gather(block.nodes, width, indicesWhere(cellCount(block), isTouched));
  return gather(nodes, width, invalidCells(points, { ...block, nodes }));
}
