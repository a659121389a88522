import type { Mesh } from "../model/mesh.js";
import { type FacetType, nodeCount, type Table } from "../model/node-orders.js";
import { elementsOf, groupBy, pointsOf, type Run, sideSetsOf, WHOLE } from "../model/runs.js";
import type { Notes } from "./notes.js";
import { elementRows } from "./writing/element-rows.js";
import { besides, identifier, type NameRule, renamed } from "./writing/names.js";
import { type Pieces, text, textRows } from "./writing/pieces.js";
import { overlapsOf, regionsOf } from "./writing/sets.js";
import { withPoint } from "./writing/text-buffer.js";

const FIELD = 10;
const REAL_FIELD = 25;
const FIELDS_A_LINE = 8;
const NAMES: NameRule = { clean: identifier, longest: 80 };
/** What a group's entry refers to. */
const NODE = 7;
const ELEMENT = 8;

/** Beams, thin shells and solids: the linear element, then the parabolic one. */
const DESCRIPTORS: Readonly<Partial<Record<FacetType, readonly [number, number]>>> = {
  line: [21, 24],
  tri: [91, 92],
  quad: [94, 95],
  tet: [111, 118],
  wedge: [112, 113],
  hex: [115, 116],
};

const NODE_ORDER: Table = {
  line: "0 01 1",
  tri: "0 01 1 12 2 20",
  quad: "0 01 1 12 2 23 3 30",
  tet: "0 01 1 12 2 20 03 13 23 3",
  wedge: "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53",
  hex: "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74",
};

/** Nodes, elements and groups. The faces of a group follow the elements, and its nodes are a group of their own. */
export function* writeUnv(mesh: Mesh, notes: Notes): Pieces {
  const groups = renamed(sideSetsOf(mesh), NAMES, notes);
  const regions = renamed(regionsOf(mesh), besides(NAMES, groups), notes);
  const nodeGroups = groups.map((group) => ({ ...group, name: `${group.name}_nodes` }));
  yield* dataset(2411, nodeRecords(mesh.points));

  const properties = new Map(regions.map(({ number }, index) => [number, index + 1]));
  let count = 0;
  const parts = overlapsOf(mesh, groups).map(({ sets, run }) => {
    const isWhole = run.side === WHOLE;
    const labels = isWhole ? elementsOf([run]) : run.elements.map((_, at) => count + at);
    count += labels.length;
    const property = isWhole
      ? (properties.get(run.block.region) as number)
      : regions.length + 1 + sets[sets.length - 1];
    return { sets, run, labels, property };
  });
  yield* dataset(2412, ...parts.map(({ run, labels, property }) => elementRecords(run, labels, property)));

  const bySet = groupBy(
    parts.flatMap(({ sets, labels }) => sets.map((set) => ({ set, labels }))),
    ({ set }) => set,
  );
  const lists = [
    ...regions.map(({ name, runs }) => ({ name, kind: ELEMENT, members: [elementsOf(runs)] })),
    ...groups.map(({ name }, set) => ({
      name,
      kind: ELEMENT,
      members: (bySet.get(set) ?? []).map(({ labels }) => labels),
    })),
    ...renamed(nodeGroups, besides(NAMES, [...groups, ...regions]), notes).map(({ name, runs }) => ({
      name,
      kind: NODE,
      members: [pointsOf(runs)],
    })),
  ];
  yield* dataset(2467, ...lists.map(({ name, kind, members }, index) => groupRecords(index + 1, name, kind, members)));
}

function* dataset(number: number, ...records: Pieces[]): Pieces {
  yield text(`    -1\n${String(number).padStart(6)}\n`);
  for (const pieces of records) yield* pieces;
  yield text("    -1\n");
}

function fields(...values: number[]): string {
  return values.map((value) => String(value).padStart(FIELD)).join("");
}

/** Fortran scales a number of these records that has no exponent, so each has one. */
function nodeRecords(points: Float64Array): Pieces {
  const systemsAndColour = `${fields(1, 1, 11)}\n`;
  return textRows(points.length / 3, (out, point) => {
    out.integer(point + 1, FIELD).ascii(systemsAndColour);
    for (let axis = 0; axis < 3; axis++) {
      out.padded(withPoint(points[3 * point + axis].toExponential()).replace("e", "E"), REAL_FIELD);
    }
    out.ascii("\n");
  });
}

/** `labels` count from 0. */
function elementRecords(run: Run, labels: Uint32Array, property: number): Pieces {
  const descriptor = (DESCRIPTORS[run.type] as readonly number[])[run.order - 1];
  const orientation = run.type === "line" ? `${fields(0, 0, 0)}\n` : "";
  const head = `${fields(descriptor, property, property, 7, nodeCount(run))}\n${orientation}`;
  return elementRows(run, { order: NODE_ORDER }, (out, nodes, index) => {
    out.integer(labels[index] + 1, FIELD).ascii(head);
    for (let k = 0; k < nodes.length; k++) {
      out.integer(nodes[k], FIELD);
      if (k % FIELDS_A_LINE === FIELDS_A_LINE - 1 || k === nodes.length - 1) out.ascii("\n");
    }
  });
}

/** Two entries a line. `members` count from 0. */
function* groupRecords(number: number, name: string, kind: number, members: readonly Uint32Array[]): Pieces {
  const count = members.reduce((sum, { length }) => sum + length, 0);
  const unused = fields(0, 0);
  yield text(`${fields(number, 0, 0, 0, 0, 0, 0, count)}\n${name}\n`);
  let written = 0;
  for (const list of members) {
    yield* textRows(list.length, (out, at) => {
      out
        .integer(kind, FIELD)
        .integer(list[at] + 1, FIELD)
        .ascii(unused);
      if (++written % 2 === 0 || written === count) out.ascii("\n");
    });
  }
}
