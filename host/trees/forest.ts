import { type Bvh, LEAF, SKIP } from "./bvh.js";

/** Several trees in the memory of one, so that each thread of a kernel can search its own. */
export interface Forest extends Bvh {
  /** The node at which each tree starts. */
  readonly roots: Uint32Array;
}

export function forestOf(trees: readonly Bvh[]): Forest {
  const total = (part: keyof Bvh) => trees.reduce((sum, tree) => sum + tree[part].length, 0);
  const links = new Uint32Array(total("links"));
  const triangles = new Float64Array(total("triangles"));
  const source = new Uint32Array(total("source"));
  const roots = new Uint32Array(trees.length);
  let [node, triangle] = [0, 0];
  for (const [index, tree] of trees.entries()) {
    roots[index] = node;
    links.set(tree.links, 8 * node);
    triangles.set(tree.triangles, 9 * triangle);
    source.set(tree.source, triangle);
    for (const end = node + tree.links.length / 8; node < end; node++) {
      links[8 * node + SKIP] += roots[index];
      if (links[8 * node + LEAF] !== 0) links[8 * node + LEAF] += 8 * triangle;
    }
    triangle += tree.source.length;
  }
  return { boxes: new Float32Array(links.buffer), links, triangles, source, roots };
}
