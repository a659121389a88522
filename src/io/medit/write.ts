import type { Mesh } from "../../model/mesh.js";
import { isPlanar, sideSetsOf, sizeOf, WHOLE } from "../../model/runs.js";
import type { Notes } from "../notes.js";
import { elementRows } from "../writing/element-rows.js";
import { lines, type Pieces, text, textRows } from "../writing/pieces.js";
import { disjoint, numberedGroups, overlapsOf, regionsOf } from "../writing/sets.js";
import { SECTIONS } from "./conventions.js";

/** Readers keep a line in a small buffer. */
const LONGEST_NAME = 60;

/** An element's reference is its region. A face's is the number of its last group. */
export function* writeMedit(mesh: Mesh, notes: Notes): Pieces {
  const regions = regionsOf(mesh);
  const groups = numberedGroups(disjoint(mesh, sideSetsOf(mesh), notes), regions);
  const named = [...regions.filter(({ number }) => mesh.regionNames[number]), ...groups];
  for (const { subject, name, number } of named) notes.renamed(subject, name, String(number));

  const axes = isPlanar(mesh) ? 2 : 3;
  const count = mesh.points.length / 3;
  yield lines(["MeshVersionFormatted 2", "Dimension", String(axes), "Vertices", String(count)]);
  yield* textRows(count, (out, point) => out.point(mesh.points, point, " ", axes).ascii(" 0\n"));

  const parts = overlapsOf(mesh, groups);
  for (const [keyword, { type, order }] of SECTIONS) {
    const listed = parts.filter(({ run }) => run.type === type && run.order === order);
    if (listed.length > 0) yield text(`${keyword}\n${sizeOf(listed.map(({ run }) => run))}\n`);
    for (const { sets, run } of listed) {
      const ending = ` ${run.side === WHOLE && sets.length === 0 ? run.block.region : groups[sets[0]].number}\n`;
      yield* elementRows(run, {}, (out, nodes) => out.integers(nodes).ascii(ending));
    }
  }
  const oneLine = (name: string) => [...name.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "_")].slice(0, LONGEST_NAME).join("");
  yield lines(["End", ...named.map(({ subject, number, name }) => `# ${subject} ${number} ${oneLine(name)}`)]);
}
