/** Faces that are stored more than once. */
import { equalRows, type Groups, membersOf } from "../../../host/base/groups.js";
import type { Findings } from "./findings.js";
import { Soup, TWO_SIDED } from "./soup.js";

/**
 * Keeps one copy of each face, turned as most copies are. A face that is there as often one way as the other is the
 * wall between two parts and goes, unless the surface needs it: then the file is only two-sided there.
 */
export function dropDoubles(soup: Soup, findings: Findings): Soup {
  const faces = facesOf(soup);
  if (faces.count === soup.count) return soup;
  const marks = soup.marks.slice();
  const copies = new Uint32Array(soup.count);
  for (let face = 0; face < faces.count; face++) {
    const members = membersOf(faces, face);
    const excess = excessOf(soup, members);
    const kept = members.find((triangle) => handedness(soup, triangle) === Math.sign(excess)) ?? members[0];
    copies[kept] = members.length;
    if (excess === 0) marks[kept] |= TWO_SIDED;
  }
  const single = new Soup(soup.points, soup.triangles, soup.patches, marks).filter((triangle) => copies[triangle] > 0);
  const isWall = wallsOf(single);
  for (const [triangle, count] of copies.filter((count) => count > 0).entries()) {
    if (isWall(triangle)) findings.add("touching", single.centre(triangle));
    else if (count > 1) findings.add("doubled", single.centre(triangle), count - 1);
  }
  return single.filter((triangle) => !isWall(triangle));
}

/** Takes out pairs of copies that face opposite ways, which leaves a closed surface closed. */
export function cancelOpposites(soup: Soup): Soup {
  const faces = facesOf(soup);
  if (faces.count === soup.count) return soup;
  const left = Int32Array.from({ length: faces.count }, (_, face) => excessOf(soup, membersOf(faces, face)));
  return soup.filter((triangle) => {
    const hand = handedness(soup, triangle);
    if (left[faces.of[triangle]] * hand <= 0) return false;
    left[faces.of[triangle]] -= hand;
    return true;
  });
}

/** Walls are whole pieces of two-sided faces, in a body that has other faces too. */
function wallsOf(soup: Soup): (triangle: number) => boolean {
  const { pieces, marks } = soup;
  const bodies = soup.joined(() => true);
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

function excessOf(soup: Soup, copies: Uint32Array): number {
  return copies.reduce((sum, triangle) => sum + handedness(soup, triangle), 0);
}
