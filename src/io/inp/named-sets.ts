/** The sets of nodes, or of elements, that a deck builds up from labels, ranges and other sets. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { Growing } from "../../../host/base/growing.js";
import type { LabelIndex } from "../listing/label-index.js";
import { quoted } from "../scanner.js";
import type { Card } from "./deck.js";
import { Entries } from "./entries.js";

/** A short line can name every element, so all sets together may have only so many entries for each of them. */
const MOST_ENTRIES_EACH = 256;
const MOST_ENTRIES_ANYHOW = 2 ** 22;

export interface NamedSet {
  readonly name: string;
  /** The instance that it belongs to, or "". */
  readonly scope: string;
  /** Places in the listing, with repeats. */
  readonly members: Growing<Uint32Array>;
  /** Made by a program for its own use. */
  isInternal: boolean;
}

/** The labels of one scope in the listing are its own plus `offset`, up to `greatest`. */
export interface LabelRange {
  readonly offset: number;
  greatest: number;
}

/** Names are the same in any case. A label that the deck does not define is passed over, as the solvers do. */
export class NamedSets {
  readonly all = new Map<string, NamedSet>();
  /** By the scope's name in upper case. */
  private readonly ranges = new Map<string, LabelRange>();
  private last: LabelRange = { offset: 0, greatest: 0 };
  private entries = 0;

  /** Starts a scope whose labels follow all before. Its caller raises `greatest`. */
  open(scope: string): LabelRange {
    this.last = { offset: this.last.greatest, greatest: this.last.greatest };
    this.ranges.set(scope.toUpperCase(), this.last);
    return this.last;
  }

  find(scope: string, name: string): NamedSet | undefined {
    return this.all.get(`${scope}.${name}`.toUpperCase()) ?? this.all.get(name.toUpperCase());
  }

  named(scope: string, name: string): NamedSet {
    const key = (scope ? `${scope}.${name}` : name).toUpperCase();
    const set = this.all.get(key) ?? { name, scope, members: new Growing(new Uint32Array()), isInternal: false };
    this.all.set(key, set);
    return set;
  }

  /** Adds what an *NSET or *ELSET card lists. */
  read(card: Card, scope: string, index: LabelIndex): NamedSet {
    const set = this.named(scope, card.parameters.get(card.keyword) || card.fail("the set has no name."));
    const source = card.parameters.get("INSTANCE") ?? scope;
    set.isInternal ||= card.parameters.has("INTERNAL");
    for (const entries = new Entries(card); entries.more(); entries.file.skipLine()) {
      while (entries.moreOnLine()) {
        const members = card.parameters.has("GENERATE")
          ? this.generated(entries, source, index)
          : this.resolve(entries, source, index);
        for (let at = 0; at < members.length; at++) set.members.push(members[at]);
      }
    }
    return set;
  }

  /** The members that the next entry stands for: a label or a set, either of which may follow an instance's name. */
  resolve(entries: Entries, scope: string, index: LabelIndex): ArrayLike<number> {
    const entry = entries.labelOrName();
    if (typeof entry === "number") return this.labelled(entries, entry, scope, index);
    const set = this.find(scope, entry);
    if (set) return this.counted(entries, set.members.toArray(), index);
    const [, instance, label] = /^(.+)\.(\d+)$/.exec(entry) ?? [];
    if (instance) return this.labelled(entries, Number(label), instance, index);
    return entries.file.fail(`there is no set ${quoted(entry)} before this.`);
  }

  private labelled(entries: Entries, label: number, scope: string, index: LabelIndex): number[] {
    const { offset, greatest } = this.rangeOf(entries, scope);
    const place = label > 0 && offset + label <= greatest ? index.find(offset + label) : -1;
    return place < 0 ? [] : [place];
  }

  private generated(entries: Entries, scope: string, index: LabelIndex): Uint32Array {
    const { offset, greatest } = this.rangeOf(entries, scope);
    const [first, last] = [offset + entries.integer("the first label"), offset + entries.integer("the last label")];
    const step = entries.moreOnLine() ? entries.integer("the step") : 1;
    if (step < 1 || first <= offset) entries.file.fail("the first label and the step must be at least 1.");
    const from = index.rank(first);
    const span = this.counted(entries, index.places.subarray(from, index.rank(Math.min(last, greatest) + 1)), index);
    return span.filter((_, at) => (index.sorted[from + at] - first) % step === 0);
  }

  private rangeOf({ file }: Entries, scope: string): LabelRange {
    return this.ranges.get(scope.toUpperCase()) ?? file.fail(`there is no instance ${quoted(scope)}.`);
  }

  private counted({ file }: Entries, members: Uint32Array, { places }: LabelIndex): Uint32Array {
    this.entries += members.length;
    if (this.entries <= MOST_ENTRIES_ANYHOW + MOST_ENTRIES_EACH * places.length) return members;
    const cause = `the sets list each node or element over ${MOST_ENTRIES_EACH} times`;
    throw new MeshwrightError("limit", `${file.name}: ${cause}. Export fewer sets.`);
  }
}
