/** This much of a file's start tells text from binary data. */
const SAMPLE_BYTES = 512;
/** A file of unknown extension is recognised by this much of its start. */
const OPENING_BYTES = 16_384;
/** UTF-16 is converted in pieces, since a whole file may pass the longest string. */
const PIECE_BYTES = 2 ** 20;

/** Text as single bytes with no byte-order mark: UTF-16 becomes UTF-8, and anything else stays as it is. */
export function asByteText(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const encoding = wideEncoding(bytes);
  if (!encoding) return bytes;

  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  // Two bytes of UTF-16 become at most three of UTF-8.
  const text = new Uint8Array(3 * Math.ceil(bytes.length / 2));
  let length = 0;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const piece = decoder.decode(bytes.slice(at, at + PIECE_BYTES), { stream: true });
    length += encoder.encodeInto(piece, text.subarray(length)).written;
  }
  return text.subarray(0, length);
}

/** The start of a file as text, to recognise its format by. */
export function openingOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(asByteText(bytes.slice(0, OPENING_BYTES)));
}

/** False if the start of `asByteText`'s result has control characters, other than padding at the file's end. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const control = sample.findIndex((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x20));
  return control < 0 || bytes.subarray(control).every((byte) => byte <= 0x20);
}

/** By the byte-order mark, or else by the zeros in an opening of ASCII characters. */
export function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const opening = bytes.subarray(0, 8);
  if (opening.length < 8) return undefined;
  if (opening.every((byte, at) => (byte === 0) === (at % 2 === 1))) return "utf-16le";
  if (opening.every((byte, at) => (byte === 0) === (at % 2 === 0))) return "utf-16be";
  return undefined;
}
