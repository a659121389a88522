import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import type { CornerTable } from "./lib/corners.js";
import { overStar, starLibrary } from "./lib/star.js";
import { MAIN } from "./lib/workgroup.js";

/** Moves the nodes of one colour towards the mean of their neighbours. Its twin is host/kernels/laplace.ts. */
export const laplaceShader = (kinds: readonly CornerTable[] | undefined, sliding: boolean): string => wgsl`
${starLibrary(kinds, sliding)}

var<private> worst: f32;
// The sum of the edges that leave the node, and their number.
var<private> edges: vec4f;

fn addCorner(legs: mat3x3f, moves: vec3f, scale: f32, padding: f32) {
  worst = min(worst, scale * cornerQuality(legs, padding));
  edges += vec4f(-(legs * moves), dot(moves, moves));
}
${overStar("measure", "addCorner", kinds === undefined)}

${MAIN} {
  if (id.x >= params.count) { return; }
  let node = params.first + id.x;
  let point = points[node];
  let stride = states[node].stride;
  worst = params.floor;
  measure(node, vec3f(0.0));
  let least = worst;
  let shift = land(point, edges.xyz * (stride / edges.w), states[node].root).shift;
  worst = params.floor;
  measure(node, shift);
  let keep = worst >= least;
  if (keep) { points[node] = point + vec4f(shift, 0.0); }
  states[node].stride = min(1.0, stride * select(0.5, 2.0, keep));
}
`;
