import type { Point } from "../../geometry/planar/curve.js";
import { mapped, Pen, product, rotation, shift, stretch } from "../../geometry/planar/pen.js";
import type { Tokens } from "./values.js";

/** The subpaths of a path's data. */
export function subpathsOf(data: Tokens): Pen[] {
  const pens: Pen[] = [];
  let pen = new Pen([0, 0]);
  /** The control point that a smooth cubic, or a smooth quadratic, mirrors. */
  let handle: { of: string; point: Point } | undefined;
  for (let command = ""; data.peek() !== ""; ) {
    if (command === "") command = data.take("Mm", "a move");
    else if (!data.hasNumber || "Zz".includes(command)) command = data.take("MmLlHhVvCcSsQqTtAaZz", "a path command");
    else if ("Mm".includes(command)) command = command === "M" ? "L" : "l";

    const kind = command.toUpperCase();
    const [x, y] = pen.here;
    const [x0, y0] = command === kind ? [0, 0] : [x, y];
    const point = (): Point => [x0 + data.number(), y0 + data.number()];
    const last = handle;
    const mirrored = (of: string): Point => (last?.of === of ? [2 * x - last.point[0], 2 * y - last.point[1]] : [x, y]);
    handle = undefined;
    if (kind === "M" || kind === "Z") {
      pen = new Pen(kind === "M" ? point() : pen.close().start);
      pens.push(pen);
    } else if (kind === "L") pen.to(point());
    else if (kind === "H") pen.to([x0 + data.number(), y]);
    else if (kind === "V") pen.to([x, y0 + data.number()]);
    else if (kind === "C" || kind === "S") {
      const first = kind === "C" ? point() : mirrored("C");
      handle = { of: "C", point: point() };
      pen.to(point(), [...first, 1, ...handle.point, 1]);
    } else if (kind === "Q" || kind === "T") {
      handle = { of: "Q", point: kind === "Q" ? point() : mirrored("Q") };
      pen.to(point(), [...handle.point, 1]);
    } else {
      const [rx, ry, degrees] = [data.number(), data.number(), data.number()];
      const [isLarge, rises] = [0, 1].map(() => data.take("01", "a flag") === "1");
      arcTo(pen, point(), [Math.abs(rx), Math.abs(ry)], degrees, isLarge, rises);
    }
  }
  return pens.filter((each) => each.spanCount > 0);
}

/** Works where the ellipse is the unit circle. Radii that are too small grow until the arc fits. */
function arcTo(pen: Pen, end: Point, [rx, ry]: Point, degrees: number, isLarge: boolean, rises: boolean): void {
  const [x, y] = pen.here;
  if (x === end[0] && y === end[1]) return;
  const [u, v] = mapped(product(stretch(1 / rx, 1 / ry), rotation(-degrees)), [(end[0] - x) / 2, (end[1] - y) / 2]);
  const half = Math.hypot(u, v);
  if (rx === 0 || ry === 0 || half < 1e-9) return void pen.to(end);
  const growth = Math.max(1, half);
  const sine = half / growth;
  const offset = ((isLarge === rises ? -1 : 1) * Math.sqrt(1 - sine * sine)) / half;
  const [cx, cy] = [u / growth - v * offset, v / growth + u * offset];
  const angle = isLarge ? 2 * Math.PI - 2 * Math.asin(sine) : 2 * Math.asin(sine);
  const frame = product(shift(x, y), rotation(degrees), stretch(rx * growth, ry * growth), shift(cx, cy));
  pen.arc(frame, Math.atan2(-cy, -cx), rises ? angle : -angle, end);
}
