import { diagonalise } from "../base/eigen.js";
import type { Vector } from "../base/vectors.js";

/** Singular values below this share of the largest count as zero (Ashida and Badler's γ). */
const GAMMA = 0.01;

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
    diagonalise(matrix, basis);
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
}
