/** A ratio of squared lengths. What it lets pass moves a scaled Jacobian by less than 1e-12. */
const ROUNDING = 1e-26;

/**
 * Whether a hex's opposite edges are equal, as in most of a large mesh. Then its three edges from the first vertex tell
 * all about it. `xyz` holds the vertices, relative to the first.
 */
export function isParallelepiped(xyz: Float64Array): boolean {
  let miss = 0;
  let uu = 0;
  let vv = 0;
  let ww = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = xyz[3 + axis];
    const v = xyz[9 + axis];
    const w = xyz[12 + axis];
    const a = xyz[6 + axis] - u - v;
    const b = xyz[15 + axis] - u - w;
    const c = xyz[21 + axis] - v - w;
    const d = xyz[18 + axis] - u - v - w;
    miss += a * a + b * b + c * c + d * d;
    uu += u * u;
    vv += v * v;
    ww += w * w;
  }
  return miss < ROUNDING * uu && miss < ROUNDING * vv && miss < ROUNDING * ww;
}
