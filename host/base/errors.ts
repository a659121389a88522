/** Why a call failed. Programs branch on the code; the message is for people. */
export type ErrorCode =
  /** The file is empty, cut off, malformed, or holds no geometry. */
  | "bad-input"
  /** A format, element or feature that meshwright does not handle. */
  | "unsupported"
  /** An option is malformed, out of range, or contradicts another. */
  | "bad-option"
  /** The input or the result would pass a stated limit. */
  | "limit"
  /** The geometry is readable, but no valid mesh of it was found with these options. */
  | "unmeshable"
  /** There is no WebGPU adapter, or the device failed. */
  | "device"
  /** A file could not be opened or written. */
  | "io"
  /** The caller's signal fired. */
  | "cancelled"
  /** A warning was raised under the `strict` option. */
  | "strict";

/** Every expected failure. The message names the cause, the place and the remedy. */
export class MeshwrightError extends Error {
  override readonly name = "MeshwrightError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
