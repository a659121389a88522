import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import { type CornerTable, cornerLibrary } from "./lib/corners.js";
import { MAIN } from "./lib/workgroup.js";

/** The worst corner of each cell. Its twin is host/kernels/jacobians.ts. */
export const jacobiansShader = (kinds: readonly CornerTable[] | undefined): string => wgsl`
struct Params { count: u32, padding: f32 }
@group(0) @binding(0) var<uniform> params: Params;
${cornerLibrary(kinds)}
@group(0) @binding(4) var<storage, read_write> qualities: array<f32>;

${MAIN} {
  let cell = id.x;
  if (cell >= params.count) { return; }
  var worst = 1e9;
#if ${kinds === undefined}
  ${[0, 1, 2, 3, 4, 5, 6, 7].map((vertex) => `let p${vertex} = cellPoint(cell, ${vertex}u);`).join("\n")}
  ${[0, 1, 2, 3, 4, 5, 6, 7].map(hexCorner).join("\n")}
#else
  let kind = u32(traits[cell].kind);
  for (var corner = 0u; corner < CORNER_COUNT[kind]; corner++) {
    let legs = cornerLegs(cell, cornerVertices(kind, corner));
    worst = min(worst, cornerQuality(legs, params.padding * traits[cell].padding) / IDEAL[kind]);
  }
#endif
  qualities[cell] = worst;
}
`;

function hexCorner(vertex: number): string {
  const rightHanded = ((vertex ^ (vertex >> 2)) & 1) === 0;
  const legs = (rightHanded ? [1, 3, 4] : [3, 1, 4]).map((step) => `p${vertex ^ step} - p${vertex}`);
  return `worst = min(worst, cornerQuality(mat3x3f(${legs}), params.padding));`;
}
