import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import { bvhLibrary } from "./bvh.js";
import { type CornerTable, cornerLibrary } from "./corners.js";

/** What the smoothing kernels share: their bindings, and moves that respect a node's freedom. */
export const starLibrary = (kinds: readonly CornerTable[] | undefined, sliding: boolean): string => wgsl`
struct Params { first: u32, count: u32, squarings: u32, padding: f32, floor: f32 }
struct State { normal: vec3f, stride: f32, anchor: vec3f, pull: f32, root: f32 }
@group(0) @binding(0) var<uniform> params: Params;
${cornerLibrary(kinds)}
@group(0) @binding(4) var<storage, read> stars: array<u32>;
@group(0) @binding(5) var<storage, read_write> states: array<State>;

#if ${sliding}
${bvhLibrary(6)}
#endif

fn freeAxes(point: vec4f) -> vec3f {
  return vec3f((vec3u(u32(point.w)) & vec3u(1u, 2u, 4u)) == vec3u(0u));
}

struct Landing { shift: vec3f, normal: vec3f }

// A shift that ends on the surface, if the node slides there; and the normal where it ends, or a curve's tangent.
fn land(point: vec4f, shift: vec3f, root: f32) -> Landing {
#if ${sliding}
  if (point.w >= 8.0) {
    let hit = closest(point.xyz + shift, 1.01 * length(shift) + 1e-6, u32(root));
    if (hit.triangle == NO_TRIANGLE) { return Landing(vec3f(0.0), vec3f(0.0)); }
    let origin = vertexOf(hit.triangle, 0u);
    let side = vertexOf(hit.triangle, 1u) - origin;
    let area = 1e6 * select(cross(side, vertexOf(hit.triangle, 2u) - origin), side, point.w >= 16.0);
    return Landing((hit.point - point.xyz) * freeAxes(point), area * inverseSqrt(dot(area, area) + 1e-30));
  }
#endif
  return Landing(shift * freeAxes(point), vec3f(0.0));
}
`;

/**
 * Defines `name(node, shift)`, which calls `visit(legs, moves, scale, padding)` for each corner that the node is part
 * of, as if it had moved by `shift`. Leg i grows by `moves[i]` times the node's move. Its twin is host/kernels/star.ts.
 */
export const overStar = (name: string, visit: string, hexes: boolean): string => wgsl`
fn ${name}(node: u32, shift: vec3f) {
  let end = stars[node + 1u];
#if ${hexes}
  let p = points[node].xyz + shift;
  for (var at = stars[node]; at < end; at++) {
    let cell = stars[at] >> 3u;
    // In VTK's order, a step along x, y or z is an exclusive or with 1, 3 or 4.
    let vertex = stars[at] & 7u;
    let a = cellPoint(cell, vertex ^ 1u);
    let b = cellPoint(cell, vertex ^ 3u);
    let c = cellPoint(cell, vertex ^ 4u);
    let ab = cellPoint(cell, vertex ^ 2u);
    let bc = cellPoint(cell, vertex ^ 7u);
    let ca = cellPoint(cell, vertex ^ 5u);
    let hand = 1.0 - 2.0 * f32((vertex ^ (vertex >> 2u)) & 1u);
    ${visit}(mat3x3f(a - p, b - p, c - p), vec3f(-1.0), hand, params.padding);
    ${visit}(mat3x3f(p - a, ab - a, ca - a), vec3f(1.0, 0.0, 0.0), -hand, params.padding);
    ${visit}(mat3x3f(p - b, bc - b, ab - b), vec3f(1.0, 0.0, 0.0), -hand, params.padding);
    ${visit}(mat3x3f(p - c, ca - c, bc - c), vec3f(1.0, 0.0, 0.0), -hand, params.padding);
  }
#else
  for (var at = stars[node]; at < end; at++) {
    let cell = stars[at] >> 3u;
    let kind = u32(traits[cell].kind);
    for (var corner = 0u; corner < CORNER_COUNT[kind]; corner++) {
      let vertices = cornerVertices(kind, corner);
      let own = vertices == vec4u(stars[at] & 7u);
      if (!any(own)) { continue; }
      let moves = vec3f(own.yzw) - f32(own.x) * vec3f(1.0, 1.0, f32(vertices.w != NORMAL));
      let legs = cornerLegs(cell, vertices) + mat3x3f(moves.x * shift, moves.y * shift, moves.z * shift);
      ${visit}(legs, moves, 1.0 / IDEAL[kind], params.padding * traits[cell].padding);
    }
  }
#endif
}
`;
