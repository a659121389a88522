import { MeshwrightError } from "../../host/base/errors.js";
import { asByteText } from "./text-encoding.js";

/** A document is parsed as one string, and engines allow little more than twice this. */
const MAX_JSON_BYTES = 2 ** 28;

/** `remedy` is for a document that is too long. */
export function parseJson(bytes: Uint8Array, name: string, remedy = "Export a smaller part"): Json {
  if (bytes.length > MAX_JSON_BYTES) {
    throw new MeshwrightError(
      "limit",
      `${name}: the JSON is past the limit of ${MAX_JSON_BYTES / 2 ** 20} MiB. ${remedy}.`,
    );
  }
  try {
    // Some writers pad a GLB's chunk with zeros, where the format has spaces.
    const text = asByteText(bytes);
    return new Json(
      JSON.parse(new TextDecoder().decode(text.slice(0, text.findLastIndex((byte) => byte !== 0) + 1))),
      name,
    );
  } catch (cause) {
    const reason = (cause as Error).message.replace(/[\s\p{Cc}]+/gu, " ");
    throw new MeshwrightError(
      "bad-input",
      `${name}: this is not well-formed JSON: ${reason}. Copy or export it again.`,
      { cause },
    );
  }
}

/** A value in a JSON document that is not trusted. Asking for it as a type checks that, and an error says where. */
export class Json {
  private readonly value: unknown;
  private readonly file: string;
  private readonly path: string;

  constructor(value: unknown, file: string, path = "") {
    this.value = value;
    this.file = file;
    this.path = path;
  }

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get(key: string): Json {
    if (this.exists && (typeof this.value !== "object" || Array.isArray(this.value))) this.expected("an object");
    const value = (this.value as Record<string, unknown> | undefined)?.[key];
    return new Json(value, this.file, this.path ? `${this.path}.${key}` : key);
  }

  /** None, if the list is missing. */
  items(): Json[] {
    if (!this.exists) return [];
    if (!Array.isArray(this.value)) this.expected("a list");
    return this.value.map((item, index) => new Json(item, this.file, `${this.path}[${index}]`));
  }

  /** None, unless it is an object. */
  entries(): [string, Json][] {
    const isObject = this.exists && typeof this.value === "object" && !Array.isArray(this.value);
    return isObject ? Object.keys(this.value as object).map((key) => [key, this.get(key)]) : [];
  }

  /** A string or a number as text; "" for anything else. */
  label(): string {
    return typeof this.value === "string" || typeof this.value === "number" ? String(this.value).trim() : "";
  }

  /** The first few of a list that may have more. */
  leadingNumbers(count: number): number[] {
    const first = Array.isArray(this.value) ? this.value.slice(0, count) : [];
    return first.length === count && first.every(Number.isFinite) ? first : this.expected(`a list of ${count} numbers`);
  }

  /** The one of `choices` that this value is the index of. */
  among<T>(choices: readonly T[]): T {
    return choices[this.whole()] ?? this.fail(`is ${this.value}, but there are ${choices.length}, counted from 0`);
  }

  whole(fallback?: number): number {
    const value = this.value ?? fallback;
    return Number.isSafeInteger(value) && Number(value) >= 0 ? Number(value) : this.expected("a whole number");
  }

  text(fallback?: string): string {
    const value = this.value ?? fallback;
    return typeof value === "string" ? value : this.expected("a string");
  }

  flag(): boolean {
    return this.value === true;
  }

  /** As many as `fallback` has. */
  numbers(fallback: readonly number[]): readonly number[] {
    const value = this.value ?? fallback;
    const fits = Array.isArray(value) && value.length === fallback.length && value.every(Number.isFinite);
    return fits ? value : this.expected(`${fallback.length} numbers`);
  }

  fail(complaint: string): never {
    throw new MeshwrightError("bad-input", `${this.file}: ${this.path || "it"} ${complaint}. Copy or export it again.`);
  }

  private expected(what: string): never {
    return this.fail(this.exists ? `should be ${what}` : "is missing");
  }
}
