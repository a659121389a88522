import { InvalidArgumentError } from "commander";
import type { SizePoint } from "../index.js";
import { DECIMAL } from "../select/selector.js";

/** An option's number. Its range is for the library to judge. */
export function parseNumber(text: string): number {
  const value = Number(text);
  if (DECIMAL.test(text.trim()) && Number.isFinite(value)) return value;
  throw new InvalidArgumentError(`"${text}" is not a number. Write it like 2, 0.5 or 1e-3, with no unit.`);
}

export function parseSizePoint(text: string): SizePoint {
  const [place, size, ...more] = text.split("=");
  if (size === undefined || more.length > 0) throw new InvalidArgumentError("It needs a size after =, as in 0,5=0.2.");
  const [x, y] = numbersLike("X,Y")(place);
  return { x, y, size: parseNumber(size) };
}

/** A parser for as many numbers as `form` has names, such as "X,Y,Z". */
export function numbersLike(form: string): (text: string) => number[] {
  const count = form.split(",").length;
  return (text) => {
    const parts = text.split(",");
    if (parts.length === count) return parts.map(parseNumber);
    throw new InvalidArgumentError(`"${text}" has ${parts.length} numbers, but ${form} takes ${count}.`);
  };
}

export function parseExtrusion(text: string): number | { bottom: string; top: string } {
  const [bottom, top, ...more] = text.split(":");
  if (more.length > 0) throw new InvalidArgumentError('Give a height, or a bottom and a top, such as "-depth:0".');
  return top === undefined ? parseNumber(text) : { bottom, top };
}
