import { plus, type Vector } from "../../../host/base/vectors.js";
import { closedTopology, type Topology } from "../topology.js";
import type { Soup } from "./soup.js";

export interface Measures {
  readonly area: number;
  /** Taken from the middle of the open edges, which caps a single hole with a cone. */
  readonly volume: number;
  readonly open: boolean;
  /** Absent unless every edge has two faces that agree. */
  readonly topology?: Topology;
}

export function measureSoup(soup: Soup): Measures {
  const rim = soup.unbalanced();
  const apex = rim.reduce<Vector>((sum, edge) => plus(sum, soup.midpoint(edge), 1 / rim.length), [0, 0, 0]);
  const isManifold = rim.length === 0 && 2 * soup.edges.count === soup.triangles.length;
  return {
    area: soup.areaOf(),
    volume: soup.volumeOf(soup.all(), apex),
    open: rim.length > 0,
    topology: isManifold ? closedTopology(soup.triangles, 3, soup.points.length / 3) : undefined,
  };
}
