import { MeshwrightError } from "../../../host/base/errors.js";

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
