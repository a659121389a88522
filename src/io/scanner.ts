import { MeshwrightError } from "../../host/base/errors.js";

export interface Syntax {
  /** A character that starts a comment, which runs to the end of its line. */
  readonly comment?: string;
  /** A backslash at the end of a line joins the next line to it. */
  readonly continuation?: boolean;
}

const code = (character: string): number => character.charCodeAt(0);
const LF = code("\n");
const CR = code("\r");
/** This byte and all below it separate words. */
const SPACE = code(" ");
const PLUS = code("+");
const MINUS = code("-");
const POINT = code(".");
const ZERO = code("0");
const BACKSLASH = code("\\");
const LOWER_E = code("e");
const LOWER_D = code("d");
/** Set in an ASCII letter, this bit makes it lower case. */
const LOWER_CASE = 0x20;

/** Doubles hold these powers exactly, so one product or quotient with an exact mantissa rounds correctly (Clinger). */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Words, names and numbers are cut to this many bytes, so that no file can ask for a huge string. */
const MAX_TEXT_BYTES = 4096;
const MAX_QUOTED_CHARACTERS = 40;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8, or else Latin-1, which older exporters write. */
export function decodeText(bytes: Uint8Array): string {
  const head = bytes.slice(0, MAX_TEXT_BYTES);
  try {
    return utf8.decode(head);
  } catch {
    return String.fromCharCode(...head);
  }
}

/**
 * Reads words and numbers straight from bytes. Lines end in LF, CR LF or CR.
 * Only `skipSpace`, `atEnd` and `skipLine` cross the end of a line, so free-form text calls `skipSpace` between values.
 */
export class Scanner {
  readonly bytes: Uint8Array;
  /** The file's name, for messages. */
  readonly name: string;
  position = 0;
  private readonly comment: number;
  private readonly continuation: boolean;

  constructor(bytes: Uint8Array, name: string, syntax: Syntax = {}) {
    this.bytes = bytes;
    this.name = name;
    this.comment = syntax.comment ? code(syntax.comment) : -1;
    this.continuation = syntax.continuation ?? false;
  }

  /** Moves to the next word on this line, or else to the line's end or its comment. */
  skipBlanks(): void {
    const { bytes } = this;
    let at = this.position;
    while (at < bytes.length) {
      const byte = bytes[at];
      if (byte <= SPACE && byte !== LF && byte !== CR) at++;
      else if (byte === BACKSLASH && this.joinsLines(at)) at = this.nextLineStart(at);
      else break;
    }
    this.position = at;
  }

  /** Moves to the next word on any line, past comments. */
  skipSpace(): void {
    while (this.atLineEnd() && this.position < this.bytes.length) this.skipLine();
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    this.position = this.nextLineStart(this.position);
  }

  /** Moves just past the end of this line, which has no more words. Binary data may follow, and start with any byte. */
  skipToData(): void {
    if (this.atLineEnd()) this.skipLine();
    else this.expected("the end of the line");
  }

  /** True if this line has no more words. */
  atLineEnd(): boolean {
    this.skipBlanks();
    if (this.position >= this.bytes.length) return true;
    const byte = this.bytes[this.position];
    return byte === LF || byte === CR || byte === this.comment;
  }

  /** True if the file has no more words. Otherwise moves to the next one. */
  atEnd(): boolean {
    this.skipSpace();
    return this.position >= this.bytes.length;
  }

  /** Takes the next word if it is `keyword` in any case. Give the keyword in lower case. */
  accept(keyword: string): boolean {
    this.skipBlanks();
    const { bytes, position } = this;
    for (let i = 0; i < keyword.length; i++) {
      const byte = bytes[position + i];
      const lower = byte >= 0x41 && byte <= 0x5a ? byte | LOWER_CASE : byte;
      if (lower !== keyword.charCodeAt(i)) return false;
    }
    if (!this.endsWord(position + keyword.length)) return false;
    this.position += keyword.length;
    return true;
  }

  /** The next word on this line, or "" if there is none. */
  word(): string {
    this.skipBlanks();
    const start = this.position;
    this.skipRestOfWord();
    return decodeText(this.bytes.subarray(start, this.position));
  }

  skipRestOfWord(): void {
    while (!this.endsWord(this.position)) this.position++;
  }

  /** What is left of this line, trimmed, with any comment character kept. Stops before the line's end. */
  restOfLine(): string {
    const start = this.position;
    this.position = this.lineEnd(start);
    return decodeText(this.bytes.subarray(start, this.position)).trim();
  }

  /** The next word on this line as a finite number. `what` names it in the error, as in "a coordinate". */
  number(what = "a number"): number {
    const value = this.tryNumber();
    if (!Number.isFinite(value)) this.expected(`${what} (a finite number)`);
    return value;
  }

  /** The next word on this line as a whole number, which may be followed by the byte `separator`. */
  integer(what = "a count", separator = -1): number {
    this.skipBlanks();
    const start = this.position;
    const value = this.tryNumber(separator);
    if (Number.isSafeInteger(value)) return value;
    this.position = start;
    return this.expected(`${what} (a whole number)`);
  }

  /**
   * The next word on this line as a correctly rounded double; the exponent may be Fortran's `D`.
   * If the word is no finite number, the result is NaN and the word stays unread.
   */
  tryNumber(separator = -1): number {
    this.skipBlanks();
    const { bytes } = this;
    const start = this.position;
    let at = start;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;

    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else break;
    }
    if (digits === 0) return Number.NaN;

    let power = point < 0 ? 0 : point - digits;
    const letter = at < bytes.length ? bytes[at] | LOWER_CASE : 0;
    if (letter === LOWER_E || letter === LOWER_D) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const first = at;
      let exponent = 0;
      for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = exponent * 10 + (bytes[at] - ZERO);
      if (at === first) return Number.NaN;
      power += sign * exponent;
    }
    if (!this.endsWord(at) && bytes[at] !== separator) return Number.NaN;

    if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) return this.longNumber(at);
    this.position = at;
    const size = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return negative ? -size : size;
  }

  /** The line that holds `position`, from 1. It is counted on each call, so keep it for messages. */
  lineNumber(position = this.position): number {
    let line = 1;
    for (let at = this.lineEnd(0); at < position && at < this.bytes.length; line++) {
      at = this.lineEnd(this.nextLineStart(at));
    }
    return line;
  }

  /** Throws "bad-input", naming the file and the line. */
  fail(message: string, position = this.position): never {
    throw new MeshwrightError("bad-input", `${this.name}, line ${this.lineNumber(position)}: ${message}`);
  }

  /** Throws, saying what stands where `what` should. */
  expected(what: string): never {
    this.skipBlanks();
    const start = this.position;
    const found = this.word();
    if (found !== "") {
      const hint = /^[-+]?\d*,\d/.test(found) ? " Write decimals with a point, and separate numbers by spaces." : "";
      this.fail(`expected ${what}, but found ${quoted(found)}.${hint}`, start);
    }
    if (this.atEnd())
      this.fail(`the file ends where ${what} should be. It is cut off: copy or export it again.`, start);
    return this.fail(`the line ends where ${what} should be.`, start);
  }

  /** Leaves a number with many digits or a large exponent to the runtime, which rounds correctly. */
  private longNumber(end: number): number {
    if (end - this.position > MAX_TEXT_BYTES) return Number.NaN;
    let text = "";
    for (let at = this.position; at < end; at++) {
      const byte = this.bytes[at];
      text += String.fromCharCode((byte | LOWER_CASE) === LOWER_D ? LOWER_E : byte);
    }
    const value = Number(text);
    if (!Number.isFinite(value)) return Number.NaN;
    this.position = end;
    return value;
  }

  private endsWord(at: number): boolean {
    if (at >= this.bytes.length) return true;
    const byte = this.bytes[at];
    return byte <= SPACE || byte === this.comment || (byte === BACKSLASH && this.joinsLines(at));
  }

  private joinsLines(backslash: number): boolean {
    if (!this.continuation) return false;
    for (let at = backslash + 1; at < this.bytes.length; at++) {
      if (this.bytes[at] === LF || this.bytes[at] === CR) return true;
      if (this.bytes[at] > SPACE) return false;
    }
    return true;
  }

  private lineEnd(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  private nextLineStart(from: number): number {
    const end = this.lineEnd(from);
    const width = this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1;
    return Math.min(end + width, this.bytes.length);
  }
}

/** Text from a file, short and free of control characters, for a message. */
export function quoted(text: string): string {
  const short = text.length > MAX_QUOTED_CHARACTERS ? `${text.slice(0, MAX_QUOTED_CHARACTERS)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, "?")}"`;
}
