import type { Vector } from "../base/vectors.js";

/** Singular values below this share of the largest count as zero (Ashida and Badler's γ). */
const GAMMA = 0.01;
/** Jacobi's method converges quadratically: this many sweeps bring a 3 × 3 matrix to rounding. */
const SWEEPS = 5;

/** The sum of squared distances to planes (Garland and Heckbert). One object serves many sums in turn. */
export class Quadric {
  /** The number of directions that the planes settled in the last `minimiser`. */
  rank = 0;
  private start: Vector = [0, 0, 0];
  private readonly matrix = new Float64Array(9);
  private readonly pull = new Float64Array(3);
  /** The eigenvectors, as columns. */
  private readonly basis = new Float64Array(9);

  /** Begins a sum. Where its planes leave a direction free, the minimiser stays level with `start`. */
  reset(start: Vector): void {
    this.start = start;
    this.matrix.fill(0);
    this.pull.fill(0);
  }

  addPlane(point: Vector, normal: Vector): void {
    const { matrix, pull, start } = this;
    let height = 0;
    for (let axis = 0; axis < 3; axis++) height += normal[axis] * (point[axis] - start[axis]);
    for (let row = 0; row < 3; row++) {
      pull[row] += height * normal[row];
      for (let column = 0; column < 3; column++) matrix[3 * row + column] += normal[row] * normal[column];
    }
  }

  /** Spends the sum. */
  minimiser(): Vector {
    const { matrix, basis, pull, start } = this;
    for (let at = 0; at < 9; at++) basis[at] = at % 4 === 0 ? 1 : 0;
    for (let step = 0; step < 3 * SWEEPS; step++) this.rotate(step % 3, (step + 1) % 3);
    const least = GAMMA * Math.max(matrix[0], matrix[4], matrix[8]);
    const point: [number, number, number] = [start[0], start[1], start[2]];
    this.rank = 0;
    for (let column = 0; column < 3; column++) {
      const value = matrix[4 * column];
      if (value <= least) continue;
      this.rank++;
      const step = (basis[column] * pull[0] + basis[3 + column] * pull[1] + basis[6 + column] * pull[2]) / value;
      for (let axis = 0; axis < 3; axis++) point[axis] += step * basis[3 * axis + column];
    }
    return point;
  }

  /** The rotation that clears the entries (p, q) and (q, p). */
  private rotate(p: number, q: number): void {
    const { matrix, basis } = this;
    const entry = matrix[3 * p + q];
    if (Math.abs(entry) <= Number.EPSILON * (matrix[4 * p] + matrix[4 * q])) return;
    const ratio = (matrix[4 * q] - matrix[4 * p]) / (2 * entry);
    const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    const sine = tangent * cosine;
    for (let k = 0; k < 3; k++) turn(matrix, 3 * k + p, 3 * k + q, cosine, sine);
    for (let k = 0; k < 3; k++) turn(matrix, 3 * p + k, 3 * q + k, cosine, sine);
    for (let k = 0; k < 3; k++) turn(basis, 3 * k + p, 3 * k + q, cosine, sine);
  }
}

function turn(values: Float64Array, first: number, second: number, cosine: number, sine: number): void {
  const old = values[first];
  values[first] = cosine * old - sine * values[second];
  values[second] = sine * old + cosine * values[second];
}
