import type { Mesh } from "../model/mesh.js";
import { type FacetType, nodeCount, shapeOf } from "../model/node-orders.js";
import { pointsOf, type Run, type SideSet, sideSetsOf } from "../model/runs.js";
import type { Notes } from "./notes.js";
import { elementRows } from "./writing/element-rows.js";
import { besides, identifier, type NameRule, renamed } from "./writing/names.js";
import { lines, listRows, type Pieces, text, textRows } from "./writing/pieces.js";
import { regionsByBlock } from "./writing/sets.js";

const NAMES: NameRule = { clean: identifier, longest: 63 };
const ALL_NODES = "AllNodes";

/** A name goes on with the count of nodes, which are in VTK's order. */
const SHAPE_NAMES: Readonly<Record<FacetType, string>> = {
  line: "line",
  tri: "tri",
  quad: "quad",
  tet: "tet",
  pyramid: "pyra",
  wedge: "penta",
  hex: "hex",
};

/** The Mesh and MeshDomains sections of a model of version 4. Each domain takes the material of its own name. */
export function* writeFebio(mesh: Mesh, notes: Notes): Pieces {
  const groups = renamed(sideSetsOf(mesh), { ...NAMES, reserved: [ALL_NODES] }, notes);
  const domains = renamed(regionsByBlock(mesh), besides(NAMES, groups), notes);
  yield lines(['<?xml version="1.0" encoding="ISO-8859-1"?>', '<febio_spec version="4.0">', '<Module type="solid"/>']);
  yield lines(["<Mesh>", `<Nodes name="${ALL_NODES}">`]);
  yield* textRows(mesh.points.length / 3, (out, point) => {
    out.ascii('<node id="').integer(point + 1);
    out.ascii('">').point(mesh.points, point, ",").ascii("</node>\n");
  });
  yield text("</Nodes>\n");
  for (const { name, runs } of domains) {
    yield text(`<Elements type="${typeName(runs[0])}" name="${name}">\n`);
    yield* items(runs[0], "elem", runs[0].first);
    yield text("</Elements>\n");
  }
  for (const group of groups) yield* sets(group);

  const assigned = domains.map(({ name, runs }) => {
    const kind = shapeOf(runs[0].type).dimension === 3 ? "Solid" : "Shell";
    return `<${kind}Domain name="${name}" mat="${name}"/>`;
  });
  yield lines(["</Mesh>", "<MeshDomains>", ...assigned, "</MeshDomains>", "</febio_spec>"]);
}

function typeName(run: Run): string {
  return SHAPE_NAMES[run.type] + nodeCount(run);
}

function items(run: Run, tag: string, before: number): Pieces {
  const [start, end] = [`<${tag} id="`, `</${tag}>\n`];
  return elementRows(run, {}, (out, nodes, index) => {
    out.ascii(start).integer(before + index + 1);
    out.ascii('">').integers(nodes, ",").ascii(end);
  });
}

function* sets({ name, runs }: SideSet): Pieces {
  const nodes = pointsOf(runs).map((point) => point + 1);
  yield text(`<NodeSet name="${name}">\n`);
  yield* listRows(nodes, 16, ",", ",\n");
  yield text("</NodeSet>\n");
  for (const tag of ["Surface", "Edge"]) {
    const chosen = runs.filter(({ type }) => (type === "line") === (tag === "Edge"));
    if (chosen.length === 0) continue;
    yield text(`<${tag} name="${name}">\n`);
    let count = 0;
    for (const run of chosen) {
      yield* items(run, typeName(run), count);
      count += run.elements.length;
    }
    yield text(`</${tag}>\n`);
  }
}
