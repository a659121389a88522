/** Edge 3t + k of a list of triangles runs from corner k of triangle t to the next corner. */

export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previousEdge(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}
