import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import { MAIN } from "./lib/workgroup.js";

/** The sign pattern of each hex. Its twin, host/kernels/classify.ts, explains the result. */
export const classifyShader = (ambiguous: Uint8Array): string => wgsl`
struct Params { count: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> hexes: array<u32>;
@group(0) @binding(2) var<storage, read> distances: array<f32>;
@group(0) @binding(3) var<storage, read_write> classes: array<u32>;

const AMBIGUOUS = array(${packBits(ambiguous)});

${MAIN} {
  if (id.x >= params.count) { return; }
  var pattern = 0u;
  var nearest = 0u;
  var least = 3e38;
  for (var vertex = 0u; vertex < 8u; vertex++) {
    let distance = distances[hexes[8u * id.x + vertex]];
    pattern |= u32(distance < 0.0) << vertex;
    if (distance >= 0.0 && distance < least) {
      least = distance;
      nearest = vertex;
    }
  }
  let isAmbiguous = (AMBIGUOUS[pattern >> 5u] >> (pattern & 31u)) & 1u;
  classes[id.x] = pattern | ((isAmbiguous * (nearest + 1u)) << 8u);
}
`;

function packBits(flags: Uint8Array): string[] {
  return Array.from({ length: flags.length / 32 }, (_, word) => {
    return `${flags.subarray(32 * word, 32 * word + 32).reduce((sum, flag, bit) => sum + flag * 2 ** bit, 0)}u`;
  });
}
