import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import type { CornerTable } from "./lib/corners.js";
import { overStar, starLibrary } from "./lib/star.js";
import { MAIN } from "./lib/workgroup.js";

/** How a node's step length follows its success, and the weights of the terms that steady the step. */
export const ASCENT = { grow: 1.6, shrink: 0.3, longest: 4, bend: 0.5, stiffness: 1000, ridge: 1e-4 } as const;

/** One Gauss-Newton step for each node of one colour. Its twin, host/kernels/ascent.ts, explains it. */
export const ascentShader = (kinds: readonly CornerTable[] | undefined, sliding: boolean): string => wgsl`
${starLibrary(kinds, sliding)}

var<private> worst: f32;
var<private> cost: f32;
var<private> uphill: vec3f;
var<private> hessian: mat3x3f;
var<private> isotropic: f32;

fn power(defect: f32) -> f32 {
  var result = defect;
  ${[1, 2, 3, 4, 5].map((n) => `result *= select(1.0, result, params.squarings >= ${n}u);`).join("\n")}
  return result;
}

fn outer(a: vec3f, b: vec3f) -> mat3x3f {
  return mat3x3f(a * b.x, a * b.y, a * b.z);
}

fn diagonal(d: vec3f) -> mat3x3f {
  return mat3x3f(d.x, 0.0, 0.0, 0.0, d.y, 0.0, 0.0, 0.0, d.z);
}

fn addCost(legs: mat3x3f, moves: vec3f, scale: f32, padding: f32) {
  let quality = scale * cornerQuality(legs, padding);
  worst = min(worst, quality);
  cost += power(max(1.0 - quality, 1e-3));
}
${overStar("measure", "addCost", kinds === undefined)}

fn addTerm(defect: f32, gradient: vec3f, curvature: f32) {
  let term = power(defect);
  let weight = term / defect;
  cost += term;
  uphill += weight * gradient;
  hessian += outer(gradient, gradient * (f32((1u << params.squarings) - 1u) * weight / defect));
  isotropic += weight * curvature;
}

fn addSlope(legs: mat3x3f, moves: vec3f, scale: f32, padding: f32) {
  let lengths = paddedLengths(legs, padding);
  let factor = scale * normaliser(lengths, padding);
  let faces = mat3x3f(cross(legs[1], legs[2]), cross(legs[2], legs[0]), cross(legs[0], legs[1]));
  let quality = factor * dot(legs[0], faces[0]);
  let inverse = 1.0 / lengths;
  let stretch = moves * (inverse + padding * (inverse.x + inverse.y + inverse.z) / 3.0);
  worst = min(worst, quality);
  let gradient = factor * (faces * moves) - quality * (legs * stretch);
  addTerm(max(1.0 - quality, 1e-3), gradient, ${ASCENT.bend} * dot(moves, stretch));
}
${overStar("slope", "addSlope", kinds === undefined)}

fn anchorDefect(offset: vec3f, pull: f32) -> f32 {
  return clamp(pull * length(offset), 1e-3, 2.0);
}

fn newtonStep(normal: vec3f, free: vec3f, onCurve: bool) -> vec3f {
  let unit = 1.0 / (hessian[0].x + hessian[1].y + hessian[2].z + 3.0 * isotropic + 1e-30);
  let stiff = outer(normal, select(normal, -normal, onCurve)) + diagonal(1.0 - free + f32(onCurve));
  let m = hessian * unit + diagonal(vec3f(isotropic * unit + ${ASCENT.ridge})) + stiff * ${ASCENT.stiffness};
  // By LDL factors, which keep their digits where Cramer's rule would lose them to the stiff terms.
  let g = uphill * unit;
  let l = m[0].yz / m[0].x;
  let d1 = m[1].y - l.x * m[0].y;
  let l2 = (m[1].z - l.x * m[0].z) / d1;
  let d2 = m[2].z - l.y * m[0].z - l2 * l2 * d1;
  let g1 = g.y - l.x * g.x;
  let z = (g.z - l.y * g.x - l2 * g1) / d2;
  let y = g1 / d1 - l2 * z;
  return vec3f(g.x / m[0].x - l.x * y - l.y * z, y, z);
}

${MAIN} {
  if (id.x >= params.count) { return; }
  let node = params.first + id.x;
  let point = points[node];
  let state = states[node];
  let offset = state.anchor - point.xyz;
  worst = params.floor;
  slope(node, vec3f(0.0));
  let slack = anchorDefect(offset, state.pull);
  let spring = state.pull * state.pull / slack;
  addTerm(slack, offset * spring, spring);
  let before = vec2f(cost, worst);

  let landing = land(point, state.stride * newtonStep(state.normal, freeAxes(point), point.w >= 16.0), state.root);
  worst = params.floor;
  cost = power(anchorDefect(offset - landing.shift, state.pull));
  measure(node, landing.shift);
  let keep = cost < before.x && worst >= before.y;
  if (keep) { points[node] = point + vec4f(landing.shift, 0.0); }
  if (keep || all(state.normal == vec3f(0.0))) { states[node].normal = landing.normal; }
  states[node].stride = clamp(state.stride * select(${ASCENT.shrink}, ${ASCENT.grow}, keep), 0.01, ${ASCENT.longest});
}
`;
