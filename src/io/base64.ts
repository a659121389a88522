const ALPHABET = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
/** The two digits for each twelve bits. */
const PAIRS = Uint16Array.from({ length: 4096 }, (_, bits) => (ALPHABET[bits >> 6] << 8) | ALPHABET[bits & 63]);
const PADDING = "=".charCodeAt(0);
/** Bytes encoded at a time. A multiple of 3, so that only the last piece is padded. */
const PIECE_BYTES = 3 * 2 ** 18;

/** The base64 text of all the parts in a row, in pieces. */
export function* encodeBase64(parts: Iterable<ArrayBufferView>): Generator<Uint8Array> {
  const piece = new Uint8Array(PIECE_BYTES + 1);
  let length = 0;
  for (const part of parts) {
    let rest = new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
    while (length + rest.length >= PIECE_BYTES) {
      piece.set(rest.subarray(0, PIECE_BYTES - length), length);
      rest = rest.subarray(PIECE_BYTES - length);
      length = 0;
      yield encode(piece, PIECE_BYTES);
    }
    piece.set(rest, length);
    length += rest.length;
  }
  if (length > 0) yield encode(piece.fill(0, length, length + 2), length);
}

/** `bytes` goes on with zeros from `length` to a multiple of 3, and then with one byte more. */
function encode(bytes: Uint8Array, length: number): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(length / 3));
  const [source, target] = [new DataView(bytes.buffer), new DataView(text.buffer)];
  for (let from = 0, to = 0; from < length; from += 3, to += 4) {
    const bits = source.getInt32(from);
    target.setInt32(to, (PAIRS[bits >>> 20] << 16) | PAIRS[(bits >>> 8) & 0xfff]);
  }
  return text.fill(PADDING, Math.ceil((4 * length) / 3));
}

const BLANK = 64;
const PADDED = 65;
const FOREIGN = 66;
const DIGITS = new Uint8Array(256).fill(FOREIGN).fill(BLANK, 0, " ".charCodeAt(0) + 1);
for (const [digit, byte] of ALPHABET.entries()) DIGITS[byte] = digit;
DIGITS[PADDING] = PADDED;

/** Decodes base64 a stretch at a time. Blanks are skipped, and a new encoding may follow the padding of another. */
export class Base64Reader {
  private readonly text: Uint8Array;
  private position = 0;
  private bits = 0;
  private bitCount = 0;

  constructor(text: Uint8Array) {
    this.text = text;
  }

  /** The next `count` bytes, or nothing if the text ends or stops being base64 before them. */
  take(count: number): Uint8Array | undefined {
    const { text } = this;
    let { position, bits, bitCount } = this;
    if (8 * count > 6 * (text.length - position) + bitCount) return undefined;
    const bytes = new Uint8Array(count);
    for (let length = 0; length < count; ) {
      const digit = position < text.length ? DIGITS[text[position++]] : FOREIGN;
      if (digit < BLANK) {
        bits = ((bits << 6) | digit) & 0xffff;
        bitCount += 6;
        if (bitCount >= 8) {
          bitCount -= 8;
          bytes[length++] = bits >> bitCount;
        }
      } else if (digit === PADDED) bitCount = 0;
      else if (digit === FOREIGN) return undefined;
    }
    Object.assign(this, { position, bits, bitCount });
    return bytes;
  }
}
