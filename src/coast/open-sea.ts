import { WALLS } from "../geometry/planar/walls.js";

/** Whether a group's name says that its edges are open water, and no coast. */
export function isOpenSea(name: string): boolean {
  return WALLS.includes(name) || /(^|[^a-z])(open|ocean|sea)([^a-z]|$)/i.test(name);
}
