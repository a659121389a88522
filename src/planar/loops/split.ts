/** Quads by splitting loops on the line of least cost (Sarrate and Huerta, 2000). */
import { DEGREE } from "../../../host/base/plane.js";
import type { Tiler } from "../model.js";
import type { Line, Shape } from "./loop.js";
import { splitIntoQuads } from "./quads.js";
import { bestLine, spreadStarts } from "./search.js";
import type { Split, Splitter } from "./splitter.js";

const WEIGHTS = { angles: 0.52, structure: 0.17, length: 0.17, symmetry: 0.14 };
/** An angle below the first is not to be split, and one above the second is split freely. */
const NARROW = 90 * DEGREE;
const WIDE = 120 * DEGREE;
/** The paper's Table I, over 100: for an inner node by its edges, from 3 on; and for a node at a narrow angle. */
const BY_VALENCE = [0.056, 0.04, 0.36, 0.6];
const OTHER_INNER = 0.8;
const NARROW_ON_BOUNDARY = 1;
/** Longer loops try lines from so many of their nodes only. */
const STARTS = 32;

export const split: Tiler = (canvas, job) => splitIntoQuads("split", onCheapestLine, canvas, job);

const onCheapestLine: Split = (shape, splitter) => {
  const line = bestLine(shape, spreadStarts(shape, STARTS), costOf, splitter);
  return line && splitter.cut(shape, line);
};

function costOf(line: Line, shape: Shape, splitter: Splitter): number {
  return (
    WEIGHTS.angles * offBisectors(line, shape) +
    (WEIGHTS.structure * (structureAt(line.from, shape, splitter) + structureAt(line.to, shape, splitter))) / 2 +
    (WEIGHTS.length * line.length) / shape.diagonal +
    WEIGHTS.symmetry * shape.imbalance(line)
  );
}

/** 0 for a line that halves the angles at both ends, and 1 for one that splits a narrow angle. */
function offBisectors({ from, to, atFrom, atTo }: Line, { angles }: Shape): number {
  const freedom = freedomAt(angles[from]) * freedomAt(angles[to]);
  const off = (Math.abs(2 * atFrom - angles[from]) + Math.abs(2 * atTo - angles[to])) / (angles[from] + angles[to]);
  return 1 - freedom + freedom * off;
}

function freedomAt(angle: number): number {
  return Math.max(0, Math.min(1, (angle - NARROW) / (WIDE - NARROW)));
}

function structureAt(at: number, { loop, angles }: Shape, splitter: Splitter): number {
  const node = loop.nodes[at];
  if (splitter.isOnBoundary(node)) return angles[at] < WIDE ? NARROW_ON_BOUNDARY : 0;
  const index = splitter.valences.data[node] - 2;
  return angles[at] < WIDE || index >= BY_VALENCE.length ? OTHER_INNER : BY_VALENCE[Math.max(0, index)];
}
