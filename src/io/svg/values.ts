import { type Matrix, product, rotation, shift, stretch, UNMOVED } from "../../geometry/planar/pen.js";
import { quoted } from "../scanner.js";

export type Fail = (cause: string) => never;

const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const SEPARATORS = /[\s,]*/y;
/** In user units. */
const UNITS = new Map(
  Object.entries({ "": 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72, pc: 16, em: 16, ex: 8 }),
);

/** The numbers and letters of an attribute, which need no space between them. */
export class Tokens {
  private readonly text: string;
  private readonly fail: Fail;
  private position = 0;

  constructor(text: string, fail: Fail) {
    this.text = text;
    this.fail = fail;
  }

  /** The next character; "" at the end. */
  peek(): string {
    SEPARATORS.lastIndex = this.position;
    SEPARATORS.test(this.text);
    this.position = SEPARATORS.lastIndex;
    return this.text.charAt(this.position);
  }

  /** The next character, which must be one of `choices`. */
  take(choices: string, what: string): string {
    const character = this.peek();
    if (character === "" || !choices.includes(character)) this.expected(what);
    this.position++;
    return character;
  }

  get hasNumber(): boolean {
    return /[-+.\d]/.test(this.peek());
  }

  number(): number {
    this.peek();
    NUMBER.lastIndex = this.position;
    const value = Number(NUMBER.exec(this.text)?.[0]);
    if (!Number.isFinite(value)) this.expected("a number");
    this.position = NUMBER.lastIndex;
    return value;
  }

  numbers(): number[] {
    const values: number[] = [];
    while (this.peek() !== "") values.push(this.number());
    return values;
  }

  rest(): string {
    return this.text.slice(this.position).trim();
  }

  private expected(what: string): never {
    return this.fail(
      `expected ${what} at character ${this.position + 1}, but found ${this.rest() ? quoted(this.rest()) : "the end"}`,
    );
  }
}

/** `whole` is what 100% stands for. */
export function lengthOf(text: string, whole: number, fail: Fail): number {
  const tokens = new Tokens(text, fail);
  const value = tokens.number();
  const unit = tokens.rest().toLowerCase();
  return value * (unit === "%" ? whole / 100 : (UNITS.get(unit) ?? fail(`${quoted(text)} is no length`)));
}

export function transformOf(text: string, fail: Fail): Matrix {
  if (text.trim() === "none") return UNMOVED;
  const calls = text.split(")").filter((call) => /[^\s,]/.test(call));
  return calls.reduce((matrix, call) => {
    const [name, list = ""] = call.split("(");
    const step = stepOf(name.replace(",", "").trim(), new Tokens(list, fail).numbers());
    return product(matrix, step ?? fail(`${quoted(`${call.trim()})`)} is no transform`));
  }, UNMOVED);
}

function stepOf(name: string, values: number[]): Matrix | undefined {
  const [a, b, c, d, e, f] = values;
  const slope = Math.tan((a * Math.PI) / 180);
  const steps: Record<string, Matrix | undefined> = {
    matrix6: [a, b, c, d, e, f],
    translate1: shift(a, 0),
    translate2: shift(a, b),
    scale1: stretch(a, a),
    scale2: stretch(a, b),
    rotate1: rotation(a),
    rotate3: product(shift(b, c), rotation(a), shift(-b, -c)),
    skewX1: [1, 0, slope, 1, 0, 0],
    skewY1: [1, slope, 0, 1, 0, 0],
  };
  return steps[name + values.length];
}

/** Places a view box in a viewport at the origin, as preserveAspectRatio asks. */
export function fitting(
  [x, y, width, height]: readonly number[],
  port: readonly number[],
  aspect = "xMidYMid",
): Matrix {
  const ratios = [port[0] / width, port[1] / height] as const;
  if (aspect.includes("none")) return product(stretch(...ratios), shift(-x, -y));
  const ratio = aspect.includes("slice") ? Math.max(...ratios) : Math.min(...ratios);
  const share = (axis: string) => (aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5);
  const room = shift(share("x") * (port[0] - ratio * width), share("Y") * (port[1] - ratio * height));
  return product(room, stretch(ratio, ratio), shift(-x, -y));
}
