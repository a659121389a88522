import { indicesWhere } from "../../../host/base/arrays.js";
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
  const imbalances = soup.imbalances();
  const rim = indicesWhere(imbalances.length, (edge) => imbalances[edge] !== 0);
  const apex = rim.reduce<Vector>(
    (sum, edge) => plus(sum, soup.middle(soup.firstSide(edge)), 1 / rim.length),
    [0, 0, 0],
  );
  const isManifold = rim.length === 0 && 2 * imbalances.length === soup.triangles.length;
  return {
    area: soup.areaOf(),
    volume: soup.volumeOf(soup.all(), apex),
    open: rim.length > 0,
    topology: isManifold ? closedTopology(soup.triangles, 3, soup.points.length / 3) : undefined,
  };
}
