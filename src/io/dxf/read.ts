/** The model space of a DXF file, as seen from above. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { MAX_NESTING } from "../../../host/base/limits.js";
import { type Curve, type Point, spanCount } from "../../geometry/planar/curve.js";
import { checkSpanCount, drawingOf, type PlanarGeometry, type Stroke } from "../../geometry/planar/drawing.js";
import {
  type Matrix,
  mapped,
  product,
  rotation,
  shift,
  stretch,
  transformed,
  UNMOVED,
} from "../../geometry/planar/pen.js";
import { isAnnotation } from "../annotation.js";
import type { ReadJob } from "../geometry-formats.js";
import { quoted } from "../scanner.js";
import { curveOf, facingOf, hasPlane, isMesh } from "./entities.js";
import { type DxfRecord, recordsOf } from "./records.js";

/** By $INSUNITS. */
const UNITS = [
  "",
  "inch",
  "foot",
  "mile",
  "millimeter",
  "centimeter",
  "meter",
  "kilometer",
  "microinch",
  "mil",
  "yard",
  "angstrom",
  "nanometer",
  "micron",
  "decimeter",
];
/** Shapes that a drawing may be made of, but that are not read. Text, dimensions and hatching are no shapes. */
const UNREAD = ["REGION", "3DSOLID", "BODY", "3DFACE", "MESH", "MLINE", "HELIX", "ACAD_PROXY_ENTITY"];
/** The line types of axes, and of edges that are not in the plane. */
const NO_EDGE = /^(CENTER|CENTRE|PHANTOM|HIDDEN|DASHDOT|ACAD_ISO(04|08|10)W100)/i;
const FROZEN = 1;

interface Item {
  readonly entity: DxfRecord;
  readonly vertices: DxfRecord[];
  curve?: Curve;
}

interface Block {
  readonly base: Point;
  readonly items: Item[];
}

interface Contents {
  readonly model: Block;
  /** By their names in upper case. */
  readonly blocks: Map<string, Block>;
  readonly layers: Map<string, DxfRecord>;
  unit?: string;
}

/** A block where it is inserted. */
interface Placement {
  readonly block: Block;
  readonly matrix: Matrix;
  readonly layer: string;
  readonly depth: number;
}

export async function readDxf(bytes: Uint8Array, job: ReadJob): Promise<PlanarGeometry> {
  const { name, task } = job;
  const { model, blocks, layers, unit } = await contentsOf(bytes, job);
  const strokes: Stroke[] = [];
  const points: number[] = [];
  const omitted = new Map<string, number>();
  const omit = (what: string) => omitted.set(what, (omitted.get(what) ?? 0) + 1);
  const queue: Placement[] = [{ block: model, matrix: UNMOVED, layer: "", depth: 0 }];
  let work = 0;
  for (const { block, matrix, layer: inherited, depth } of queue) {
    for (const item of block.items) {
      const { entity } = item;
      const layer = ["", "0"].includes(entity.text(8)) ? inherited : entity.text(8);
      const table = layers.get(layer.toUpperCase() || "0");
      const isOff = table && (table.number(70, 0) & FROZEN || (entity.type !== "INSERT" && table.number(62, 0) < 0));
      if (isOff || entity.number(67, 0) === 1 || entity.number(60, 0) === 1 || /^defpoints$/i.test(layer)) continue;
      const lineType = /^(bylayer)?$/i.test(entity.text(6)) ? (table?.text(6) ?? "") : entity.text(6);
      if (UNREAD.includes(entity.type) || isMesh(entity)) omit(`${entity.type} (explode it into lines and arcs)`);
      else if (hasPlane(entity) && facingOf(entity) === 0) omit(`${entity.type} (not parallel to the XY plane)`);
      else if (entity.type === "POINT") points.push(...mapped(matrix, entity.point(10)));
      else if (entity.type === "INSERT") {
        if (isAnnotation(entity.text(2))) continue;
        const inserted = blocks.get(entity.text(2).toUpperCase());
        if (depth === MAX_NESTING) entity.fail(`block ${quoted(entity.text(2))} holds itself, or is nested too deeply`);
        if (!inserted) omit(`block ${quoted(entity.text(2))} (it is not in the file)`);
        const copies = Math.max(1, entity.number(70, 1)) * Math.max(1, entity.number(71, 1));
        work += copies * (INSERT_WORK + (inserted?.items.length ?? 0));
        checkSpanCount(work, name);
        for (let copy = 0; inserted && copy < copies; copy++) {
          queue.push({
            block: inserted,
            matrix: product(matrix, placing(entity, inserted, copy)),
            layer,
            depth: depth + 1,
          });
        }
      } else {
        item.curve ??= curveOf(entity, item.vertices);
        if (item.curve && NO_EDGE.test(lineType))
          omit(`curve of line type ${quoted(lineType)} (it is taken for no edge)`);
        else if (item.curve) {
          work += spanCount(item.curve);
          checkSpanCount(work, name);
          strokes.push({ curve: transformed(item.curve, matrix), name: layer });
        }
      }
    }
    await task.pause();
  }
  const omissions = Array.from(omitted, ([what, count]) => `left out ${count} × ${what}.`);
  return drawingOf({ name, strokes, points: Float64Array.from(points), unit, omissions }, job.scale);
}

/** A placement costs about as much as this many spans. */
const INSERT_WORK = 10;

/** For one copy of an array, counted along its rows. */
function placing(insert: DxfRecord, { base }: Block, copy: number): Matrix {
  const columns = Math.max(1, insert.number(70, 1));
  return product(
    stretch(facingOf(insert), 1),
    shift(...insert.point(10, 0)),
    rotation(insert.number(50, 0)),
    shift((copy % columns) * insert.number(44, 0), Math.floor(copy / columns) * insert.number(45, 0)),
    stretch(insert.number(41, 1), insert.number(42, 1)),
    shift(-base[0], -base[1]),
  );
}

async function contentsOf(bytes: Uint8Array, { name, task }: ReadJob): Promise<Contents> {
  const contents: Contents = { model: { base: [0, 0], items: [] }, blocks: new Map(), layers: new Map() };
  let block: Block | undefined;
  let isComplete = false;
  let count = 0;
  for (const record of recordsOf(bytes, name)) {
    const { type, codes, values } = record;
    if (type === "SECTION") {
      block = record.text(2).toUpperCase() === "ENTITIES" ? contents.model : undefined;
      const units = values.indexOf("$INSUNITS");
      if (units >= 0 && codes[units + 1] === 70) contents.unit = UNITS[values[units + 1] as number];
    } else if (type === "ENDSEC" || type === "ENDBLK" || type === "EOF") {
      isComplete ||= block === contents.model;
      block = undefined;
    } else if (type === "LAYER") contents.layers.set(record.text(2).toUpperCase(), record);
    else if (type === "BLOCK") {
      block = { base: record.point(10, 0), items: [] };
      contents.blocks.set(record.text(2).toUpperCase(), block);
    } else if (type === "VERTEX") block?.items.at(-1)?.vertices.push(record);
    else block?.items.push({ entity: record, vertices: [] });
    if (++count % 1024 === 0) await task.pause();
  }
  if (isComplete) return contents;
  const cause =
    block === contents.model ? "the file ends among its entities. It is cut off" : "there is no ENTITIES section";
  throw new MeshwrightError("bad-input", `${name}: ${cause}: copy or export it again.`);
}
