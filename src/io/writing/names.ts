/** Names as a format allows them. */
import type { Notes, Subject } from "../notes.js";

export interface NameRule {
  /** Replaces what the format forbids. */
  readonly clean: (name: string) => string;
  /** In bytes of UTF-8. */
  readonly longest: number;
  readonly ignoresCase?: boolean;
  /** Names that the file itself uses. */
  readonly reserved?: readonly string[];
}

export interface Named {
  readonly name: string;
  readonly subject: Subject;
}

/** Leaves room to count on in a field of eight digits. */
const GREATEST_KEPT = 9e7;

const utf8 = new TextEncoder();

/** ASCII letters, digits, "_" and "-", with a letter first. Accents are dropped, and other scripts spelled in hex. */
export function identifier(name: string): string {
  const word = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\w-]/gu, (other) => (/[\p{L}\p{N}]/u.test(other) ? `u${other.codePointAt(0)?.toString(16)}` : "_"));
  return /^[a-z]/i.test(word) ? word : `n${word}`;
}

/** The rule, with the names of `others` taken. */
export function besides(rule: NameRule, others: readonly Named[]): NameRule {
  return { ...rule, reserved: [...(rule.reserved ?? []), ...others.map(({ name }) => name)] };
}

/** The items under names that are allowed and all different. A name that is allowed as it is has the first claim. */
export function renamed<T extends Named>(items: readonly T[], rule: NameRule, notes: Notes): T[] {
  const keyOf = (name: string) => (rule.ignoresCase ? name.toLowerCase() : name);
  const taken = new Set(rule.reserved?.map(keyOf));
  const claim = (name: string) => !taken.has(keyOf(name)) && Boolean(taken.add(keyOf(name)));
  const stems = items.map(({ name }) => shortened(rule.clean(name || "unnamed"), rule.longest));
  const isKept = items.map(({ name }, index) => stems[index] === name && claim(name));

  const suffixes = new Map<string, number>();
  return items.map((item, index) => {
    if (isKept[index]) return item;
    const stem = stems[index];
    let name = stem;
    while (!claim(name)) {
      const suffix = (suffixes.get(keyOf(stem)) ?? 1) + 1;
      suffixes.set(keyOf(stem), suffix);
      name = `${shortened(stem, rule.longest - `_${suffix}`.length)}_${suffix}`;
    }
    notes.renamed(item.subject, item.name, name);
    return { ...item, name };
  });
}

/** For the boundary faces that are in none of the groups. */
export function nameForRest(groups: readonly Named[]): string {
  const taken = new Set(groups.map(({ name }) => name));
  let name = "defaultFaces";
  for (let suffix = 2; taken.has(name); suffix++) name = `defaultFaces_${suffix}`;
  return name;
}

/** A reader names a group that has only a number by it, and a writer gives it that again. 0 for any other name. */
export function numberIn(name: string): number {
  return Number(/^group(\d+)$/.exec(name)?.[1] ?? 0);
}

/** Distinct positive numbers: each item keeps its own where it can, and the others count on from the greatest, or `after`. */
export function numbered<T extends { readonly number: number }>(
  items: readonly T[],
  used: readonly number[] = [],
  after = 0,
): T[] {
  const taken = new Set(used);
  const isKept = items.map(
    ({ number }) => number > 0 && number <= GREATEST_KEPT && !taken.has(number) && taken.add(number),
  );
  let last = [...taken].reduce((most, number) => Math.max(most, number), after);
  return items.map((item, index) => (isKept[index] ? item : { ...item, number: ++last }));
}

function shortened(name: string, bytes: number): string {
  return name.slice(0, utf8.encodeInto(name, new Uint8Array(bytes)).read);
}
