/** Faces that are stored more than once. */
import { equalRows, type Groups, membersOf } from "../../../host/base/groups.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import type { Findings } from "./findings.js";
import { type Soup, TWO_SIDED } from "./soup.js";

/**
 * Keeps one copy of each face, turned as most copies are, unless the copies belong to parts that overlap. A face that is
 * there as often one way as the other is the wall between two parts and goes, unless the surface needs it: then the file
 * is only two-sided there.
 */
export function dropDoubles(soup: Soup, findings: Findings): Soup {
  const faces = facesOf(soup);
  if (faces.count === soup.count) return soup;
  const excesses = excessesOf(soup, faces);
  const kept = Uint32Array.from(excesses, (excess, face) => {
    const members = membersOf(faces, face);
    return members.find((triangle) => handedness(soup, triangle) === Math.sign(excess)) ?? members[0];
  }).sort();
  const excessAt = (triangle: number) => Math.abs(excesses[faces.of[kept[triangle]]]);
  const single = soup.picked(kept);
  for (const triangle of single.all()) if (excessAt(triangle) === 0) single.marks[triangle] |= TWO_SIDED;

  const bodies = single.joined(() => true);
  const isWall = wallsOf(single, bodies);
  const gains = gainsOfCopies(single, bodies, excessAt);
  const picks: number[] = [];
  for (const triangle of single.all()) {
    const stored = membersOf(faces, faces.of[kept[triangle]]).length;
    const isOverlap = gains[bodies.of[triangle]] > 0 && excessAt(triangle) > 1;
    const copies = isWall(triangle) ? 0 : isOverlap ? excessAt(triangle) : 1;
    if (copies === 0) findings.add("touching", single.centre(triangle));
    else if (stored > copies) findings.add("doubled", single.centre(triangle), stored - copies);
    for (let copy = 0; copy < copies; copy++) picks.push(triangle);
  }
  return single.picked(Uint32Array.from(picks));
}

/** For each body, how many more of its edges are matched with all copies of its faces than with one of each. */
function gainsOfCopies(soup: Soup, bodies: Groups, copies: (triangle: number) => number): Int32Array {
  const gains = new Int32Array(bodies.count);
  for (let edge = 0; edge < soup.edges.count; edge++) {
    let withOne = 0;
    let withAll = 0;
    for (const side of membersOf(soup.edges, edge)) {
      withOne += soup.direction(side) * Math.sign(copies(triangleOf(side)));
      withAll += soup.direction(side) * copies(triangleOf(side));
    }
    gains[bodies.of[triangleOf(soup.firstSide(edge))]] += Number(withAll === 0) - Number(withOne === 0);
  }
  return gains;
}

/** Takes out pairs of copies that face opposite ways, which leaves a closed surface closed. */
export function cancelOpposites(soup: Soup): Soup {
  const faces = facesOf(soup);
  if (faces.count === soup.count) return soup;
  const left = excessesOf(soup, faces);
  return soup.filter((triangle) => {
    const hand = handedness(soup, triangle);
    if (left[faces.of[triangle]] * hand <= 0) return false;
    left[faces.of[triangle]] -= hand;
    return true;
  });
}

/** Walls are whole pieces of two-sided faces, in a body that has other faces too. */
function wallsOf(soup: Soup, bodies: Groups): (triangle: number) => boolean {
  const { pieces, marks } = soup;
  const [oneSidedPieces, oneSidedBodies] = [pieces, bodies].map(({ of, count }) => {
    const flags = new Uint8Array(count);
    for (let triangle = 0; triangle < soup.count; triangle++)
      if (!(marks[triangle] & TWO_SIDED)) flags[of[triangle]] = 1;
    return flags;
  });
  return (triangle) => !oneSidedPieces[pieces.of[triangle]] && oneSidedBodies[bodies.of[triangle]] === 1;
}

function facesOf({ triangles, count, points }: Soup): Groups {
  const [low, middle, high] = [0, 1, 2].map(() => new Uint32Array(count));
  for (let triangle = 0; triangle < count; triangle++) {
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    low[triangle] = Math.min(a, b, c);
    high[triangle] = Math.max(a, b, c);
    middle[triangle] = a + b + c - low[triangle] - high[triangle];
  }
  return equalRows([low, middle, high], points.length / 3);
}

/** 1 if the vertices ascend round the triangle, else -1. */
function handedness(soup: Soup, triangle: number): number {
  return soup.direction(3 * triangle) + soup.direction(3 * triangle + 1) + soup.direction(3 * triangle + 2);
}

/** For each face, the sum of the handedness of its copies. */
function excessesOf(soup: Soup, faces: Groups): Int32Array {
  const excesses = new Int32Array(faces.count);
  for (const triangle of soup.all()) excesses[faces.of[triangle]] += handedness(soup, triangle);
  return excesses;
}
