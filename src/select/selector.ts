/** The language that names a part of the boundary, or of space: "cylinder:5 and not box:0,0,0,9,9,9 expect 2". */
import { norm, unit, type Vector } from "../../host/base/vectors.js";
import type { Box } from "../geometry/geometry.js";
import { refuseOption } from "../options.js";

/** Terms that are a region of space. */
export type ZoneTerm =
  | { readonly kind: "sphere"; readonly centre: Vector; readonly radius: number }
  | { readonly kind: "box"; readonly box: Box }
  | { readonly kind: "file"; readonly path: string };

/** Terms that take a patch whole or not at all. Directions are unit vectors. */
export type PatchTerm =
  | { readonly kind: "plane"; readonly normal: Vector; readonly offset: number }
  | { readonly kind: "normal"; readonly direction: Vector; readonly degrees: number }
  | { readonly kind: "extreme"; readonly direction: Vector }
  | { readonly kind: "nearest"; readonly point: Vector }
  | { readonly kind: "cylinder"; readonly radius: number; readonly tolerance: number };

export type Term =
  | ZoneTerm
  | PatchTerm
  | { readonly kind: "all" }
  | { readonly kind: "group"; readonly name: string }
  | { readonly kind: "not" | "whole"; readonly term: Term }
  | { readonly kind: "and" | "or"; readonly terms: readonly Term[] };

export interface Selector {
  readonly text: string;
  readonly term: Term;
  /** The number of patches that it must touch. */
  readonly expect?: number;
  /** A refinement reaches this far from it. */
  readonly within?: number;
}

const FORMS = {
  plane: "plane:x=D or plane:NX,NY,NZ,D",
  normal: "normal:+z or normal:X,Y,Z, with an optional ,DEGREES",
  min: "min:x or min:X,Y,Z",
  max: "max:x or max:X,Y,Z",
  nearest: "nearest:X,Y,Z",
  cylinder: "cylinder:R or cylinder:R,TOLERANCE",
  sphere: "sphere:X,Y,Z,R",
  box: "box:X0,Y0,Z0,X1,Y1,Z1",
  group: "group:NAME",
  file: "file:PATH",
} as const;

const USUAL_DEGREES = 5;
/** A radius matches within this share of it, unless a tolerance is given. */
const USUAL_TOLERANCE = 0.02;
const DEEPEST = 256;
export const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const AXES: Readonly<Record<string, string>> = { x: "1,0,0", y: "0,1,0", z: "0,0,1" };

export function parseSelector(text: string): Selector {
  if (typeof text !== "string")
    refuseOption(`a selector is a string, such as "min:x", and not ${JSON.stringify(text)}.`);
  return new Parser(text).selector();
}

/** The terms that are made of no others. */
export function leavesOf(term: Term): Term[] {
  if ("terms" in term) return term.terms.flatMap(leavesOf);
  return "term" in term ? leavesOf(term.term) : [term];
}

/** `not` and `whole` bind tightest, then `and`, then `or`. */
class Parser {
  private readonly text: string;
  private at = 0;
  private brackets = 0;

  constructor(text: string) {
    this.text = text;
  }

  selector(): Selector {
    const term = this.either(0);
    const limits: { expect?: number; within?: number } = {};
    for (let found = this.take(/(expect|within)\s+(\S+)/y); found; found = this.take(/(expect|within)\s+(\S+)/y)) {
      const [value] = this.numbers(found[2], [1], `${found[1]} N`);
      if (value < 0 || (found[1] === "expect" && (value < 1 || value % 1 !== 0)))
        this.fail(`"${found[0]}" is out of range`);
      limits[found[1] as keyof typeof limits] = value;
    }
    if (!this.take(/$/y)) this.fail(`"${this.text.slice(this.at)}" is left over. Join terms by and, or`);
    return { text: this.text, term, ...limits };
  }

  private either(depth: number): Term {
    return this.joined("or", () => this.joined("and", () => this.single(depth)));
  }

  private joined(kind: "and" | "or", next: () => Term): Term {
    const terms = [next()];
    while (this.take(kind === "and" ? /and\b/y : /or\b/y)) terms.push(next());
    return terms.length === 1 ? terms[0] : { kind, terms };
  }

  private single(depth: number): Term {
    if (depth > DEEPEST) this.fail(`it nests more than ${DEEPEST} deep. Name a part of it as a group`);
    const prefix = this.take(/(not|whole)\b/y);
    if (prefix) return { kind: prefix[1] as "not" | "whole", term: this.single(depth + 1) };
    if (this.take(/all\b/y)) return { kind: "all" };
    if (!this.take(/\(/y)) return this.atom();
    this.brackets++;
    const term = this.either(depth + 1);
    if (!this.take(/\)/y)) this.fail("a bracket is not closed");
    this.brackets--;
    return term;
  }

  /** A value runs up to the next word of the language, so that names and paths may hold spaces. */
  private atom(): Term {
    const start = this.at;
    const kind = this.take(/([a-z]+):/y)?.[1] as keyof typeof FORMS;
    if (!Object.hasOwn(FORMS, kind ?? "")) {
      const rest = this.text.slice(start).trim();
      const kinds = Object.keys(FORMS).map((name) => `${name}:`);
      this.fail(`${rest ? `"${rest}" is not a selector` : "a term is missing"}. Start with all, ${kinds.join(", ")}`);
    }
    const quoted = this.take(/"((?:[^"]|"")*)"/y)?.[1].replaceAll('""', '"');
    const end = this.brackets > 0 ? /\s(and|or|expect|within)(\s|\(|$)|\)|$/ : /\s(and|or|expect|within)(\s|\(|$)|$/;
    const length = quoted === undefined ? this.text.slice(this.at).search(end) : 0;
    const value = quoted ?? this.text.slice(this.at, this.at + length).trim();
    this.at += length;
    if (!value) this.fail(`${kind}: needs a value, as in ${FORMS[kind]}`);
    return this.termOf(kind, value);
  }

  private termOf(kind: keyof typeof FORMS, value: string): Term {
    const list = (text: string, ...counts: number[]) => this.numbers(text, counts, FORMS[kind]);
    switch (kind) {
      case "plane": {
        const [x, y, z, offset] = list(spelledOut(value.replace(/^([xyz])\s*=/i, "$1,")), 4);
        return { kind, normal: this.direction([x, y, z]), offset: offset / norm([x, y, z]) };
      }
      case "normal": {
        const [x, y, z, degrees = USUAL_DEGREES] = list(spelledOut(value), 3, 4);
        return { kind, direction: this.direction([x, y, z]), degrees: this.positive(degrees) };
      }
      case "min":
      case "max": {
        const [x, y, z] = list(spelledOut(value), 3).map((part) => (kind === "min" ? -part : part));
        return { kind: "extreme", direction: this.direction([x, y, z]) };
      }
      case "nearest": {
        const [x, y, z] = list(value, 3);
        return { kind, point: [x, y, z] };
      }
      case "cylinder": {
        const [radius, tolerance = USUAL_TOLERANCE * radius] = list(value, 1, 2).map((each) => this.positive(each));
        return { kind, radius, tolerance };
      }
      case "sphere": {
        const [x, y, z, radius] = list(value, 4);
        return { kind, centre: [x, y, z], radius: this.positive(radius) };
      }
      case "box":
        return { kind, box: list(value, 6) as unknown as Box };
      case "group":
        return { kind, name: value };
      case "file":
        return { kind, path: value };
    }
  }

  private numbers(text: string, counts: readonly number[], form: string): number[] {
    const parts = text.split(",").map((part) => part.trim());
    const wrong = parts.find((part) => !DECIMAL.test(part) || !Number.isFinite(Number(part)));
    if (wrong !== undefined) this.fail(`"${wrong}" is not a number. Write ${form}`);
    if (!counts.includes(parts.length))
      this.fail(`it has ${parts.length} numbers, but ${form} takes ${counts.join(" or ")}`);
    return parts.map(Number);
  }

  private direction(vector: Vector): Vector {
    return norm(vector) > 0 ? unit(vector) : this.fail("a direction cannot be 0,0,0");
  }

  private positive(value: number): number {
    return value > 0 ? value : this.fail(`${value} must be a positive number`);
  }

  /** Skips spaces, and then the pattern if it is there. */
  private take(pattern: RegExp): RegExpExecArray | null {
    while (/\s/.test(this.text[this.at] ?? "")) this.at++;
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private fail(cause: string): never {
    return refuseOption(
      `in the selector "${this.text.length > 200 ? `${this.text.slice(0, 200)}…` : this.text}": ${cause}.`,
    );
  }
}

/** With a leading axis, such as "-z", as three numbers. */
function spelledOut(value: string): string {
  return value.replace(/^([-+]?)([xyz])\b/i, (_, sign, axis) => AXES[axis.toLowerCase()].replace("1", `${sign}1`));
}
