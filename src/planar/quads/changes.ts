/** The local changes that keep a mesh all quads. None touches a fixed edge. */
import { GONE, type QuadMesh } from "./quad-mesh.js";

/** Makes the change, and gives the nodes whose number of quads it may have altered. */
export type Change = () => number[];

/** The two other diagonals of the hexagon round the side that leaves a corner. */
export function swaps(mesh: QuadMesh, corner: number): Change[] {
  const [a, b, c, d] = mesh.nodesFrom(corner);
  const twin = mesh.cornerFrom(b, a);
  if (twin === GONE || mesh.isFixed(a, b)) return [];
  const ring = [b, c, d, a, mesh.nodeAt(twin, 2), mesh.nodeAt(twin, 3)];
  if (new Set(ring).size < 6) return [];
  return [1, 2]
    .filter((start) => !mesh.areJoined(ring[start], ring[start + 3]))
    .map((start) => () => {
      const half = (from: number) => [0, 1, 2, 3].map((step) => ring[(from + step) % 6]);
      mesh.replace([corner >> 2, twin >> 2], [half(start), half(start + 3)]);
      return ring;
    });
}

/** Element elimination: a free corner joins the one across from it. This also removes a diamond, or a doublet. */
export function closings(mesh: QuadMesh, corner: number): Change[] {
  const [from, left, to, right] = mesh.nodesFrom(corner);
  if (from < mesh.firstFree) return [];
  const others = mesh.cornersAt(from).filter((other) => other !== corner);
  const wouldFold = others.some((other) => {
    const [, next, far] = mesh.nodesFrom(other);
    return next === to || far === to || (next !== left && next !== right && mesh.areJoined(next, to));
  });
  if (wouldFold) return [];
  return [
    () => {
      if (to >= mesh.firstFree && others.length > 1) {
        mesh.remember(to);
        for (const axis of [0, 1])
          mesh.xy.data[2 * to + axis] = (mesh.xy.data[2 * to + axis] + mesh.xy.data[2 * from + axis]) / 2;
      }
      const quads = others.map((other) => [to, ...mesh.nodesFrom(other).slice(1)]);
      mesh.replace([corner >> 2, ...others.map((other) => other >> 2)], quads);
      return [left, to, right];
    },
  ];
}

/** The reverse: two or more quads, from this corner on round its node, get a node of their own, and a quad opens. */
export function openings(mesh: QuadMesh, corner: number): Change[] {
  const node = mesh.nodeAt(corner);
  const most = node < mesh.firstFree ? mesh.valence(node) : mesh.valence(node) >> 1;
  const fan = [corner];
  const changes: Change[] = [];
  while (fan.length < most) {
    const last = mesh.nodeAt(fan[fan.length - 1], 3);
    const following = mesh.isFixed(node, last) ? GONE : mesh.cornerFrom(node, last);
    if (following === GONE) break;
    fan.push(following);
    const own = [...fan];
    const [from, to] = [mesh.nodeAt(corner, 1), mesh.nodeAt(following, 3)];
    if (from === to) break;
    changes.push(() => {
      const fresh = nodeBetween(mesh, [node, node, ...own.map((each) => mesh.nodeAt(each, 2))], node);
      const quads = own.map((each) => [fresh, ...mesh.nodesFrom(each).slice(1)]);
      mesh.replace(
        own.map((each) => each >> 2),
        [...quads, [node, from, fresh, to]],
      );
      return [node, from, fresh, to];
    });
  }
  return changes;
}

/** Three quads for one, which gives a corner a second quad: the node across from it is split, up to one of its edges. */
export function wedgings(mesh: QuadMesh, corner: number): Change[] {
  const [node, right, far, left] = mesh.nodesFrom(corner);
  if (far < mesh.firstFree) return [];
  const fan: number[] = [];
  for (let to = right; to !== left && fan.length < mesh.valence(far); to = mesh.nodeAt(fan[fan.length - 1], 3)) {
    fan.push(mesh.cornerFrom(far, to));
  }
  return fan.slice(1).map((next, last) => () => {
    const tip = mesh.nodeAt(next, 1);
    const own = fan.slice(0, last + 1);
    const [middle, fresh] = [nodeBetween(mesh, [node], far), nodeBetween(mesh, [right, tip, far], far)];
    const quads = own.map((each) => [fresh, ...mesh.nodesFrom(each).slice(1)]);
    quads.push([node, right, fresh, middle], [node, middle, far, left], [middle, fresh, tip, far]);
    mesh.replace([corner >> 2, ...own.map((each) => each >> 2)], quads);
    mesh.remember(far);
    const { data } = mesh.xy;
    for (const axis of [0, 1])
      data[2 * far + axis] += (data[2 * left + axis] + data[2 * tip + axis] - 2 * data[2 * far + axis]) / 6;
    return [node, far, fresh, middle, tip];
  });
}

/** Five quads for one. It gives each corner a second quad, also where every side is fixed. */
export function pillowing(mesh: QuadMesh, quad: number): Change {
  return () => {
    const outer = mesh.nodesFrom(4 * quad);
    const inner = outer.map((node) => nodeBetween(mesh, outer, node));
    const rim = outer.map((node, at) => [node, outer[(at + 1) & 3], inner[(at + 1) & 3], inner[at]]);
    mesh.replace([quad], [inner, ...rim]);
    return [...outer, ...inner];
  };
}

/** Node elimination: takes out each free node with two quads, among these and those that this leaves. Gives them all. */
export function withoutDoublets(mesh: QuadMesh, nodes: readonly number[]): number[] {
  const touched = [...nodes];
  for (const node of touched) {
    if (node < mesh.firstFree || mesh.valence(node) !== 2) continue;
    touched.push(...(closings(mesh, mesh.firstCorner(node))[0]?.() ?? []));
  }
  return touched;
}

/** Half way from a node to the mean of some. */
function nodeBetween(mesh: QuadMesh, nodes: readonly number[], near: number): number {
  const { data } = mesh.xy;
  const [x, y] = [0, 1].map((axis) => {
    const offset = nodes.reduce((sum, node) => sum + data[2 * node + axis] - data[2 * near + axis], 0) / nodes.length;
    return data[2 * near + axis] + offset / 2;
  });
  return mesh.addNode(x, y);
}
