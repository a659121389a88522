import { expect, test } from "vitest";
import { distanceToSegment } from "../../../host/base/plane.js";
import { SegmentTree } from "../../../host/trees/segment-tree.js";
import { seededRandom } from "../../support/numbers.js";

test("finds what a search of all segments finds, as they come and go", () => {
  const random = seededRandom(3);
  // Most points crowd towards one corner, a few lie outside the bounds, and the first twenty are at one place.
  const xy = new Float64Array(2000).map((_, at) => (at < 40 ? 0.5 : 1.1 * random() ** 6));
  const tree = new SegmentTree({ xy }, [0, 0, 1, 1]);
  const present = new Map<number, number[]>();
  for (let point = 0; point < 999; point++) {
    const ends = [point, point + Number(random() < 0.8)];
    present.set(tree.add(ends[0], ends[1]), ends);
    const gone = Math.floor(point * random());
    if (gone < point && present.delete(gone)) tree.remove(gone);

    const [x, y, radius] = [random() ** 3, random() ** 3, 0.2 * random() ** 3];
    const gaps = new Map([...present].map(([segment, [a, b]]) => [segment, distanceToSegment(xy, a, b, x, y)]));
    const near = [...gaps].filter(([, gap]) => gap <= radius).map(([segment]) => segment);
    expect(tree.near(x, y, radius).sort((a, b) => a - b)).toEqual(near);
    expect(gaps.get(tree.nearest(x, y, 2))).toBe(Math.min(...gaps.values()));
  }
});
