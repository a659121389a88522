import type { Job } from "../../../host/gpu/job.js";
import type { Canvas, Tiling } from "../model.js";
import { pairSquarest } from "../pairs/squarest.js";
import { walkSingles } from "../pairs/walk.js";
import { closeSixNodes } from "./six-nodes.js";
import { type Split, Splitter } from "./splitter.js";

/** Splits down to loops of four and six nodes. The triangles of a loop that got stuck are paired. */
export async function splitIntoQuads(name: string, split: Split, canvas: Canvas, job: Job): Promise<Tiling> {
  const splitter = new Splitter(canvas, 4);
  await splitter.run(
    name,
    (shape) => (shape.count === 6 && closeSixNodes(shape, splitter) ? [] : split(shape, splitter)),
    job,
  );
  const pairing = splitter.pairing();
  await pairSquarest(pairing, Math.PI / 2, job);
  await walkSingles(pairing, job);
  return pairing.quads();
}
