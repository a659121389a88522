// A plain page, with no bundler. One GPUDevice evaluates the shape, meshes it, and draws it.
//   npx esbuild --servedir=. --serve=127.0.0.1:8000      then open /examples/webgpu/
import { glMatrix, mat4, vec3 } from "gl-matrix";
import { fromFunction, mesh, toBuffers } from "meshwright";
import { createRenderer } from "./renderer.js";

const BEAD = `
  fn signedDistance(p: vec3f) -> f32 {
    let ball = length(p) - 1.0;
    let bore = 0.35 - length(p.xy);
    let blend = max(0.3 - abs(ball - bore), 0.0);
    return max(ball, bore) + blend * blend / 1.2;
  }`;

const [canvas, output, turn, cut] = ["canvas", "output", "#turn", "#cut"].map((name) => document.querySelector(name));

function camera() {
  const eye = vec3.rotateZ([], [3.6, 0, 1.6], [0, 0, 0], glMatrix.toRadian(turn.valueAsNumber));
  const projection = mat4.perspectiveZO(mat4.create(), glMatrix.toRadian(35), canvas.width / canvas.height, 0.1, 20);
  return mat4.multiply(projection, projection, mat4.lookAt(mat4.create(), eye, [0, 0, 0], [0, 0, 1]));
}

/** What is kept is on the side that the normal points to. */
function cuttingPlane() {
  const normal = vec3.normalize(vec3.create(), [-1, -0.2, 0]);
  const point = vec3.scale(vec3.create(), normal, cut.valueAsNumber);
  return [...normal, -vec3.dot(normal, point)];
}

async function main() {
  const device = await (await navigator.gpu?.requestAdapter())?.requestDevice();
  if (!device) throw new Error("this browser has no WebGPU.");
  const renderer = createRenderer(device, canvas);
  const geometry = fromFunction(BEAD, [-1.1, -1.1, -1.1, 1.1, 1.1, 1.1]);
  const onProgress = ({ stage, fraction }) => {
    output.value = `${Math.round(100 * fraction)}% ${stage}`;
  };
  const { mesh: hexes, report } = await mesh(geometry, { size: 0.12, device, onProgress });

  function recut() {
    const buffers = toBuffers(hexes, { plane: cuttingPlane() });
    renderer.upload(buffers);
    renderer.draw(camera());
    output.value = `${report.elements.hex} hexes on ${report.backend.adapter}; ${buffers.elementOf.length} triangles drawn`;
  }
  turn.addEventListener("input", () => renderer.draw(camera()));
  cut.addEventListener("input", recut);
  recut();
}

main().catch((error) => {
  output.value = `Failed: ${error.message}`;
});
