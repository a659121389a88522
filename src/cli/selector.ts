/** Selectors name a part of space or of the boundary, for any option that needs one. */

import { InvalidArgumentError } from "commander";
import type { Geometry, ReadOptions } from "../index.js";
import { readGeometryFile } from "./inputs.js";
import { parseNumber } from "./numbers.js";

type Shape =
  | { readonly sphere: [number, number, number, number] }
  | { readonly box: [number, number, number, number, number, number] }
  | { readonly group: string };

export type Selector = Shape | { readonly file: string };

export const SELECTOR_FORMS = "sphere:X,Y,Z,R, box:X0,Y0,Z0,X1,Y1,Z1, group:NAME or file:PATH";

export function parseSelector(text: string): Selector {
  const [, kind, value] = /^([a-z]+):(.+)$/s.exec(text) ?? [];
  switch (kind) {
    case "sphere": {
      const [x, y, z, radius] = parseList(value, "X,Y,Z,R");
      return { sphere: [x, y, z, radius] };
    }
    case "box": {
      const [x0, y0, z0, x1, y1, z1] = parseList(value, "X0,Y0,Z0,X1,Y1,Z1");
      return { box: [x0, y0, z0, x1, y1, z1] };
    }
    case "group":
      return { group: value };
    case "file":
      return { file: value };
    default:
      throw new InvalidArgumentError(`"${text}" is not a selector. Write ${SELECTOR_FORMS}.`);
  }
}

/** The selector as the library takes it: with its file, if it names one, read. */
export async function loadSelector(
  selector: Selector,
  options: ReadOptions,
): Promise<Shape | { readonly geometry: Geometry }> {
  return "file" in selector ? { geometry: await readGeometryFile(selector.file, options) } : selector;
}

function parseList(text: string, form: string): number[] {
  const parts = text.split(",");
  const count = form.split(",").length;
  if (parts.length !== count) {
    throw new InvalidArgumentError(`"${text}" has ${parts.length} numbers, but ${form} takes ${count}.`);
  }
  return parts.map(parseNumber);
}
