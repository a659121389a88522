/** SolidWorks writes centre marks, notes and tables as blocks of plain lines. The names last through Inkscape. */
const ANNOTATION = /^SW_(CENTER|NOTE|TABLE|DATUM|GTOL|SFSYM|WELD|DOWEL|BALLOON|\w*DIMENSION)\w*$/i;

/** Whether the name of a block or a symbol says that its curves are no edges. */
export function isAnnotation(name: string): boolean {
  return ANNOTATION.test(name);
}
