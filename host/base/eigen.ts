/** Jacobi's method converges quadratically: this many sweeps bring a 3 × 3 matrix to rounding. */
const SWEEPS = 5;

/** Leaves the eigenvalues of a symmetric 3 × 3 matrix on its diagonal, and the eigenvectors as the columns of `basis`. */
export function diagonalise(matrix: Float64Array, basis: Float64Array): void {
  for (let at = 0; at < 9; at++) basis[at] = at % 4 === 0 ? 1 : 0;
  for (let step = 0; step < 3 * SWEEPS; step++) rotate(matrix, basis, step % 3, (step + 1) % 3);
}

/** The rotation that clears the entries (p, q) and (q, p). */
function rotate(matrix: Float64Array, basis: Float64Array, p: number, q: number): void {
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

function turn(values: Float64Array, first: number, second: number, cosine: number, sine: number): void {
  const old = values[first];
  values[first] = cosine * old - sine * values[second];
  values[second] = sine * old + cosine * values[second];
}
