import { MeshwrightError } from "../../../host/base/errors.js";
import type { Mesh } from "../../model/mesh.js";
import { type FacetType, type Kind, shapeOf } from "../../model/node-orders.js";
import { type ElementSet, Listing, layoutOf, RowsByNumber } from "../listing/listing.js";
import { toMesh } from "../listing/to-mesh.js";
import type { MeshReading } from "../mesh-formats.js";
import { quoted, Scanner } from "../scanner.js";
import { asByteText, looksLikeText } from "../text-encoding.js";
import { NAME_COMMENT, SECTIONS } from "./conventions.js";

const BATCH = 16_384;

const KINDS = new Map([...SECTIONS].map(([keyword, kind]) => [keyword.toLowerCase(), kind]));
for (const [older, keyword] of [
  ["hexaedra", "hexahedra"],
  ["pentahedra", "prisms"],
]) {
  KINDS.set(older, KINDS.get(keyword) as Kind<FacetType>);
}
const HIGHER_ORDER = /^(triangles|quadrilaterals|tetrahedra|pyramids|prisms|hexahedra)[pq]\d$/;

/** References become regions and groups. A face with the reference 0 is in no group. */
export async function readMedit(source: Uint8Array, reading: MeshReading): Promise<Mesh> {
  const { name, task, notes } = reading;
  const bytes = asByteText(source);
  const file = new Scanner(bytes, name, { comment: "#" });
  file.skipSpace();
  if (!looksLikeText(bytes) || !file.accept("meshversionformatted")) {
    const cause = "it does not start with MeshVersionFormatted, as a Medit file in text does";
    throw new MeshwrightError("unsupported", `${name}: ${cause}. Export the mesh as Medit text, MSH or VTU.`);
  }
  const integer = (what: string) => {
    file.skipSpace();
    return file.integer(what);
  };
  const rows = (row: () => void) =>
    task.inBatches(integer("a count"), BATCH, (from, to) => {
      for (let at = from; at < to; at++) row();
    });
  integer("the version");

  const listing = new Listing(name);
  const references = [1, 2, 3].map(() => new RowsByNumber());
  const skipped = new Set<string>();
  const place = new Float64Array(3);
  let axes = 3;
  let hasEnd = false;
  while (!file.atEnd()) {
    hasEnd = file.accept("end");
    if (hasEnd) break;
    const start = file.position;
    const word = file.word();
    const keyword = word.toLowerCase();
    const kind = KINDS.get(keyword);
    if (keyword === "dimension") {
      axes = integer("the dimension");
      if (axes !== 2 && axes !== 3) file.fail(`the dimension is ${axes}, and not 2 or 3.`);
    } else if (keyword === "vertices") {
      await rows(() => {
        for (let axis = 0; axis < axes; axis++) {
          file.skipSpace();
          place[axis] = file.number("a coordinate");
        }
        integer("a reference");
        listing.addPoint(listing.pointLabels.length + 1, place[0], place[1], place[2]);
      });
    } else if (kind) {
      const layout = layoutOf(kind);
      const nodes = new Float64Array(layout.slots.length);
      const sets = references[shapeOf(kind.type).dimension - 1];
      await rows(() => {
        for (let k = 0; k < nodes.length; k++) nodes[k] = integer("a node");
        sets.add(integer("a reference"), listing.addElement(layout, nodes));
      });
    } else if (HIGHER_ORDER.test(keyword)) {
      throw new MeshwrightError(
        "unsupported",
        `${name}: ${word} are not read. Export the mesh as MSH, or of first order.`,
      );
    } else {
      if (!/^[a-z]/.test(keyword))
        file.fail(`expected a keyword, but found ${quoted(word)}. Check the count above.`, start);
      skipped.add(word);
      skipSection(file, keyword);
    }
  }
  // Not every tool ends its file, but one that is cut off before its solids would pass for a surface.
  if (!hasEnd && !listing.piles.some(({ type }) => shapeOf(type).dimension === 3)) file.expected("End");
  notes.omittedAll("the sections", [...skipped]);
  return toMesh(listing, { elements: setsOf(references, namesAfterEnd(file)) }, reading);
}

function skipSection(file: Scanner, keyword: string): void {
  if (keyword === "identifier" || keyword === "geometry") {
    file.skipSpace();
    file.skipLine();
  }
  while (!file.atEnd() && !Number.isNaN(file.tryNumber()));
}

function namesAfterEnd(file: Scanner): Map<string, string> {
  const names = new Map<string, string>();
  for (; file.position < file.bytes.length; file.skipLine()) {
    const [, subject, number, name] = NAME_COMMENT.exec(file.restOfLine()) ?? [];
    if (name) names.set(`${subject} ${number}`, name);
  }
  return names;
}

/** The highest dimension comes first, so that its regions keep their numbers. */
function setsOf(references: readonly RowsByNumber[], names: ReadonlyMap<string, string>): ElementSet[] {
  const byDimension = references.map((rows, index) => ({ dimension: index + 1, sets: rows.toSets() })).reverse();
  return byDimension.flatMap(({ dimension, sets }) =>
    sets.map((set): ElementSet => {
      const group = dimension < 3 ? names.get(`group ${set.number}`) : undefined;
      if (group) return { ...set, name: group, role: "group" };
      const isLower = byDimension.some((other) => other.dimension > dimension && other.sets.length > 0);
      if (isLower) return set.number === 0 ? { ...set, role: "entity" } : set;
      return { ...set, name: names.get(`region ${set.number}`) };
    }),
  );
}
