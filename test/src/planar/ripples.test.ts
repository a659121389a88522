import { expect, test } from "vitest";
import { fromCurves, read } from "../../../src/index.js";
import { meshed } from "../../support/meshing.js";
import { box } from "../../support/outlines.js";

const outline = (points: string[]) =>
  read(new TextEncoder().encode(`<svg><polygon points="${points.join(" ")}"/></svg>`), { name: "a.svg" });

test("a circle that is exported as a fine, rounded polygon costs no more than the circle", async () => {
  const angles = Array.from({ length: 2000 }, (_, at) => (Math.PI * at) / 1000);
  const disc = await outline(angles.map((angle) => `${Math.cos(angle).toFixed(3)},${Math.sin(angle).toFixed(3)}`));
  const { report } = await meshed(disc, { element: "tri", size: 0.1 });
  expect(report.elements.tri).toBeLessThan((1.5 * Math.PI) / (0.01 * (Math.sqrt(3) / 4)));
  expect(report.fit.geometryToMesh).toBeLessThan(1e-3);
});

test("a sheet that is full of small holes keeps its area", async () => {
  const holes = Array.from({ length: 36 }, (_, at) => ({
    circle: [(at % 6) + 0.5, Math.floor(at / 6) + 0.5],
    radius: 0.3,
  }));
  const { report } = await meshed(fromCurves([{ polygon: box(0, 0, 6, 6) }, ...holes]), { element: "tri", size: 0.3 });
  expect(Math.abs(report.fit.volumeError)).toBeLessThan(0.004);
});
