/** The sides of the box round a drawing. */
export const WALLS: readonly string[] = ["xmin", "xmax", "ymin", "ymax"];
