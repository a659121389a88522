/** The shapes of an SVG file, in the user units of its outermost element, with y negated. */
import { MAX_NESTING } from "../../../host/base/limits.js";
import { boundsOf } from "../../../host/trees/hilbert.js";
import { distance } from "../../geometry/planar/bezier.js";
import {
  checkSpanCount,
  drawingOf,
  type Figure,
  type PlanarGeometry,
  type Stroke,
} from "../../geometry/planar/drawing.js";
import { type Matrix, type Pen, product, shift, stretch, transformed } from "../../geometry/planar/pen.js";
import { boundsOfOutline } from "../../geometry/planar/rings.js";
import { isAnnotation } from "../annotation.js";
import type { ReadJob } from "../geometry-formats.js";
import { quoted } from "../scanner.js";
import { parseSvg, type SvgElement, svgError } from "./document.js";
import { withoutNicks } from "./nicks.js";
import { Attributes, pensOf } from "./shapes.js";
import { type Style, StyleSheet } from "./style.js";
import { fitting, transformOf } from "./values.js";

/** An element where it is drawn, with what it has from those around it. */
interface Visit {
  readonly element: SvgElement;
  readonly matrix: Matrix;
  readonly style: Style;
  readonly name: string;
  /** Width and height of the viewport. */
  readonly port: readonly number[];
  readonly depth: number;
  /** The <use> that draws it. */
  readonly user?: Attributes;
}

const GROUPS = ["svg", "g", "a", "switch", "symbol"];
/** Editors make up such ids for everything. */
const MADE_UP = /^(path|rect|circle|ellipse|line|polyline|polygon|g|svg|use|layer|surface|xmlid)[-_ ]?\d[-\d_]*$/i;
/** A visit costs about as much as this many spans. */
const VISIT_WORK = 10;

export async function readSvg(bytes: Uint8Array, { name: file, scale, task }: ReadJob): Promise<PlanarGeometry> {
  const { root, byId, css } = await parseSvg(bytes, file, task);
  const sheet = new StyleSheet(css);
  const strokes: Stroke[] = [];
  const figures: Figure[] = [];
  const omissions = new Set<string>();
  const stack: Visit[] = [{ element: root, matrix: stretch(1, -1), style: {}, name: "", port: [300, 150], depth: 0 }];
  let work = 0;
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const { element, depth } = visit;
    const { tag, attributes: given } = element;
    const fail = (cause: string): never => {
      throw svgError(file, element.line, cause);
    };
    if (depth > MAX_NESTING) fail("a <use> draws itself, or is nested too deeply");
    const style = sheet.styleOf(element, visit.style);
    if (style.display === "none" || Number(style.opacity || 1) === 0 || (tag === "symbol" && !visit.user)) continue;
    if ([style["clip-path"], style.mask].some((value) => value?.startsWith("url"))) {
      omissions.add("clip paths and masks are not applied; the whole shapes are taken.");
    }
    const attributes = new Attributes(element, visit.port, fail);
    const matrix = product(visit.matrix, transformOf(given.transform ?? "", attributes.failing("transform")));
    const label = [given["inkscape:label"], given["data-name"], given.id].find((each) => each && !MADE_UP.test(each));
    const name = depth === 0 || (visit.user && visit.name) ? visit.name : (label ?? visit.name);
    const inner = { matrix, style, name, port: visit.port, depth: depth + 1 };

    if (tag === "use") {
      const link = given.href ?? given["xlink:href"] ?? "";
      if (isAnnotation(link.slice(1))) continue;
      const target = link.startsWith("#") && byId.get(link.slice(1));
      const moved = product(matrix, shift(...attributes.point("x", "y")));
      if (target) stack.push({ ...inner, element: target, matrix: moved, user: attributes });
      else omissions.add(`left out the <use> of ${quoted(link)}, which is not in the file.`);
    } else if (GROUPS.includes(tag)) {
      const view = tag === "svg" || tag === "symbol" ? viewOf(attributes, visit, matrix) : {};
      const shown = tag === "switch" ? element.children.filter(isUnconditional).slice(0, 1) : element.children;
      for (const child of shown.toReversed()) stack.push({ ...inner, ...view, element: child });
      work += shown.length;
    } else if (style.visibility !== "hidden" && style.visibility !== "collapse") {
      const all = pensOf(attributes);
      const pens = isBackground(all, style, visit.port) ? [] : all;
      const rule = style["fill-rule"] === "evenodd" ? "evenodd" : "nonzero";
      const figure = isFilled(pens, style) ? figures.push({ rule, region: 1 }) - 1 : undefined;
      for (const pen of pens) {
        const curve = transformed((figure === undefined ? pen : pen.close()).curve(), matrix);
        strokes.push({ curve, name, ...(figure !== undefined && { figure }) });
        work += pen.spanCount;
      }
    }
    work += VISIT_WORK;
    checkSpanCount(work, file);
    await task.pause();
  }
  const [x0, y0, x1, y1] = boundsOfOutline({ strands: strokes });
  const size = Math.max(x1 - x0, y1 - y0);
  const clean = strokes.map((stroke) => ({ ...stroke, curve: withoutNicks(stroke.curve, size) }));
  return drawingOf({ name: file, strokes: clean, figures, omissions: [...omissions] }, scale);
}

/** Editors and icon sets put a blank rectangle under the drawing, which would make holes of its shapes. */
function isBackground(pens: readonly Pen[], { fill = "", stroke = "none" }: Style, port: readonly number[]): boolean {
  if (pens.length !== 1 || stroke !== "none" || !/^(none|transparent|white|#fff|#ffffff)$/i.test(fill)) return false;
  const { points } = pens[0].curve();
  const [x0, y0, x1, y1] = boundsOf(points);
  const isRectangle = points.every((value, at) => (at % 2 ? [y0, y1] : [x0, x1]).includes(value));
  return isRectangle && x1 - x0 >= 0.99 * port[0] && y1 - y0 >= 0.99 * port[1];
}

function isUnconditional({ attributes }: SvgElement): boolean {
  return attributes.requiredExtensions === undefined;
}

/** SVG fills even an open path, by default. But an open one that is stroked is a piece of an outline, as CAD writes it. */
function isFilled(pens: readonly Pen[], { fill, stroke = "none" }: Style): boolean {
  if (fill === "none" || fill === "transparent" || pens.length === 0) return false;
  if (pens.every((pen) => distance(pen.start, pen.here) === 0)) return true;
  return stroke === "none" && pens.some((pen) => pen.curve().points.length > 4);
}

function viewOf(attributes: Attributes, { port, depth, user }: Visit, matrix: Matrix): Pick<Visit, "matrix" | "port"> {
  const box = attributes.tokens("viewBox").numbers();
  const hasBox = box.length === 4 && box[2] > 0 && box[3] > 0;
  if (depth === 0 && hasBox) return { matrix, port: box.slice(2) };
  const size = ["width", "height"].map((side, axis) => {
    const own = attributes.length(side, port[axis]);
    return user?.length(side, own) ?? own;
  });
  const moved = depth === 0 ? matrix : product(matrix, shift(...attributes.point("x", "y")));
  if (!hasBox) return { matrix: moved, port: size };
  return {
    matrix: product(moved, fitting(box, size, attributes.element.attributes.preserveAspectRatio)),
    port: box.slice(2),
  };
}
