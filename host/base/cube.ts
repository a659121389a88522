/** The unit cube, numbered as a VTK hex. */
import { SHAPES } from "./shapes.js";

/** Turns a vertex's number into its bits x + 2y + 4z, and back. */
export const VERTEX_BITS: readonly number[] = [0, 1, 3, 2, 4, 5, 7, 6];

/** 0 or 1. */
export function vertexOffset(vertex: number, axis: number): number {
  return (VERTEX_BITS[vertex] >> axis) & 1;
}

/** The vertex at the other end of the edge along `axis`. */
export function across(vertex: number, axis: number): number {
  return VERTEX_BITS[VERTEX_BITS[vertex] ^ (1 << axis)];
}

/** The four vertices of each face. Face 2a is the low one on axis a. */
export const CUBE_FACES = SHAPES.hex.sides;

/** The two vertices of each edge. */
export const CUBE_EDGES: readonly (readonly number[])[] = [0, 1, 2].flatMap((axis) =>
  CUBE_FACES[2 * axis].map((vertex) => [vertex, across(vertex, axis)]),
);
