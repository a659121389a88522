/** An outline in degrees, as the edges that it has on the globe. */
import { type Bezier, spanOf } from "../geometry/planar/bezier.js";
import { type Point, spanCount } from "../geometry/planar/curve.js";
import { type Outline, type Strand, VOID } from "../geometry/planar/outline.js";
import { groupBy } from "../model/runs.js";

export interface Stretch extends Pick<Strand, "left" | "right" | "name"> {
  readonly span: Bezier;
}

/** Degrees that differ by less are the same; it is a tenth of a millimetre. */
const STEPS_A_DEGREE = 1e9;

/** The same for all ways to write one place. */
export function placeKey([longitude, latitude]: Point): string {
  const [x, y] = [longitude, latitude].map((degrees) => Math.round(degrees * STEPS_A_DEGREE));
  const turn = 360 * STEPS_A_DEGREE;
  return Math.abs(y) === turn / 4 ? `${y}` : `${((x % turn) + turn) % turn} ${y}`;
}

/** Leaves out edges along a pole, and joins what was cut apart along a meridian. */
export function stretchesOf({ strands }: Outline): Stretch[] {
  const all = strands.flatMap(({ curve, left, right, name }) =>
    Array.from({ length: spanCount(curve) }, (_, at) => ({ span: spanOf(curve, at), left, right, name })),
  );
  const isAtPole = ({ span }: Stretch) => span.length === 6 && Math.abs(span[1] + span[4]) === 180;
  const meridianOf = ({ span }: Stretch) => (span.length === 6 && span[0] === span[3] ? placeKey([span[0], 0]) : "");
  const meridians = groupBy(
    all.filter((stretch) => !isAtPole(stretch)),
    meridianOf,
  );
  return [...meridians].flatMap(([meridian, members]) =>
    meridian === "" || members.every(({ span }) => span[0] === members[0].span[0]) ? members : sewn(members),
  );
}

/** Between each two latitudes that the edges of a meridian have, one edge that runs north, or none. */
function sewn(edges: readonly Stretch[]): Stretch[] {
  const latitudes = [...new Set(edges.flatMap(({ span }) => [span[1], span[4]]))].sort((a, b) => a - b);
  const rows = new Map(latitudes.map((latitude, row) => [latitude, row]));
  const found: Stretch[][] = latitudes.map(() => []);
  for (const { span, left, right, name } of edges) {
    const [from, to] = [rows.get(span[1]) ?? 0, rows.get(span[4]) ?? 0];
    for (let row = Math.min(from, to); row < Math.max(from, to); row++) {
      const part = [span[0], latitudes[row], 1, span[0], latitudes[row + 1], 1];
      found[row].push({ span: part, name, ...(from < to ? { left, right } : { left: right, right: left }) });
    }
  }
  return found.flatMap((twins) => {
    if (twins.length < 2) return twins;
    const [left, right] = (["left", "right"] as const).map(
      (side) => twins.find((twin) => twin[side] !== VOID)?.[side] ?? VOID,
    );
    return left === right ? [] : { ...twins[0], left, right };
  });
}
