// Meshes a three.js geometry in a worker, draws a cut of it, and names the element that is clicked.
// Vite needs no configuration for it, and the server no special headers.
//   cd examples/vite && npm install && npm run build && npm run preview
import { fromTriangles, meshInWorker, toBuffers } from "meshwright";
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const output = document.querySelector("output");
const canvas = document.querySelector("canvas");
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
const scene = new THREE.Scene().add(new THREE.HemisphereLight("white", "gray", 3));
const camera = new THREE.PerspectiveCamera(35);
camera.position.set(2, 2.5, 4);
new OrbitControls(camera, canvas).addEventListener("change", draw);

function draw() {
  renderer.setSize(innerWidth, innerHeight, false);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  renderer.render(scene, camera);
}

function show(mesh) {
  // Keeps the elements with z ≤ 0.
  const { positions, normals, triangles, lines, elementOf, groupOf } = toBuffers(mesh, { plane: [0, 0, -1, 0] });
  const position = new THREE.BufferAttribute(positions, 3);
  const indexed = (index) =>
    new THREE.BufferGeometry().setAttribute("position", position).setIndex(new THREE.BufferAttribute(index, 1));
  const faces = new THREE.Mesh(
    indexed(triangles).setAttribute("normal", new THREE.BufferAttribute(normals, 3)),
    new THREE.MeshLambertMaterial({ color: "cornflowerblue", polygonOffset: true, polygonOffsetFactor: 1 }),
  );
  scene.add(faces, new THREE.LineSegments(indexed(lines), new THREE.LineBasicMaterial({ color: "black" })));
  draw();

  canvas.addEventListener("click", ({ clientX, clientY }) => {
    const caster = new THREE.Raycaster();
    caster.setFromCamera({ x: (2 * clientX) / innerWidth - 1, y: 1 - (2 * clientY) / innerHeight }, camera);
    const [hit] = caster.intersectObject(faces);
    if (!hit) return;
    const group = mesh.groups[groupOf[hit.faceIndex]];
    output.value = `Element ${elementOf[hit.faceIndex]}, ${group ? `on "${group.name}"` : "in the cut"}`;
  });
}

async function main() {
  const ball = new THREE.SphereGeometry(1, 64, 32);
  const geometry = fromTriangles(ball.attributes.position.array, ball.index.array, { patchNames: ["skin"] });
  const onProgress = ({ stage, fraction }) => {
    output.value = `${Math.round(100 * fraction)}% ${stage}`;
  };
  const { mesh, report } = await meshInWorker(geometry, { size: 0.15, onProgress });
  show(mesh);
  output.value = `${report.elements.hex} hexes on ${report.backend.adapter ?? "the CPU"}. Click one.`;
}

addEventListener("resize", draw);
main().catch((error) => {
  output.value = `Failed: ${error.message}`;
});
