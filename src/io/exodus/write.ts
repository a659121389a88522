import { nodesPerCell } from "../../../host/base/shapes.js";
import type { Mesh } from "../../model/mesh.js";
import { nodeSlots, PATRAN_ORDER, shapeOf, sideNumbers, type Table } from "../../model/node-orders.js";
import { elementsOf, isPlanar, pointsOf, type Run, type SideSet, sideSetsOf, sizeOf, WHOLE } from "../../model/runs.js";
import type { Notes } from "../notes.js";
import { bigEndian, bigEndianNodes } from "../writing/big-endian.js";
import { identifier, type NameRule, numbered, renamed } from "../writing/names.js";
import { type Pieces, text } from "../writing/pieces.js";
import { numberedGroups, regionsByBlock } from "../writing/sets.js";
import { type Attributes, netcdf, type Variable } from "./netcdf.js";

type NumberedSet = SideSet & { readonly number: number };

/** Readers cut a longer name unless they are told not to, and some put all in lower case. */
const NAMES: NameRule = { clean: identifier, longest: 32, ignoresCase: true };
const NAME_BYTES = NAMES.longest + 1;

const SIDES: Table = {
  tri: "01 12 20",
  quad: "01 12 23 30",
  tet: "013 123 032 021",
  pyramid: "014 124 234 304 0321",
  wedge: "0143 1254 0352 021 345",
  hex: "0154 1265 2376 0473 0321 4567",
};

/** The spellings that most readers know: the linear element, then the quadratic one. */
const TYPE_NAMES = {
  tri: ["TRI3", "TRI6"],
  quad: ["QUAD4", "QUAD8"],
  shell: ["SHELL4", "SHELL8"],
  tet: ["TETRA", "TETRA10"],
  pyramid: ["PYRAMID", "PYRAMID13"],
  wedge: ["WEDGE", "WEDGE15"],
  hex: ["HEX8", "HEX20"],
};

const GLOBALS: Attributes = {
  api_version: Float32Array.of(5.22),
  version: Float32Array.of(5.22),
  floating_point_word_size: Int32Array.of(8),
  file_size: Int32Array.of(1),
  maximum_name_length: Int32Array.of(NAMES.longest),
  int64_status: Int32Array.of(0),
  title: "Written by meshwright",
};

/** An element block for each block, and a side set and a node set for each group. */
export function writeExodus(mesh: Mesh, notes: Notes): Pieces {
  const blocks = numbered(renamed(regionsByBlock(mesh), NAMES, notes));
  const groups = numberedGroups(renamed(sideSetsOf(mesh), NAMES, notes), []);
  const axes = isPlanar(mesh) ? ["x", "y"] : ["x", "y", "z"];
  const inSpace = axes.length === 3;

  const file = new Contents();
  file.dimension("num_elem", sizeOf(blocks.flatMap(({ runs }) => runs)));
  file.names("coor_names", file.dimension("num_dim", axes.length), axes);
  const nodes = [file.dimension("num_nodes", mesh.points.length / 3)];
  for (const [axis, letter] of axes.entries()) {
    file.add({ name: `coord${letter}`, type: "double", dimensions: nodes, contents: bigEndian(mesh.points, axis, 3) });
  }

  file.catalogue("eb", "num_el_blk", blocks);
  for (const [index, { runs }] of blocks.entries()) {
    const { block, elements } = runs[0];
    const id = index + 1;
    file.add({
      name: `connect${id}`,
      type: "int",
      dimensions: [
        file.dimension(`num_el_in_blk${id}`, elements.length),
        file.dimension(`num_nod_per_el${id}`, nodesPerCell(block)),
      ],
      attributes: { elem_type: TYPE_NAMES[block.type === "quad" && inSpace ? "shell" : block.type][block.order - 1] },
      contents: bigEndianNodes(block, nodeSlots(block, PATRAN_ORDER), 1, false),
    });
  }

  addNodeSets(file, groups);
  addSideSets(file, groups, inSpace, notes);
  file.add({ name: "time_whole", type: "double", dimensions: ["time_step"], contents: [] });
  return netcdf(file.dimensions, GLOBALS, file.variables);
}

function addNodeSets(file: Contents, groups: readonly NumberedSet[]): void {
  file.catalogue("ns", "num_node_sets", groups);
  for (const [index, { runs }] of groups.entries()) {
    const nodes = pointsOf(runs).map((point) => point + 1);
    file.integers(`node_ns${index + 1}`, file.dimension(`num_nod_ns${index + 1}`, nodes.length), nodes);
  }
}

/** In space, a surface element has two faces before its edges. In the plane it has only edges. */
function addSideSets(file: Contents, groups: readonly NumberedSet[], inSpace: boolean, notes: Notes): void {
  const isSide = ({ side }: Run) => inSpace || side !== WHOLE;
  const sideOf = ({ block: { type }, side }: Run) =>
    side === WHOLE ? 1 : sideNumbers(type, SIDES)[side] + (inSpace && shapeOf(type).dimension === 2 ? 2 : 0);
  const areas = groups.filter(({ runs }) => !runs.every(isSide));
  notes.omittedAll("side sets in the plane hold edges, so the elements of groups", areas);

  const sets = groups.map((set) => ({ ...set, runs: set.runs.filter(isSide) })).filter(({ runs }) => runs.length > 0);
  file.catalogue("ss", "num_side_sets", sets);
  for (const [index, { runs }] of sets.entries()) {
    const count = file.dimension(`num_side_ss${index + 1}`, sizeOf(runs));
    const elements = elementsOf(runs).map((element) => element + 1);
    const sides = runs.flatMap((run) => new Array<number>(run.elements.length).fill(sideOf(run)));
    file.integers(`elem_ss${index + 1}`, count, elements);
    file.integers(`side_ss${index + 1}`, count, Uint32Array.from(sides));
  }
}

class Contents {
  readonly dimensions = new Map(
    Object.entries({ len_string: NAME_BYTES, len_name: NAME_BYTES, len_line: 81, four: 4, time_step: 0 }),
  );
  readonly variables: Variable[] = [];

  dimension(name: string, length: number): string {
    this.dimensions.set(name, length);
    return name;
  }

  add(variable: Variable): void {
    this.variables.push(variable);
  }

  integers(name: string, dimension: string, values: Uint32Array, attributes?: Attributes): void {
    this.add({ name, type: "int", dimensions: [dimension], attributes, contents: bigEndian(values) });
  }

  names(name: string, dimension: string, list: readonly string[]): void {
    const contents = [text(list.map((entry) => entry.padEnd(NAME_BYTES, "\0")).join(""))];
    this.add({ name, type: "char", dimensions: [dimension, "len_name"], contents });
  }

  /** The ids, states and names of the blocks or sets of one kind. */
  catalogue(prefix: string, count: string, entries: readonly { name: string; number: number }[]): void {
    if (entries.length === 0) return;
    this.dimension(count, entries.length);
    const ids = Uint32Array.from(entries, ({ number }) => number);
    const names = entries.map(({ name }) => name);
    this.integers(`${prefix}_status`, count, new Uint32Array(entries.length).fill(1));
    this.integers(`${prefix}_prop1`, count, ids, { name: "ID" });
    this.names(`${prefix}_names`, count, names);
  }
}
