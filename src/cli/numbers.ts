import { InvalidArgumentError } from "commander";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** An option's number. Its range is for the library to judge. */
export function parseNumber(text: string): number {
  const value = Number(text);
  if (DECIMAL.test(text.trim()) && Number.isFinite(value)) return value;
  throw new InvalidArgumentError(`"${text}" is not a number. Write it like 2, 0.5 or 1e-3, with no unit.`);
}
