import { nodesPerCell } from "../../../host/base/shapes.js";
import { nodeSlots, type Table } from "../../model/node-orders.js";
import type { Run } from "../../model/runs.js";
import { type Pieces, textRows } from "./pieces.js";
import type { TextBuffer } from "./text-buffer.js";

/** A row for each element or side of a run. `row` is given its nodes in the format's `order`, counted from `base`. */
export function elementRows(
  run: Run,
  { order, base = 1 }: { readonly order?: Table; readonly base?: 0 | 1 },
  row: (out: TextBuffer, nodes: Uint32Array, index: number) => void,
): Pieces {
  const { elements, block } = run;
  const width = nodesPerCell(block);
  const slots = Uint8Array.from(nodeSlots(run, order), (slot) => run.slots[slot]);
  const nodes = new Uint32Array(slots.length);
  return textRows(elements.length, (out, index) => {
    const start = width * elements[index];
    for (let k = 0; k < slots.length; k++) nodes[k] = block.nodes[start + slots[k]] + base;
    row(out, nodes, index);
  });
}
