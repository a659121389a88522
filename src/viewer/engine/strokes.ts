import { Growing } from "../../../host/base/growing.js";
import { Frame } from "../../geometry/frame.js";
import type { Box } from "../../geometry/geometry.js";
import type { Colour } from "../palette.js";

/** Lines of a fixed width on screen: the curves of a drawing, and the named edges of a mesh. */
export interface Strokes {
  /** x, y, z of both ends of each. */
  readonly strokes: Float32Array;
  readonly strokeColours: Uint8Array;
  /** The side or group that each is a part of. */
  readonly strokeOf: Uint32Array;
}

export class StrokeList {
  private readonly ends = new Growing(new Float64Array());
  private readonly colours = new Growing(new Uint8Array());
  private readonly owners = new Growing(new Uint32Array());

  /** A point without a z lies in the plane. */
  add(points: readonly ArrayLike<number>[], colour: Colour, owner = 0): void {
    for (let at = 1; at < points.length; at++) {
      for (let k = 0; k < 6; k++) {
        this.ends.push(points[k < 3 ? at - 1 : at][k % 3] ?? 0);
        this.colours.push(colour[k % 3]);
      }
      this.owners.push(owner);
    }
  }

  /** In the local frame of the open file. */
  toStrokes(stage: Box): Strokes {
    const strokes = Float32Array.from(new Frame(stage).toLocal(this.ends.toArray()));
    return { strokes, strokeColours: this.colours.toArray(), strokeOf: this.owners.toArray() };
  }
}
