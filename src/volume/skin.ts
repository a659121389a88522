import { gather, indicesWhere } from "../../host/base/arrays.js";
import { CUBE_FACES } from "../../host/base/cube.js";
import { hexCells } from "../../host/base/shapes.js";
import { matchSides, OPEN } from "../../host/base/sides.js";
import { SLIDES } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";

/** The faces of a draft that follow the surface: those of the inside hexes, if there are any. */
export interface Skin {
  /** 6 × hex + side. */
  readonly sides: Uint32Array;
  /** Four points a face, anticlockwise seen from outside its hex. */
  readonly quads: Uint32Array;
}

export function skinOf({ hexes, freedom, outsideCount }: Draft): Skin {
  const first = 8 * outsideCount < hexes.length ? outsideCount : 0;
  // Opposite vertices share no face, so a hex with a face on the surface has one of these two there.
  const near = indicesWhere(
    hexes.length / 8,
    (hex) => hex >= first && (freedom[hexes[8 * hex]] === SLIDES || freedom[hexes[8 * hex + 6]] === SLIDES),
  );
  const cells = gather(hexes, 8, near);
  const { partner } = matchSides([hexCells(cells)], freedom.length);
  const corners = Uint8Array.from(CUBE_FACES.flat());
  const pointOf = (side: number, corner: number) => cells[8 * ((side / 6) | 0) + corners[4 * (side % 6) + corner]];
  const found = indicesWhere(partner.length, (side) => {
    for (let corner = 0; corner < 4; corner++) if (freedom[pointOf(side, corner)] !== SLIDES) return false;
    return partner[side] === OPEN;
  });
  return {
    sides: found.map((side) => 6 * near[(side / 6) | 0] + (side % 6)),
    quads: new Uint32Array(4 * found.length).map((_, at) => pointOf(found[at >> 2], at & 3)),
  };
}

export function faceCentres(points: Float64Array, quads: Uint32Array): Float64Array {
  const centres = new Float64Array((3 * quads.length) / 4);
  for (let at = 0; at < quads.length; at++) {
    for (let axis = 0; axis < 3; axis++) centres[3 * (at >> 2) + axis] += points[3 * quads[at] + axis] / 4;
  }
  return centres;
}
