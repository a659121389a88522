/** Closed triangle surfaces, welded and facing outwards. */

export interface Triangles {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
}

type Vector = readonly [number, number, number];

/** A box from `low` to `high`, with each face in `divisions` × `divisions` squares. */
export function box(low: Vector = [0, 0, 0], high: Vector = [1, 1, 1], divisions = 1): Triangles {
  return mappedCube(divisions, (unit) => unit.map((t, axis) => low[axis] * (1 - t) + high[axis] * t));
}

/** A sphere of 12 × divisions² triangles. At the default, its volume is 0.4% short of 4/3 π r³. */
export function sphere(radius = 1, centre: Vector = [0, 0, 0], divisions = 16): Triangles {
  return mappedCube(divisions, (unit) => {
    const direction = unit.map((t) => Math.tan(((2 * t - 1) * Math.PI) / 4));
    const length = Math.hypot(...direction);
    return direction.map((d, axis) => centre[axis] + (radius * d) / length);
  });
}

/** A torus about the z axis. At the default, its volume is 0.7% short of 2 π² major minor². */
export function torus(major = 1, minor = 0.4, around = 72, across = 36): Triangles {
  const points: number[] = [];
  const triangles: number[] = [];
  const index = (i: number, j: number) => (i % around) * across + (j % across);
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const u = (2 * Math.PI * i) / around;
      const v = (2 * Math.PI * j) / across;
      const radius = major + minor * Math.cos(v);
      points.push(radius * Math.cos(u), radius * Math.sin(u), minor * Math.sin(v));
      triangles.push(index(i, j), index(i + 1, j), index(i + 1, j + 1));
      triangles.push(index(i, j), index(i + 1, j + 1), index(i, j + 1));
    }
  }
  return { points: Float64Array.from(points), triangles: Uint32Array.from(triangles) };
}

/** The exact volume inside the triangles, by the divergence theorem. */
export function enclosedVolume({ points, triangles }: Triangles): number {
  const corner = (k: number) => [0, 1, 2].map((axis) => points[3 * triangles[k] + axis] - points[axis]);
  let sum = 0;
  for (let k = 0; k < triangles.length; k += 3) {
    const [a, b, c] = [corner(k), corner(k + 1), corner(k + 2)];
    sum += a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  }
  return sum / 6;
}

/** The surface of the unit cube, with each vertex moved by `place`. */
function mappedCube(divisions: number, place: (unit: number[]) => number[]): Triangles {
  const points: number[] = [];
  const triangles: number[] = [];
  const known = new Map<string, number>();

  function vertex(axis: number, level: number, i: number, j: number): number {
    const lattice = [0, 0, 0];
    lattice[axis] = level;
    lattice[(axis + 1) % 3] = i;
    lattice[(axis + 2) % 3] = j;
    const index = known.get(lattice.join()) ?? known.size;
    if (index === known.size) points.push(...place(lattice.map((n) => n / divisions)));
    known.set(lattice.join(), index);
    return index;
  }

  for (let axis = 0; axis < 3; axis++) {
    for (const level of [0, divisions]) {
      for (let i = 0; i < divisions; i++) {
        for (let j = 0; j < divisions; j++) {
          const at = (di: number, dj: number) => vertex(axis, level, i + di, j + dj);
          const quad = [at(0, 0), at(1, 0), at(1, 1), at(0, 1)];
          const [a, b, c, d] = level === 0 ? quad.reverse() : quad;
          triangles.push(a, b, c, a, c, d);
        }
      }
    }
  }
  return { points: Float64Array.from(points), triangles: Uint32Array.from(triangles) };
}
