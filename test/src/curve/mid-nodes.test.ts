import { expect, test } from "vitest";
import { SHAPES } from "../../../host/base/shapes.js";
import { Task } from "../../../host/base/task.js";
import { withMidNodes } from "../../../src/curve/mid-nodes.js";
import { fromFunction } from "../../../src/geometry/function.js";
import { solidOf } from "../../../src/geometry/solid.js";
import { bareMesh } from "../../../src/model/mesh.js";
import { revolved, surfaceOf, tubePath } from "../../support/dirt.js";
import { meshed, pointOf } from "../../support/meshing.js";
import { expectValid } from "../../support/valid.js";

const BALL = fromFunction((x, y, z) => Math.hypot(x, y, z) - 1, [-2, -2, -2, 2, 2, 2]);

/** Each edge of each element, as its two ends and its middle. */
function edgesOf(mesh) {
  const { type, nodes } = mesh.blocks[0];
  const { edges, vertices, quadraticNodes } = SHAPES[type];
  return Array.from({ length: nodes.length / quadraticNodes }, (_, element) =>
    edges.map((ends, edge) =>
      [...ends, vertices + edge].map((slot) => pointOf(mesh, nodes[quadraticNodes * element + slot])),
    ),
  ).flat();
}

test.each(["hex", "tri"])("the mid-side nodes of a ball of %s elements lie on the ball itself", async (element) => {
  const { mesh } = await meshed(BALL, { element, size: 0.4, order: 2, strict: true });
  const isOnBall = (point) => Math.abs(Math.hypot(...point) - 1) < 1e-5;
  const outer = edgesOf(mesh).filter(([from, to]) => isOnBall(from) && isOnBall(to));
  expect(outer.length).toBeGreaterThan(200);
  expect(outer.filter(([, , middle]) => !isOnBall(middle))).toEqual([]);
});

test("second order holds the volume and the shape of a coarse tube far better", async () => {
  const tube = surfaceOf(revolved(tubePath(1, 2, 0, 1), 720));
  const [first, second] = [
    await meshed(tube, { method: "overlay", size: 0.5 }),
    await meshed(tube, { method: "overlay", size: 0.5, order: 2 }),
  ];
  expect(second.report.elements).toEqual(first.report.elements);
  expect(second.report.volume / (3 * Math.PI)).toBeCloseTo(1, 3);
  expect(second.report.fit.geometryToMesh).toBeLessThan(first.report.fit.geometryToMesh / 3);

  const onRim = ([x, y, z]) => Math.abs(Math.hypot(x, y) - 1) < 1e-4 && Math.abs(z) < 1e-6;
  const rim = edgesOf(second.mesh).filter(([from, to]) => onRim(from) && onRim(to));
  expect(rim.length).toBeGreaterThan(8);
  expect(rim.every(([, , middle]) => onRim(middle))).toBe(true);
  const places = Array.from({ length: second.report.points }, (_, node) => pointOf(second.mesh, node).join());
  expect(new Set(places).size).toBe(places.length);
});

test("a node is pulled back where the bore would cut through a thin hex, and that is said", async () => {
  const task = new Task();
  const solid = await solidOf(surfaceOf(revolved(tubePath(1, 2, -1, 2), 720)), task);
  // The chord of 60° sags by 0.134, and the hex is 0.05 thick.
  const [x, y] = [Math.cos(Math.PI / 6), 0.5];
  const plan = [
    [x, -y],
    [x + 0.05, -y],
    [x + 0.05, y],
    [x, y],
  ];
  const points = Float64Array.from([0, 1].flatMap((z) => plan.flatMap((corner) => [...corner, z])));
  const hex = bareMesh(points, [{ type: "hex", order: 1, region: 1, nodes: Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7) }]);
  const { mesh } = await withMidNodes(hex, Uint32Array.of(0, 4, 7, 3), 4, solid, task);
  await expectValid(mesh);
  const [bulge] = pointOf(mesh, mesh.blocks[0].nodes[11]);
  expect(bulge).toBeGreaterThan(x + 0.01);
  expect(bulge).toBeLessThan(x + 0.05);
  expect(task.warnings).toEqual([expect.stringMatching(/2 mid-side nodes stay short of the geometry/)]);
});
