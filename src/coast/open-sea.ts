/** Whether a group's name says that its edges are open water, and no coast. */
export function isOpenSea(name: string): boolean {
  return /(^|[^a-z])(open|ocean|sea)([^a-z]|$)/i.test(name);
}
