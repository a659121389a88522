import { membersOf } from "../../../host/base/groups.js";
import { dot, norm, scaled, type Vector, vectorAt } from "../../../host/base/vectors.js";
import type { Frame } from "../frame.js";
import type { Box, SurfaceGeometry } from "../geometry.js";
import { areaOf, centreOf, meanOf, outFrom, rangeOf } from "./fit.js";
import type { Patches } from "./patches.js";

/** A face of a part, in the geometry's own coordinates. */
export interface Patch {
  readonly shape: "plane" | "cylinder" | "curved";
  /** The name that the file gives it, if any. */
  readonly name?: string;
  readonly area: number;
  /** The centroid, which need not lie on it. */
  readonly centre: readonly number[];
  readonly bounds: Box;
  /** Of a plane: out of the solid. */
  readonly normal?: readonly number[];
  /** Of a cylinder. */
  readonly radius?: number;
  readonly axis?: readonly number[];
  /** Whether the solid is outside the cylinder. */
  readonly hole?: boolean;
  /** A selector that picks this patch alone. */
  readonly selector: string;
}

/** A selector's point is written to this many digits of the part's size. */
const DIGITS = 5;

/** The frame must not be turned. */
export function describePatches(
  patches: Patches,
  surface: Pick<SurfaceGeometry, "patches" | "patchNames">,
  frame: Frame,
): Patch[] {
  const { edges } = patches;
  const toWorld = (...values: number[]) => [...frame.toWorld(Float64Array.from(values))];
  const decimals = Math.max(0, Math.min(100, DIGITS - Math.floor(Math.log10(frame.scale))));
  return patches.forms.map((form, patch) => {
    const members = membersOf(patches, patch);
    const name = surface.patchNames[surface.patches[members[0]]];
    const ranges = [0, 1, 2].map((axis) => rangeOf(edges, members, (point) => point[axis]));
    const widthOf = (triangle: number) =>
      edges.areas[triangle] / Math.max(...[0, 1, 2].map((side) => norm(edges.vector(3 * triangle + side))));
    const widest = members.reduce((best, triangle) => (widthOf(triangle) > widthOf(best) ? triangle : best));
    const point = centreOf(edges, widest);
    return {
      shape: form.shape,
      ...(name && { name }),
      area: areaOf(edges, members) * frame.scale ** 2,
      centre: toWorld(...meanOf(edges, members, (triangle) => centreOf(edges, triangle))),
      bounds: toWorld(...ranges.map(([low]) => low), ...ranges.map(([, high]) => high)) as unknown as Box,
      ...(form.shape === "plane" && { normal: form.normal.map((part) => part + 0) }),
      ...(form.shape === "cylinder" && {
        radius: form.radius * frame.scale,
        axis: forwards(form.axis),
        hole: dot(outFrom(form, point), vectorAt(edges.normals, widest)) < 0,
      }),
      selector: `nearest:${toWorld(...point).map((value) => Number(value.toFixed(decimals)))}`,
    };
  });
}

/** With its largest part positive, and no negative zero. */
function forwards(axis: Vector): number[] {
  const largest = axis.reduce((best, part) => (Math.abs(part) > Math.abs(best) ? part : best));
  return scaled(axis, Math.sign(largest)).map((part) => part + 0);
}
