/** The search for pairs of triangles that cross or touch. */
import type { Effort } from "./effort.js";
import { nearPairs } from "./pairs.js";
import type { Soup } from "./soup.js";
import { plainStars } from "./stars.js";
import { type Touch, touchesOf } from "./touches.js";

export interface Contact {
  readonly one: number;
  readonly other: number;
  readonly touches: readonly Touch[];
}

/** The pairs in a closed soup that have more in common than a point, or an edge that they share. */
export async function* contactsIn(soup: Soup, tolerance: number, effort: Effort): AsyncGenerator<Contact> {
  const { triangles } = soup;
  const plain = plainStars(soup);
  function mayMeet(one: number, other: number): boolean {
    const first = 3 * other;
    for (let corner = 3 * one; corner < 3 * one + 3; corner++) {
      const vertex = triangles[corner];
      const isShared =
        vertex === triangles[first] || vertex === triangles[first + 1] || vertex === triangles[first + 2];
      if (isShared && plain[vertex]) return false;
    }
    return true;
  }
  for await (const pairs of nearPairs(soup, { reach: tolerance }, mayMeet, effort)) {
    for (const [one, other] of pairs) {
      const touches = touchesOf(soup, one, other, tolerance);
      const isSharedEdge = touches.length === 2 && touches.every(({ isShared }) => isShared);
      if (touches.length > 1 && !isSharedEdge) yield { one, other, touches };
    }
  }
}
