/** Gmsh's text formats. Regions and groups are physical groups, and the faces of a group are elements. */
import { greatest } from "../../../host/base/arrays.js";
import { boundsOf } from "../../geometry/frame.js";
import type { Mesh } from "../../model/mesh.js";
import { shapeOf } from "../../model/node-orders.js";
import { groupBy, type Run, sideSetsOf, sizeOf, WHOLE } from "../../model/runs.js";
import type { Notes } from "../notes.js";
import { elementRows } from "../writing/element-rows.js";
import { besides, type NameRule, numbered, renamed } from "../writing/names.js";
import { lines, type Pieces, text, textRows } from "../writing/pieces.js";
import { noteCovered, numberedGroups, overlapsOf, regionsOf } from "../writing/sets.js";
import { ELEMENT_CODES, NODE_ORDER } from "./conventions.js";

const NAMES: NameRule = { clean: (name) => name.replace(/["\\\p{C}\p{Zl}\p{Zp}]/gu, "_"), longest: 127 };

interface Physical {
  readonly name: string;
  readonly number: number;
}

/** Elements of one dimension that are in the same physical groups. */
interface Entity {
  readonly dimension: number;
  readonly tag: number;
  /** For the mesh's own elements, their region comes first. */
  readonly physicals: readonly Physical[];
  readonly runs: readonly Run[];
}

export function* writeMsh41(mesh: Mesh, notes: Notes): Pieces {
  const entities = entitiesOf(mesh, notes);
  yield opening("4.1", entities);

  const box = boundsOf(mesh.points).join(" ");
  const byDimension = [0, 1, 2, 3].map((wanted) => entities.filter(({ dimension }) => dimension === wanted));
  const entityLine = ({ tag, physicals }: Entity) =>
    `${tag} ${box} ${physicals.length} ${physicals.map(({ number }) => number).join(" ")} 0`;
  const counts = byDimension.map(({ length }) => length).join(" ");
  yield lines(["$Entities", counts, ...byDimension.flat().map(entityLine), "$EndEntities"]);

  const count = mesh.points.length / 3;
  const [home] = byDimension[3].length > 0 ? byDimension[3] : byDimension[2];
  yield lines(["$Nodes", `1 ${count} 1 ${count}`, `${home.dimension} ${home.tag} 0 ${count}`]);
  yield* textRows(count, (out, point) => out.integer(point + 1).ascii("\n"));
  yield* textRows(count, (out, point) => out.point(mesh.points, point).ascii("\n"));

  const blocks = entities.flatMap((entity) =>
    [...groupBy(entity.runs, codeOf)].map(([code, runs]) => ({ entity, code, runs })),
  );
  const total = sizeOf(entities.flatMap(({ runs }) => runs));
  yield lines(["$EndNodes", "$Elements", `${blocks.length} ${total} 1 ${total}`]);
  let number = 0;
  for (const { entity, code, runs } of blocks) {
    yield text(`${entity.dimension} ${entity.tag} ${code} ${sizeOf(runs)}\n`);
    for (const run of runs) {
      yield* elementRows(run, { order: NODE_ORDER }, (out, nodes) => {
        out.integer(++number).ascii(" ").integers(nodes).ascii("\n");
      });
    }
  }
  yield text("$EndElements\n");
}

/** An element is in one physical group. So a face is listed once for each of its groups, but a shell takes the last. */
export function* writeMsh22(mesh: Mesh, notes: Notes): Pieces {
  const entities = entitiesOf(mesh, notes).flatMap((entity) => {
    const { physicals, runs } = entity;
    if (runs[0].side !== WHOLE) return physicals.map((one) => ({ ...entity, tag: one.number, physicals: [one] }));
    for (const { name } of physicals.slice(0, -1)) noteCovered(name, sizeOf(runs), notes);
    return { ...entity, tag: physicals[physicals.length - 1].number, physicals: physicals.slice(-1) };
  });
  yield opening("2.2", entities);

  const count = mesh.points.length / 3;
  yield text(`$Nodes\n${count}\n`);
  yield* textRows(count, (out, point) => {
    out.integer(point + 1).ascii(" ");
    out.point(mesh.points, point).ascii("\n");
  });
  yield text(`$EndNodes\n$Elements\n${sizeOf(entities.flatMap(({ runs }) => runs))}\n`);
  let number = 0;
  for (const { tag, runs } of entities) {
    for (const run of runs) {
      const tags = ` ${codeOf(run)} 2 ${tag} ${tag} `;
      yield* elementRows(run, { order: NODE_ORDER }, (out, nodes) => {
        out.integer(++number).ascii(tags).integers(nodes).ascii("\n");
      });
    }
  }
  yield text("$EndElements\n");
}

function codeOf({ type, order }: Run): number {
  return ELEMENT_CODES[type][order - 1];
}

function entitiesOf(mesh: Mesh, notes: Notes): Entity[] {
  const sets = renamed(sideSetsOf(mesh), NAMES, notes);
  const regions = numbered(renamed(regionsOf(mesh), besides(NAMES, sets), notes));
  // Some readers, such as gmshToFoam, confuse physical groups of the same number and different dimensions.
  const groups = numberedGroups(sets, regions, greatest(Int32Array.from(regions, ({ number }) => number)));
  const byRegion = new Map(regions.map((region) => [region.runs[0].block.region, region]));

  const parts = overlapsOf(mesh, groups).map(({ sets: indices, run }) => {
    const own = run.side === WHOLE ? [byRegion.get(run.block.region) as Physical] : [];
    const all = [...own, ...indices.map((index) => groups[index])];
    return { run, dimension: shapeOf(run.type).dimension, physicals: all };
  });
  const alike = groupBy(parts, (part) => [part.dimension, ...part.physicals.map(({ number }) => number)].join());
  return [...alike.values()].map((members, index) => ({
    dimension: members[0].dimension,
    tag: index + 1,
    physicals: members[0].physicals,
    runs: members.map(({ run }) => run),
  }));
}

function opening(version: string, entities: readonly Entity[]): Uint8Array {
  const used = entities.flatMap(({ dimension, physicals }) => physicals.map((one) => ({ dimension, ...one })));
  used.sort((a, b) => a.dimension - b.dimension || a.number - b.number);
  const names = new Set(used.map(({ dimension, number, name }) => `${dimension} ${number} "${name}"`));
  const format = ["$MeshFormat", `${version} 0 8`, "$EndMeshFormat"];
  return lines([...format, "$PhysicalNames", String(names.size), ...names, "$EndPhysicalNames"]);
}
