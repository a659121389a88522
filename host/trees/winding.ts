/** Generalised winding numbers, with far subtrees taken as dipoles (Barill et al., Fast Winding Numbers, 2018). */
import type { Vector } from "../base/vectors.js";
import { type Bvh, LEAF, SKIP } from "./bvh.js";

/** A subtree is far beyond this many of its radii. The sum is then good to a few hundredths. */
const FAR = 2;

/** Eight words a node: its centre of area; the square of its far distance; its area vector; its area. */
export function buildDipoles({ boxes, links, triangles }: Bvh): Float32Array {
  const dipoles = new Float32Array(boxes.length);
  const sum = new Float64Array(8);
  const area = new Float64Array(3);
  for (let at = boxes.length - 8; at >= 0; at -= 8) {
    const leaf = links[at + LEAF];
    sum.fill(0);
    for (let triangle = leaf >>> 3; triangle < (leaf >>> 3) + (leaf & 7); triangle++) {
      const size = areaVector(triangles, triangle, area);
      for (let axis = 0; axis < 3; axis++) {
        const first = 9 * triangle + axis;
        sum[axis] += (size * (triangles[first] + triangles[first + 3] + triangles[first + 6])) / 3;
        sum[4 + axis] += area[axis];
      }
      sum[7] += size;
    }
    for (let child = at + 8; leaf === 0 && child < 8 * links[at + SKIP]; child = 8 * links[child + SKIP]) {
      for (let axis = 0; axis < 3; axis++) sum[axis] += dipoles[child + 7] * dipoles[child + axis];
      for (let word = 4; word < 8; word++) sum[word] += dipoles[child + word];
    }
    for (let axis = 0; axis < 3; axis++) {
      sum[axis] = sum[7] > 0 ? sum[axis] / sum[7] : boxes[at + axis];
      sum[3] += (FAR * Math.max(sum[axis] - boxes[at + axis], boxes[at + 4 + axis] - sum[axis])) ** 2;
    }
    dipoles.set(sum, at);
  }
  return dipoles;
}

/** Writes the normal times the area of a triangle of nine coordinates to `out`, and gives the area. */
export function areaVector(triangles: Float64Array, triangle: number, out: Float64Array): number {
  const at = 9 * triangle;
  for (let axis = 0; axis < 3; axis++) {
    const i = at + ((axis + 1) % 3);
    const j = at + ((axis + 2) % 3);
    const forward = (triangles[i + 3] - triangles[i]) * (triangles[j + 6] - triangles[j]);
    out[axis] = (forward - (triangles[j + 3] - triangles[j]) * (triangles[i + 6] - triangles[i])) / 2;
  }
  return Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]);
}

/** 1 inside a closed surface that faces outwards, 0 outside it, and in between near a hole. */
export function windingNumber(bvh: Bvh, dipoles: Float32Array, x: number, y: number, z: number): number {
  const { links, triangles } = bvh;
  let angle = 0;
  for (let at = 0; at < links.length; ) {
    const dx = dipoles[at] - x;
    const dy = dipoles[at + 1] - y;
    const dz = dipoles[at + 2] - z;
    const squared = dx * dx + dy * dy + dz * dz;
    if (squared > dipoles[at + 3]) {
      angle += (dx * dipoles[at + 4] + dy * dipoles[at + 5] + dz * dipoles[at + 6]) / (squared * Math.sqrt(squared));
      at = 8 * links[at + SKIP];
      continue;
    }
    const leaf = links[at + LEAF];
    for (let k = 0; k < (leaf & 7); k++) angle += solidAngle(triangles, 9 * ((leaf >>> 3) + k), x, y, z);
    at += 8;
  }
  return angle / (4 * Math.PI);
}

/** How many triangles `windingNumber` takes one by one at a point. */
export function nearTriangles({ links }: Bvh, dipoles: Float32Array, [x, y, z]: Vector): number {
  let count = 0;
  for (let at = 0; at < links.length; ) {
    const isFar = (dipoles[at] - x) ** 2 + (dipoles[at + 1] - y) ** 2 + (dipoles[at + 2] - z) ** 2 > dipoles[at + 3];
    if (!isFar) count += links[at + LEAF] & 7;
    at = isFar ? 8 * links[at + SKIP] : at + 8;
  }
  return count;
}

/** Van Oosterom and Strackee's formula. A point in the triangle's plane sees nothing. */
export function solidAngle(triangles: Float64Array, at: number, x: number, y: number, z: number): number {
  const ax = triangles[at] - x;
  const ay = triangles[at + 1] - y;
  const az = triangles[at + 2] - z;
  const bx = triangles[at + 3] - x;
  const by = triangles[at + 4] - y;
  const bz = triangles[at + 5] - z;
  const cx = triangles[at + 6] - x;
  const cy = triangles[at + 7] - y;
  const cz = triangles[at + 8] - z;
  const a = Math.sqrt(ax * ax + ay * ay + az * az);
  const b = Math.sqrt(bx * bx + by * by + bz * bz);
  const c = Math.sqrt(cx * cx + cy * cy + cz * cz);
  const above = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  const ab = ax * bx + ay * by + az * bz;
  const bc = bx * cx + by * cy + bz * cz;
  const ca = cx * ax + cy * ay + cz * az;
  return above === 0 ? 0 : 2 * Math.atan2(above, a * b * c + ab * c + bc * a + ca * b);
}
