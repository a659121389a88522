import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";

/** Closest points on the tree of host/trees/bvh.ts, which is bound at `binding` and the one after it. */
export const bvhLibrary = (binding: number): string => wgsl`
struct BvhNode { low: vec3f, skip: u32, high: vec3f, leaf: u32 }
struct Hit { point: vec3f, squared: f32, triangle: u32 }
const NO_TRIANGLE = 0xffffffffu;

@group(0) @binding(${binding}) var<storage, read> bvh: array<BvhNode>;
@group(0) @binding(${binding + 1}) var<storage, read> triangles: array<f32>;

fn vertexOf(triangle: u32, corner: u32) -> vec3f {
  let at = 9u * triangle + 3u * corner;
  return vec3f(triangles[at], triangles[at + 1u], triangles[at + 2u]);
}

fn squaredToBox(p: vec3f, node: BvhNode) -> f32 {
  let gap = max(max(node.low - p, p - node.high), vec3f(0.0));
  return dot(gap, gap);
}

// From a point to its nearest point on a segment that starts at the offset a from it.
fn toSegment(a: vec3f, along: vec3f) -> vec3f {
  return a + along * saturate(-dot(a, along) / max(dot(along, along), 1e-30));
}

fn shorter(a: vec3f, b: vec3f) -> vec3f {
  return select(a, b, dot(b, b) < dot(a, a));
}

// Free of branches, so that the threads of a group stay in step.
fn toTriangle(p: vec3f, triangle: u32) -> vec3f {
  let a = vertexOf(triangle, 0u) - p;
  let b = vertexOf(triangle, 1u) - p;
  let c = vertexOf(triangle, 2u) - p;
  let normal = cross(b - a, c - a);
  let above = min(min(dot(cross(a, b - a), normal), dot(cross(b, c - b), normal)), dot(cross(c, a - c), normal)) > 0.0;
  let rim = shorter(shorter(toSegment(a, b - a), toSegment(b, c - b)), toSegment(c, a - c));
  return select(rim, normal * (dot(a, normal) / max(dot(normal, normal), 1e-37)), above);
}

// The closest point of the tree at root within reach of p. If there is none, the triangle is NO_TRIANGLE.
fn closest(p: vec3f, reach: f32, root: u32) -> Hit {
  var hit = Hit(p, reach * reach, NO_TRIANGLE);
  let end = bvh[root].skip;
  var at = root;
  while (at < end) {
    // Every thread finds its next leaf before any of them tests triangles.
    var leaf = 0u;
    while (at < end && leaf == 0u) {
      let node = bvh[at];
      let near = squaredToBox(p, node) < hit.squared;
      leaf = select(0u, node.leaf, near);
      at = select(node.skip, at + 1u, near);
    }
    for (var triangle = leaf >> 3u; triangle < (leaf >> 3u) + (leaf & 7u); triangle++) {
      let offset = toTriangle(p, triangle);
      if (dot(offset, offset) < hit.squared) { hit = Hit(p + offset, dot(offset, offset), triangle); }
    }
  }
  return hit;
}

// An upper bound on the distance, from one walk down the nearer child.
fn distanceBound(p: vec3f) -> f32 {
  var at = 0u;
  var leaf = bvh[0].leaf;
  while (leaf == 0u) {
    let left = bvh[at + 1u];
    let right = bvh[left.skip];
    let goLeft = squaredToBox(p, left) <= squaredToBox(p, right);
    at = select(left.skip, at + 1u, goLeft);
    leaf = select(right.leaf, left.leaf, goLeft);
  }
  return length(toTriangle(p, leaf >> 3u)) * 1.001 + 1e-6;
}
`;
