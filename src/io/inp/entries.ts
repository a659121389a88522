import type { Vector } from "../../../host/base/vectors.js";
import { decodeText, Scanner } from "../scanner.js";
import { type Card, type Stretch, unquoted } from "./deck.js";

const COMMA = ",".charCodeAt(0);
const QUOTE = '"'.charCodeAt(0);

/** Reads the entries, with commas between, in the lines of a card's data. */
export class Entries {
  file = new Scanner(new Uint8Array(), "");
  private readonly stretches: readonly Stretch[];
  private next = 0;
  private end = 0;

  constructor({ data }: Card) {
    this.stretches = data;
  }

  /** Moves to the next entry on any line. False if there is none. */
  more(): boolean {
    this.file.skipSpace();
    if (this.file.position < this.end) return true;
    if (this.next === this.stretches.length) return false;
    const { file, start, end } = this.stretches[this.next++];
    [this.file, this.end] = [file, end];
    file.position = start;
    return true;
  }

  /** Whether this line has another entry, past any empty ones. */
  moreOnLine(): boolean {
    while (this.takeComma());
    return !this.file.atLineEnd();
  }

  integer(what: string): number {
    const value = this.file.integer(what, COMMA);
    this.endEntry();
    return value;
  }

  /** An entry that is empty or missing is 0. */
  real(what: string): number {
    const { file } = this;
    if (this.takeComma() || file.atLineEnd()) return 0;
    const value = file.tryNumber(COMMA);
    if (Number.isNaN(value)) file.expected(`${what} (a finite number)`);
    this.endEntry();
    return value;
  }

  point(): Vector {
    return [this.real("a coordinate"), this.real("a coordinate"), this.real("a coordinate")];
  }

  /** A label, or else a name. */
  labelOrName(): number | string {
    const { file } = this;
    const start = file.position;
    const value = file.tryNumber(COMMA);
    if (Number.isSafeInteger(value) && (this.takeComma() || file.atLineEnd())) return value;
    file.position = start;
    return this.name();
  }

  name(): string {
    const { file } = this;
    const start = file.position;
    for (
      let isQuoted = false;
      !file.atLineEnd() && (isQuoted || file.bytes[file.position] !== COMMA);
      file.position++
    ) {
      if (file.bytes[file.position] === QUOTE) isQuoted = !isQuoted;
    }
    const name = unquoted(decodeText(file.bytes.subarray(start, file.position)));
    this.takeComma();
    return name;
  }

  private endEntry(): void {
    if (!this.takeComma() && !this.file.atLineEnd()) this.file.expected("a comma");
  }

  private takeComma(): boolean {
    const { file } = this;
    file.skipBlanks();
    if (file.bytes[file.position] !== COMMA) return false;
    file.position++;
    return true;
  }
}
