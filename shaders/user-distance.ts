import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import { MAIN } from "./lib/workgroup.js";

/** Evaluates a user's `signedDistance`. Their source comes first, so that an error names their line. */
export const userDistanceShader = (source: string): string => `${source}\n${ENTRY}`;

const ENTRY = wgsl`
@group(0) @binding(0) var<uniform> meshwrightCount: u32;
@group(0) @binding(1) var<storage, read> meshwrightPoints: array<f32>;
@group(0) @binding(2) var<storage, read_write> meshwrightValues: array<f32>;

${MAIN} {
  if (id.x >= meshwrightCount) { return; }
  let at = 3u * id.x;
  meshwrightValues[id.x] = signedDistance(vec3f(meshwrightPoints[at], meshwrightPoints[at + 1u], meshwrightPoints[at + 2u]));
}
`;
