/** What follows from the vertices of faces. Vertex v is at point `pointOf[v]`, and face f starts at vertex `starts[f]`. */

/** The hub of a huge fan is not searched to its end. At worst, a line is drawn twice. */
const LONGEST_CHAIN = 256;

export function positionsOf(
  points: Float64Array,
  pointOf: Uint32Array,
  origin: ArrayLike<number>,
): Float32Array<ArrayBuffer> {
  const positions = new Float32Array(3 * pointOf.length);
  for (let axis = 0; axis < 3; axis++) {
    const shift = origin[axis];
    for (let vertex = 0; vertex < pointOf.length; vertex++) {
      positions[3 * vertex + axis] = points[3 * pointOf[vertex] + axis] - shift;
    }
  }
  return positions;
}

/** The sum of the areas of a fan, which is the same from whichever vertex it starts. */
export function normalsOf(points: Float64Array, pointOf: Uint32Array, starts: Uint32Array): Float32Array<ArrayBuffer> {
  const normals = new Float32Array(3 * pointOf.length);
  const sum = new Float64Array(3);
  for (let face = 0; face + 1 < starts.length; face++) {
    const hub = 3 * pointOf[starts[face]];
    sum.fill(0);
    for (let vertex = starts[face] + 2; vertex < starts[face + 1]; vertex++) {
      const from = 3 * pointOf[vertex - 1];
      const to = 3 * pointOf[vertex];
      for (let axis = 0; axis < 3; axis++) {
        const u = (axis + 1) % 3;
        const v = (axis + 2) % 3;
        sum[axis] += (points[from + u] - points[hub + u]) * (points[to + v] - points[hub + v]);
        sum[axis] -= (points[from + v] - points[hub + v]) * (points[to + u] - points[hub + u]);
      }
    }
    const length = Math.sqrt(sum[0] ** 2 + sum[1] ** 2 + sum[2] ** 2) || 1;
    for (let at = 3 * starts[face]; at < 3 * starts[face + 1]; at++) normals[at] = sum[at % 3] / length;
  }
  return normals;
}

/** The lines at each point are chained, under the lesser of their two, so that a second copy is found at once. */
export function linesOf(pointCount: number, pointOf: Uint32Array, starts: Uint32Array): Uint32Array<ArrayBuffer> {
  const lines = new Uint32Array(2 * pointOf.length);
  const latest = new Int32Array(pointCount).fill(-1);
  const earlier = new Int32Array(pointOf.length);
  const farEnds = new Uint32Array(pointOf.length);
  let count = 0;
  for (let face = 0; face + 1 < starts.length; face++) {
    for (let from = starts[face + 1] - 1, to = starts[face]; to < starts[face + 1]; from = to++) {
      const near = Math.min(pointOf[from], pointOf[to]);
      const far = Math.max(pointOf[from], pointOf[to]);
      let line = latest[near];
      for (let steps = 0; line >= 0 && farEnds[line] !== far; steps++)
        line = steps < LONGEST_CHAIN ? earlier[line] : -1;
      if (line >= 0) continue;
      lines[2 * count] = from;
      lines[2 * count + 1] = to;
      farEnds[count] = far;
      earlier[count] = latest[near];
      latest[near] = count++;
    }
  }
  return lines.slice(0, 2 * count);
}
