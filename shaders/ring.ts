import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import { MAIN } from "./lib/workgroup.js";

export type Rule = "shape" | "laplacian" | "giuliani";

/** The share of a quad corner's defect that is for unequal legs. */
export const ASPECT_SHARE = 0.2;
/** A rule that does not look at defects may raise a node's worst up to this. */
export const HARMLESS = 1.25;
/** A step that promises to lower the defects by less than this is not taken. */
export const SETTLED = 1e-4;

/**
 * Moves the nodes of one colour of a plane mesh. Its twin, host/kernels/ring.ts, explains the sums. A point is two
 * vectors that add up to it, and steps go to the second, so that the smallest cells of a graded mesh keep their digits.
 */
export const ringShader = (corners: 3 | 4, rule: Rule, hasTraits: boolean): string => wgsl`
struct Params { count: u32, power: u32 }

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> points: array<vec4f>;
@group(0) @binding(2) var<storage, read> nodes: array<u32>;
@group(0) @binding(3) var<storage, read> starts: array<u32>;
@group(0) @binding(4) var<storage, read> others: array<u32>;
#if ${hasTraits}
// The stretch of the chart, and the wanted size.
@group(0) @binding(5) var<storage, read> traits: array<vec4f>;
#endif

const WIDTH = ${corners - 1}u;
const HUGE = 1e30;

var<private> centre: vec4f;
var<private> toLocal: mat2x2f;
var<private> span: vec2u;
var<private> worst: f32;
var<private> gradient: vec2f;
var<private> hessian: vec3f;

fn legAt(at: u32) -> vec2f {
  let step = points[others[at]] - centre;
  return toLocal * (step.xy + step.zw);
}

fn term(a: vec2f, b: vec2f, weights: vec3f, withSlopes: bool) -> f32 {
  let area = a.x * b.y - a.y * b.x;
  if (area <= 0.0) {
    worst = HUGE;
    return HUGE;
  }
  let defect = dot(weights, vec3f(dot(a, a), dot(b, b), dot(a - b, a - b))) / area;
  worst = max(worst, defect);
  var weight = 1.0;
  for (var factor = 1u; factor < params.power; factor++) { weight *= defect; }
  if (withSlopes) {
    let d = vec2f(a.y - b.y, b.x - a.x) / area;
    let g = -2.0 * (weights.x * a + weights.y * b) / area - defect * d;
    let even = 2.0 * (weights.x + weights.y) / area;
    gradient += weight * g;
    let bend = f32(params.power - 1u) / defect * g.xxy * g.xyy - g.xxy * d.xyy - g.xyy * d.xxy;
    hessian += weight * (vec3f(even, 0.0, even) + bend);
  }
  return weight * defect;
}

fn legWeights(one: f32, other: f32) -> vec2f {
  return (${1 - ASPECT_SHARE} * vec2f(other / one, one / other) + ${ASPECT_SHARE}) / 2.0;
}

fn cost(shift: vec2f, withSlopes: bool) -> f32 {
  worst = 0.0;
  var sum = 0.0;
  for (var at = span.x; at < span.y; at += WIDTH) {
    let a = legAt(at) - shift;
    let b = legAt(at + WIDTH - 1u) - shift;
#if ${corners === 3}
    sum += term(a, b, vec3f(0.5 / sqrt(3.0)), withSlopes);
#else
    let far = legAt(at + 1u) - shift;
    let atA = legWeights(length(a), distance(a, far));
    sum += term(a, b, vec3f(legWeights(length(a), length(b)), 0.0), withSlopes);
    sum += term(a, far, vec3f(atA.x, 0.0, atA.y), withSlopes);
    sum += term(far, b, vec3f(0.0, legWeights(length(b), distance(b, far))), withSlopes);
#endif
  }
  return sum;
}

fn pull(way: vec2f, reach: f32, weight: f32) {
  gradient -= weight * reach * way;
  hessian += weight * way.xxy * way.xyy;
}

#if ${rule === "giuliani"}
fn pullToShapes(size: f32) {
  var totals = vec2f(0.0);
  for (var round = 0u; round < 2u; round++) {
    for (var at = span.x; at < span.y; at += WIDTH) {
      let a = legAt(at);
      let base = distance(a, legAt(at + WIDTH - 1u));
      let along = (legAt(at + WIDTH - 1u) - a) / base;
      let across = vec2f(along.y, -along.x);
      let wanted = 1.0 + vec2f(traits[others[at]].w, traits[others[at + WIDTH - 1u]].w) / size;
      let own = wanted.x * wanted.y / length(wanted);
      if (round == 0u) {
        totals += vec2f(dot(a, across), own);
        continue;
      }
      let aim = own * totals.x / totals.y;
      pull(across, dot(a, across) - aim, 1.0 / (aim * aim));
      pull(along, dot(a, along) + base * wanted.x * wanted.x / dot(wanted, wanted), 4.0 / (base * base));
    }
  }
}
#endif

${MAIN} {
  if (id.x >= params.count) { return; }
  let node = nodes[id.x];
  centre = points[node];
  span = vec2u(starts[id.x], starts[id.x + 1u]);
#if ${hasTraits}
  let stretch = traits[node].xyz;
#else
  let stretch = vec3f(1.0, 0.0, 1.0);
#endif
  toLocal = mat2x2f(stretch.xy, stretch.yz);
  let unit = length(legAt(span.x));
  toLocal *= 1.0 / unit;

  let before = cost(vec2f(0.0), ${rule === "shape" ? "true" : "false"});
  let allowed = max(worst, ${HARMLESS});
  if (worst >= HUGE) { return; }
#if ${rule === "laplacian"}
  for (var at = span.x; at < span.y; at += WIDTH) {
    gradient -= legAt(at);
    hessian += vec3f(1.0, 0.0, 1.0);
  }
#elif ${rule === "giuliani"}
  pullToShapes(traits[node].w);
#endif
  var shift = (hessian.y * gradient.yx - hessian.zx * gradient) / (hessian.x * hessian.z - hessian.y * hessian.y);
#if ${rule === "shape"}
  if (-dot(shift, gradient) < ${SETTLED}) { return; }
#endif
  for (var tries = 0u; tries < 3u; tries++) {
    let after = cost(shift, false);
    if (${rule === "shape" ? "after < before" : "worst <= allowed"}) {
      points[node] = centre + vec4f(0.0, 0.0, unit * (stretch.zx * shift - stretch.y * shift.yx));
      return;
    }
    shift /= 2.0;
  }
}
`;
