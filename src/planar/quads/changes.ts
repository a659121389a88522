/** The local changes that keep a mesh all quads. None takes away a fixed edge. */
import { GONE, type QuadMesh } from "./quad-mesh.js";

export interface Change {
  /** The rise in the sum of the free nodes' squared surpluses of quads. */
  readonly disorder: number;
  make(): void;
}

/** A node with two quads is taken out at once. */
function disorderOf(valence: number): number {
  return valence === 2 ? 0 : (valence - 4) ** 2;
}

function rise(mesh: QuadMesh, node: number, more: number): number {
  if (node < mesh.firstFree) return 0;
  const valence = mesh.valence(node);
  return disorderOf(valence + more) - disorderOf(valence);
}

/** The two other diagonals of the hexagon round the side that leaves a corner. */
export function swaps(mesh: QuadMesh, corner: number): Change[] {
  const [a, b, c, d] = mesh.nodesFrom(corner);
  const twin = mesh.cornerFrom(b, a);
  if (twin === GONE || mesh.isFixed(a, b)) return [];
  const [e, f] = [mesh.nodeAt(twin, 2), mesh.nodeAt(twin, 3)];
  if (e === c || e === d || f === c || f === d) return [];
  const ring = [b, c, d, a, e, f];
  const half = (from: number) => [0, 1, 2, 3].map((step) => ring[(from + step) % 6]);
  return [1, 2]
    .filter((start) => !mesh.areJoined(ring[start], ring[start + 3]))
    .map((start) => ({
      disorder: rise(mesh, a, -1) + rise(mesh, b, -1) + rise(mesh, ring[start], 1) + rise(mesh, ring[start + 3], 1),
      make: () => mesh.replace([corner >> 2, twin >> 2], [half(start), half(start + 3)]),
    }));
}

/** Element elimination: a free corner joins the one across from it. This also removes a diamond, or a doublet. */
export function closings(mesh: QuadMesh, corner: number): Change[] {
  const [from, left, to, right] = mesh.nodesFrom(corner);
  if (from < mesh.firstFree) return [];
  const others = mesh.cornersAt(from).filter((other) => other !== corner);
  const wouldFold = others.some((other) => {
    const next = mesh.nodeAt(other, 1);
    return next === to || mesh.nodeAt(other, 2) === to || (next !== left && next !== right && mesh.areJoined(next, to));
  });
  if (wouldFold) return [];
  function make(): void {
    if (to >= mesh.firstFree && others.length > 1) moveTowards(mesh, to, [from], 0.5);
    mesh.replace([corner, ...others].map(quadOf), givenTo(mesh, others, to));
  }
  const joined = rise(mesh, to, others.length - 1) - disorderOf(others.length + 1);
  return [{ disorder: joined + rise(mesh, left, -1) + rise(mesh, right, -1), make }];
}

/** The reverse: two or more quads, from this corner on round its node, get a node of their own, and a quad opens. */
export function openings(mesh: QuadMesh, corner: number): Change[] {
  const [node, from] = mesh.nodesFrom(corner);
  const most = node < mesh.firstFree ? mesh.valence(node) : mesh.valence(node) >> 1;
  const changes: Change[] = [];
  for (let fan = [corner]; fan.length < most; ) {
    const last = mesh.nodeAt(fan[fan.length - 1], 3);
    const following = mesh.isFixed(node, last) ? GONE : mesh.cornerFrom(node, last);
    if (following === GONE || mesh.nodeAt(following, 3) === from) break;
    const [own, to] = [[...fan, following], mesh.nodeAt(following, 3)];
    changes.push({
      disorder: rise(mesh, from, 1) + rise(mesh, to, 1) + rise(mesh, node, 1 - own.length) + disorderOf(own.length + 1),
      make() {
        const fresh = nodeTowards(
          mesh,
          node,
          own.map((each) => mesh.nodeAt(each, 2)),
          0.3,
        );
        mesh.replace(own.map(quadOf), [...givenTo(mesh, own, fresh), [node, from, fresh, to]]);
      },
    });
    fan = own;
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
  return fan.slice(1).map((next, last) => {
    const [tip, own] = [mesh.nodeAt(next, 1), fan.slice(0, last + 1)];
    function make(): void {
      const [middle, fresh] = [nodeTowards(mesh, far, [node], 0.5), nodeTowards(mesh, far, [right, tip], 1 / 3)];
      const wedge = [
        [node, right, fresh, middle],
        [node, middle, far, left],
        [middle, fresh, tip, far],
      ];
      mesh.replace([corner, ...own].map(quadOf), [...givenTo(mesh, own, fresh), ...wedge]);
      moveTowards(mesh, far, [left, tip], 1 / 3);
    }
    const split = rise(mesh, far, 1 - own.length) + disorderOf(own.length + 2);
    return { disorder: rise(mesh, node, 1) + rise(mesh, tip, 1) + split + disorderOf(3), make };
  });
}

/** Five quads for one. It gives each corner a second quad, also where every side is fixed. */
export function pillowing(mesh: QuadMesh, quad: number): Change {
  const outer = mesh.nodesFrom(4 * quad);
  function make(): void {
    const inner = outer.map((node) => nodeTowards(mesh, node, outer, 0.5));
    const rim = outer.map((node, at) => [node, outer[(at + 1) & 3], inner[(at + 1) & 3], inner[at]]);
    mesh.replace([quad], [inner, ...rim]);
  }
  return { disorder: outer.reduce((sum, node) => sum + rise(mesh, node, 1) + disorderOf(3), 0), make };
}

/** Node elimination: takes out each free node with two quads, in the quads from `first` on and in those that this makes. */
export function removeDoublets(mesh: QuadMesh, first: number): void {
  for (let corner = 4 * first; corner < 4 * mesh.quadCount; corner++) {
    const node = mesh.nodeAt(corner);
    if (node !== GONE && node >= mesh.firstFree && mesh.valence(node) === 2) closings(mesh, corner)[0]?.make();
  }
}

const quadOf = (corner: number) => corner >> 2;

/** The quads of these corners, with another node at each. */
function givenTo(mesh: QuadMesh, corners: readonly number[], node: number): number[][] {
  return corners.map((corner) => [node, mesh.nodeAt(corner, 1), mesh.nodeAt(corner, 2), mesh.nodeAt(corner, 3)]);
}

/** A new node, that share of the way from one to the mean of some others. */
function nodeTowards(mesh: QuadMesh, from: number, others: readonly number[], share: number): number {
  const node = mesh.addNode(mesh.xy.data[2 * from], mesh.xy.data[2 * from + 1]);
  moveTowards(mesh, node, others, share);
  return node;
}

function moveTowards(mesh: QuadMesh, node: number, others: readonly number[], share: number): void {
  const { data } = mesh.xy;
  mesh.remember(node);
  for (let axis = 0; axis < 2; axis++) {
    const offset = others.reduce((sum, other) => sum + data[2 * other + axis] - data[2 * node + axis], 0);
    data[2 * node + axis] += (share * offset) / others.length;
  }
}
