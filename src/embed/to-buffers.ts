import { nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import type { Mesh } from "../model/mesh.js";
import { refuseOption } from "../options.js";
import { linesOf, normalsOf, positionsOf } from "./attributes.js";
import { shownElements, visibleFaces } from "./faces.js";
import { rimsOf } from "./rims.js";
import { isSolid, topologyOf } from "./topology.js";

export interface BufferOptions {
  /** a, b, c and d: only the elements whose centre has ax + by + cz + d ≥ 0 are shown, and they are shown whole. */
  readonly plane?: ArrayLike<number>;
  /** Only the elements that pass are shown. They are counted through all blocks in turn, as in `cellData`. */
  readonly only?: (element: number) => boolean;
  /** x, y and z to take from each position before it is rounded to f32, for a mesh that is far from the origin. */
  readonly origin?: ArrayLike<number>;
}

/** Faces share no vertices, so each can have its own colour. */
export interface MeshBuffers {
  /** x, y, z of each vertex. */
  readonly positions: Float32Array<ArrayBuffer>;
  /** x, y, z of each vertex: the unit normal of its face. */
  readonly normals: Float32Array<ArrayBuffer>;
  /** Three vertices a triangle, anticlockwise seen from outside. */
  readonly triangles: Uint32Array<ArrayBuffer>;
  /** Two vertices a line: the edges of the faces, each once. */
  readonly lines: Uint32Array<ArrayBuffer>;
  /** One a vertex: its point in the mesh. */
  readonly pointOf: Uint32Array<ArrayBuffer>;
  /** One a triangle: its element, counted through all blocks in turn. */
  readonly elementOf: Uint32Array<ArrayBuffer>;
  /** One a triangle: the index in `mesh.groups` of the last group that it is in, or -1. */
  readonly groupOf: Int32Array<ArrayBuffer>;
}

/**
 * The faces that can be seen of a mesh, or of a cut of it, ready to draw. The first call on a mesh object finds which
 * elements are neighbours, and later calls reuse that: points may move in between, but blocks and groups must stay.
 */
export function toBuffers(mesh: Mesh, { plane, only, origin = [0, 0, 0] }: BufferOptions = {}): MeshBuffers {
  if (plane !== undefined) checkNumbers("plane", plane, 4);
  checkNumbers("origin", origin, 3);
  if (only !== undefined && typeof only !== "function") refuseOption("only must be a function of an element's number.");
  const topology = topologyOf(mesh);
  const faces = visibleFaces(mesh, topology, shownElements(mesh, topology, plane, only));
  const rims = mesh.blocks.map(rimsOf);

  let [vertexCount, faceCount] = [0, 0];
  for (const [block, pairs] of faces.entries()) {
    faceCount += pairs.length / 2;
    for (let at = 1; at < pairs.length; at += 2) vertexCount += rims[block][pairs[at]].nodes.length;
  }
  const triangleCount = vertexCount - 2 * faceCount;
  const pointOf = new Uint32Array(vertexCount);
  const triangles = new Uint32Array(3 * triangleCount);
  const elementOf = new Uint32Array(triangleCount);
  const groupOf = new Int32Array(triangleCount);
  const starts = new Uint32Array(faceCount + 1);

  let [face, vertex, triangle] = [0, 0, 0];
  for (const [index, block] of mesh.blocks.entries()) {
    const pairs = faces[index];
    const stride = nodesPerCell(block);
    const width = SHAPES[block.type].sides.length;
    for (let at = 0; at < pairs.length; at += 2) {
      const rim = rims[index][pairs[at + 1]];
      const element = topology.firstElement[index] + pairs[at];
      const group = isSolid(block)
        ? topology.sideGroups.get(topology.firstSide[index] + width * pairs[at] + pairs[at + 1])
        : topology.elementGroups.get(element);
      for (let corner = 0; corner < rim.triangles.length; corner += 3, triangle++) {
        for (let k = 0; k < 3; k++) triangles[3 * triangle + k] = vertex + rim.triangles[corner + k];
        elementOf[triangle] = element;
        groupOf[triangle] = group ?? -1;
      }
      for (const node of rim.nodes) pointOf[vertex++] = block.nodes[stride * pairs[at] + node];
      starts[++face] = vertex;
    }
  }

  return {
    positions: positionsOf(mesh.points, pointOf, origin),
    normals: normalsOf(mesh.points, pointOf, starts),
    triangles,
    lines: linesOf(mesh.points.length / 3, pointOf, starts),
    pointOf,
    elementOf,
    groupOf,
  };
}

function checkNumbers(name: string, values: ArrayLike<number>, length: number): void {
  if (values?.length === length && Array.from(values).every(Number.isFinite)) return;
  refuseOption(`the ${name} takes ${length} finite numbers, not ${values}.`);
}
