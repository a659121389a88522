import { indicesWhere } from "../../host/base/arrays.js";
import { type Cells, cellCount } from "../../host/base/shapes.js";
import { facingOf, Gauge } from "./gauge.js";
import { Jacobian } from "./jacobian.js";

/** A scaled Jacobian below this is a flat corner and rounding. */
const FLAT = 1e-12;

/**
 * The elements whose Jacobian is not positive throughout, in order. Every node must be an index into `points`.
 * Surface elements in a plane of constant z must face the way that most of their area does.
 */
export function invalidCells(points: Float64Array, cells: Cells): Uint32Array {
  const gauge = new Gauge(points, cells, facingOf(points, [cells]));
  const jacobian = Jacobian.of(cells.type, cells.order);
  return indicesWhere(cellCount(cells), (element) => {
    gauge.load(element);
    return !isPositive(gauge, jacobian, cells.order, gauge.scaledJacobian());
  });
}

/** Whether the element in `gauge`, which has this scaled Jacobian, is positive throughout. */
export function isPositive(gauge: Gauge, jacobian: Jacobian, order: 1 | 2, scaledJacobian: number): boolean {
  if (!(scaledJacobian > FLAT)) return false;
  if (order === 1 && gauge.edgesProvePositive()) return true;
  jacobian.sample(gauge.xyz, gauge.normal);
  return jacobian.isPositive();
}
