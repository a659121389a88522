/** Where a case keeps its mesh. */
export const POLY_MESH = "constant/polyMesh";
