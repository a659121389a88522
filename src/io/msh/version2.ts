/** The sections of version 2. Their counts are text even in a binary file. */
import type { Contents, ElementCode } from "./contents.js";
import type { Values } from "./values.js";

const MOST_NODES = 27;

function countOf({ file }: Contents): number {
  file.skipSpace();
  const count = file.integer();
  file.skipToData();
  return count;
}

export function version2(contents: Contents, values: Values, isBinary: boolean): Record<string, () => Promise<void>> {
  const readNodes = () =>
    contents.repeat(countOf(contents), () => {
      const label = values.integer("a node's number");
      const [x, y] = [values.real("a coordinate"), values.real("a coordinate")];
      contents.listing.addPoint(label, x, y, values.real("a coordinate"));
    });
  return { Nodes: readNodes, Elements: () => readElements(contents, values, isBinary) };
}

/** Gmsh repeats an element, straight after itself, for each further physical group that it is in. */
function readElements(contents: Contents, values: Values, isBinary: boolean): Promise<void> {
  const nodes = new Float64Array(MOST_NODES);
  let last = { code: undefined as ElementCode | undefined, entity: 0, physical: 0, row: 0 };
  // In a binary file, a header gives the type and the number of tags for a run of elements.
  let [type, left, tagCount] = [0, 0, 0];
  return contents.repeat(countOf(contents), () => {
    if (isBinary && left-- <= 0) {
      [type, left] = [values.integer("a type"), values.integer("a count") - 1];
      tagCount = values.integer("a count of tags");
    }
    const label = values.integer("an element's number");
    if (!isBinary) [type, tagCount] = [values.integer("a type"), values.integer("a count of tags")];
    const physical = tagCount > 0 ? values.integer("a tag") : 0;
    const entity = tagCount > 1 ? values.integer("a tag") : 1;
    for (let k = 2; k < tagCount; k++) values.integer("a tag");

    const code = contents.elementCode(type);
    let isRepeat = code === last.code && entity === last.entity && physical !== last.physical;
    for (let k = 0; k < code.width; k++) {
      const node = values.integer("a node");
      isRepeat &&= node === nodes[k];
      nodes[k] = node;
    }
    last = { code, entity, physical, row: isRepeat ? last.row : contents.add(code, nodes, label, entity) };
    contents.assign(code.dimension, physical, last.row);
  });
}
