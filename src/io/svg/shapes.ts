import type { Point } from "../../geometry/planar/curve.js";
import { Pen } from "../../geometry/planar/pen.js";
import type { SvgElement } from "./document.js";
import { subpathsOf } from "./path.js";
import { type Fail, lengthOf, Tokens } from "./values.js";

/** Reads the attributes of an element, in a viewport that gives percentages their meaning. */
export class Attributes {
  readonly element: SvgElement;
  private readonly port: readonly number[];
  private readonly fail: Fail;

  constructor(element: SvgElement, port: readonly number[], fail: Fail) {
    this.element = element;
    this.port = port;
    this.fail = fail;
  }

  failing(name: string): Fail {
    return (cause) => this.fail(`in ${name} of <${this.element.tag}>, ${cause}`);
  }

  tokens(name: string): Tokens {
    return new Tokens(this.element.attributes[name] ?? "", this.failing(name));
  }

  length(name: string, fallback = 0): number {
    const text = this.element.attributes[name]?.trim();
    const [width, height] = this.port;
    const whole = /x|width/.test(name)
      ? width
      : /y|height/.test(name)
        ? height
        : Math.hypot(width, height) / Math.SQRT2;
    return !text || text === "auto" ? fallback : lengthOf(text, whole, this.failing(name));
  }

  point(x: string, y: string): Point {
    return [this.length(x), this.length(y)];
  }

  /** Each stands in for the other. */
  radii(): Point {
    return [this.length("rx", this.length("ry")), this.length("ry", this.length("rx"))];
  }
}

/** The subpaths of a shape; none for any other element. */
export function pensOf(attributes: Attributes): Pen[] {
  const { tag } = attributes.element;
  if (tag === "path") return subpathsOf(attributes.tokens("d"));
  if (tag === "line") return [new Pen(attributes.point("x1", "y1")).to(attributes.point("x2", "y2"))];
  if (tag === "rect") return rectangle(attributes);
  if (tag === "circle" || tag === "ellipse") {
    const [x, y] = attributes.point("cx", "cy");
    const [rx, ry] = tag === "circle" ? attributes.point("r", "r") : attributes.radii();
    return rx > 0 && ry > 0 ? [new Pen([x + rx, y]).arc([rx, 0, 0, ry, x, y], 0, 2 * Math.PI, [x + rx, y])] : [];
  }
  if (tag !== "polygon" && tag !== "polyline") return [];
  const xy = attributes.tokens("points").numbers();
  if (xy.length % 2 === 1) attributes.failing("points")("the last x has no y");
  if (xy.length < 4) return [];
  const pen = new Pen([xy[0], xy[1]]);
  for (let at = 2; at < xy.length; at += 2) pen.to([xy[at], xy[at + 1]]);
  return [tag === "polygon" ? pen.close() : pen];
}

function rectangle(attributes: Attributes): Pen[] {
  const [[x, y], [width, height]] = [attributes.point("x", "y"), attributes.point("width", "height")];
  if (width <= 0 || height <= 0) return [];
  const [right, bottom] = [x + width, y + height];
  const [rx, ry] = attributes.radii().map((radius, axis) => Math.min(radius, (axis ? height : width) / 2));
  if (rx <= 0 || ry <= 0) return [new Pen([x, y]).to([right, y]).to([right, bottom]).to([x, bottom]).close()];
  const pen = new Pen([x + rx, y]);
  pen.to([right - rx, y]).to([right, y + ry], [right, y, Math.SQRT1_2]);
  pen.to([right, bottom - ry]).to([right - rx, bottom], [right, bottom, Math.SQRT1_2]);
  pen.to([x + rx, bottom]).to([x, bottom - ry], [x, bottom, Math.SQRT1_2]);
  return [pen.to([x, y + ry]).to(pen.start, [x, y, Math.SQRT1_2])];
}
