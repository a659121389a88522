import type { Chart } from "./model.js";

/** A point of a chart, for a message. */
export function placeText(chart: Chart, x: number, y: number): string {
  const [wx, wy, wz] = chart.toWorld(Float64Array.of(x, y));
  return `(${(wz === 0 ? [wx, wy] : [wx, wy, wz]).map((value) => Number(value.toPrecision(9))).join(", ")})`;
}
