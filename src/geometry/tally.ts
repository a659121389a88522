import type { Vector } from "../../host/base/vectors.js";

/** One kind of fault in a geometry. */
export interface Finding<Kind> {
  readonly kind: Kind;
  count: number;
  /** Of the first few. */
  readonly places: Vector[];
}

/** For each kind of fault: what one is called, what several are, and what meshing makes of them. */
type Texts<Kind extends string> = Readonly<Record<Kind, readonly [one: string, several: string, assumed: string]>>;

const MOST_PLACES = 10;

/** Faults, counted by their kind. */
export class Tally<Kind extends string> {
  private readonly texts: Texts<Kind>;
  private readonly byKind = new Map<Kind, Finding<Kind>>();

  constructor(texts: Texts<Kind>) {
    this.texts = texts;
  }

  add(kind: Kind, place: Vector, count = 1): void {
    const finding = this.byKind.get(kind) ?? { kind, count: 0, places: [] };
    this.byKind.set(kind, finding);
    finding.count += count;
    const isKnown = (known: Vector) => known.every((value, axis) => value === place[axis]);
    if (finding.places.length < MOST_PLACES && !finding.places.some(isKnown)) finding.places.push(place);
  }

  count(kind: Kind): number {
    return this.byKind.get(kind)?.count ?? 0;
  }

  has(kind: Kind): boolean {
    return this.byKind.has(kind);
  }

  copy(): Tally<Kind> {
    const copy = new Tally(this.texts);
    for (const [kind, finding] of this.byKind) copy.byKind.set(kind, { ...finding, places: [...finding.places] });
    return copy;
  }

  /** In the order of the texts. */
  list(): Finding<Kind>[] {
    return Object.keys(this.texts).flatMap((kind) => this.byKind.get(kind as Kind) ?? []);
  }

  /** Such as "3 holes, one at (1, 2, 0): capped". */
  text({ kind, count, places }: Finding<Kind>, placeText: (place: Vector) => string): string {
    const [one, several, assumed] = this.texts[kind];
    const what = count === 1 ? `1 ${one}` : `${count.toLocaleString("en-US")} ${several}, one`;
    return `${what} at ${placeText(places[0])}: ${assumed}`;
  }
}
