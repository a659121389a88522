import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import { bvhLibrary } from "./lib/bvh.js";
import { MAIN } from "./lib/workgroup.js";

/** How a distance gets its sign: not at all, by a ray, or by the winding number of a surface without or with holes. */
export type Signing = "none" | "ray" | "closed" | "open";

/** The closest point and the distance for each query. Its twin is host/kernels/distance.ts. */
export const distanceShader = (signing: Signing): string => wgsl`
struct Params { count: u32, reach: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> queries: array<f32>;
@group(0) @binding(2) var<storage, read_write> samples: array<vec4f>;
${bvhLibrary(3)}

#if ${signing === "ray"}
// The ends are put in order first, so that the two triangles of an edge round alike.
fn edgeCrossing(a: vec3f, b: vec3f) -> i32 {
  let rises = b.y > 0.0;
  let low = select(b, a, rises);
  let high = select(a, b, rises);
  return select(0, select(-1, 1, rises), (a.y > 0.0) != rises && low.z * high.y > high.z * low.y);
}

fn crossings(p: vec3f) -> i32 {
  var count = 0;
  let end = bvh[0].skip;
  var at = 0u;
  while (at < end) {
    var leaf = 0u;
    while (at < end && leaf == 0u) {
      let node = bvh[at];
      let hit = all(p <= node.high) && all(p.yz >= node.low.yz);
      leaf = select(0u, node.leaf, hit);
      at = select(node.skip, at + 1u, hit);
    }
    for (var triangle = leaf >> 3u; triangle < (leaf >> 3u) + (leaf & 7u); triangle++) {
      let a = vertexOf(triangle, 0u) - p;
      let b = vertexOf(triangle, 1u) - p;
      let c = vertexOf(triangle, 2u) - p;
      let turn = -(edgeCrossing(a, b) + edgeCrossing(b, c) + edgeCrossing(c, a));
      let facing = f32(turn) * dot(a, cross(b - a, c - a)) > 0.0;
      count += select(0, turn, min(min(a.x, b.x), c.x) > 0.0 || (facing && max(max(a.x, b.x), c.x) > 0.0));
    }
  }
  return count;
}
#elif ${signing !== "none"}
struct Dipole { centre: vec3f, farSquared: f32, area: vec3f }
@group(0) @binding(5) var<storage, read> dipoles: array<Dipole>;

fn solidAngle(p: vec3f, triangle: u32) -> f32 {
  let a = vertexOf(triangle, 0u) - p;
  let b = vertexOf(triangle, 1u) - p;
  let c = vertexOf(triangle, 2u) - p;
  let size = vec3f(length(a), length(b), length(c));
  let below = size.x * size.y * size.z + dot(a, b) * size.z + dot(b, c) * size.x + dot(c, a) * size.y;
  let above = dot(a, cross(b - a, c - a));
  return select(2.0 * atan2(above, below), 0.0, above == 0.0);
}

fn winding(p: vec3f) -> f32 {
  var angle = 0.0;
  let end = bvh[0].skip;
  var at = 0u;
  while (at < end) {
    var leaf = 0u;
    while (at < end && leaf == 0u) {
      let dipole = dipoles[at];
      let offset = dipole.centre - p;
      let squared = dot(offset, offset);
      if (squared > dipole.farSquared) {
        angle += dot(offset, dipole.area) / (squared * sqrt(squared));
        at = bvh[at].skip;
      } else {
        leaf = bvh[at].leaf;
        at++;
      }
    }
    for (var triangle = leaf >> 3u; triangle < (leaf >> 3u) + (leaf & 7u); triangle++) {
      angle += solidAngle(p, triangle);
    }
  }
  return angle / ${4 * Math.PI};
}
#endif

${MAIN} {
  if (id.x >= params.count) { return; }
  let p = vec3f(queries[3u * id.x], queries[3u * id.x + 1u], queries[3u * id.x + 2u]);
  let hit = closest(p, min(params.reach, distanceBound(p)), 0u);
#if ${signing === "ray"}
  let side = select(1.0, -1.0, crossings(p) > 0);
#elif ${signing === "closed"}
  let side = select(1.0, -1.0, winding(p) > 0.5);
#elif ${signing === "open"}
  let side = clamp(1.0 - 2.0 * winding(p), -1.0, 1.0);
#else
  let side = 1.0;
#endif
  samples[id.x] = vec4f(hit.point, side * sqrt(hit.squared));
}
`;
