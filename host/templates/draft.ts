/** Hexes whose connections are final, and whose boundary has yet to be fitted to the surface. */
export interface Draft {
  readonly points: Float64Array;
  /** The hexes outside the part, then those inside it. */
  readonly hexes: Uint32Array;
  readonly outsideCount: number;
  /** One a point: its locked axes, and SLIDES if it belongs on the surface. */
  readonly freedom: Uint8Array;
}

/** Whether the OUTSIDE, and the INSIDE, of the part get hexes. */
export type Sides = readonly [outside: boolean, inside: boolean];
