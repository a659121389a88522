/** From the triangles of a file to the boundary of the solid that they were meant to be. */
import type { Task } from "../../../host/base/task.js";
import { PointHash } from "../../../host/trees/point-hash.js";
import { disagreement } from "./agreement.js";
import { Budget, Tangled } from "./budget.js";
import { capHoles, spanHoles } from "./caps.js";
import { contactsIn } from "./contacts.js";
import { cancelOpposites, dropDoubles } from "./doubles.js";
import { Findings } from "./findings.js";
import { separate } from "./manifold.js";
import { noteFlips, orient } from "./orient.js";
import { rimsOf } from "./rims.js";
import { dropSheets, fillGaps } from "./shells.js";
import type { Soup } from "./soup.js";
import { stitch } from "./stitch.js";
import { dropStrays } from "./strays.js";
import { unite } from "./unite.js";

export interface Repair {
  /** It has no triangles if the surface encloses nothing. */
  readonly soup: Soup;
  readonly findings: Findings;
}

/** The widest cracks that are stitched, in the local frame. A wider one is tried only if the narrower leaves no solid. */
const CRACKS = [2e-3, 2e-2];
/** Voids thinner than this are left by the facets of parts that were meant to touch. */
const THINNEST_VOID = 2e-3;
/** Faces are probed this many tolerances away. */
const OFFSET = 4;
/** Faces that meet just at the tolerance can defeat it. Then these multiples of it are tried. */
const RETRIES = [1, 0.2, 3];
/** The share of the area that may be patched after uniting: without trying another tolerance, and at all. */
const NEAT = 1e-6;
const PASSABLE = 1e-2;
/** The share of the area beside which a repair may contradict the winding number. */
const MOST_DISAGREEMENT = 0.02;

/** `given` is in its own local frame. Points nearer than `tolerance` are taken for one, unless it has no fault. */
export async function repair(given: Soup, tolerance: number, task: Task): Promise<Repair> {
  const budget = new Budget(given.count);
  const sound = await asManifold(given, tolerance, task);
  let prepared = sound;
  try {
    if (sound && (await contactsIn(sound.soup, tolerance, budget, task).next()).done) return sound;
    for (const crack of CRACKS) {
      prepared = await prepare(given, tolerance, crack, task);
      const closed = await close(prepared, tolerance, budget, task);
      if (closed) return sound && closed.hidden <= tolerance ** 2 ? sound : closed;
    }
  } catch (error) {
    if (!(error instanceof Tangled)) throw error;
    prepared?.findings.add("tangled", error.place);
  }
  const { soup, findings } = prepared as Repair;
  for (const [edge, sum] of soup.imbalances().entries())
    if (sum !== 0) findings.add("open", soup.middle(soup.firstSide(edge)));
  return { soup, findings };
}

/** The surface facing outwards, if it is closed and every edge has two faces. */
async function asManifold(given: Soup, tolerance: number, task: Task): Promise<Repair | undefined> {
  for (let edge = 0; edge < given.edges.count; edge++) if (given.uses(edge) !== 2) return undefined;
  const soup = await orient(given, OFFSET * tolerance, task);
  if (soup.imbalances().some((sum) => sum !== 0)) return undefined;
  const findings = new Findings();
  noteFlips(given, soup, findings);
  return { soup: separate(soup, findings), findings };
}

/** The steps that need no cutting. Afterwards the winding number is over a half in the solid. */
async function prepare(given: Soup, tolerance: number, crack: number, task: Task): Promise<Repair> {
  const findings = new Findings();
  const hash = new PointHash(tolerance, given.points.length / 3);
  const single = dropDoubles(
    given.merged((vertex) => hash.file(given.points, vertex)),
    findings,
  );
  await task.pause();
  const stitched = await stitch(single, tolerance, Math.max(crack, tolerance), findings, task);
  const joined = stitched === single ? single : dropDoubles(stitched, findings);
  for (let edge = 0; edge < joined.edges.count; edge++) {
    if (joined.uses(edge) > 2) findings.add("non-manifold", joined.middle(joined.firstSide(edge)));
  }
  const oriented = await orient(joined, OFFSET * tolerance, task);
  noteFlips(joined, oriented, findings);
  return { soup: await dropStrays(oriented, OFFSET * tolerance, findings, task), findings };
}

/** Caps and unites. Undefined if the outcome is not to be trusted. */
async function close(
  prepared: Repair,
  tolerance: number,
  budget: Budget,
  task: Task,
): Promise<(Repair & { hidden: number }) | undefined> {
  if (prepared.soup.count === 0) return { ...prepared, hidden: Infinity };
  const rims = rimsOf(prepared.soup);
  const capped = await capHoles(prepared.soup, rims, task);
  let best: (Repair & { hidden: number; patched: number }) | undefined;
  for (const factor of RETRIES) {
    const findings = prepared.findings.copy();
    const { soup, hidden } = await unite(capped, factor * tolerance, findings, budget, task);
    const mended = spanHoles(soup, rimsOf(soup));
    const area = soup.areaOf();
    const patched = mended === soup ? 0 : mended.areaOf() / area - 1;
    if (patched < (best?.patched ?? PASSABLE)) best = { soup: cancelOpposites(mended), findings, hidden, patched };
    if (patched <= NEAT) break;
  }
  if (!best || disagreement(prepared.soup, best.soup, OFFSET * tolerance) > MOST_DISAGREEMENT) return undefined;
  const { findings, hidden } = best;
  for (const { centre } of rims) findings.add("hole", centre);
  const solid = dropSheets(fillGaps(best.soup, THINNEST_VOID, findings), tolerance, findings);
  return { soup: separate(solid, findings), findings, hidden: solid.count > 0 ? hidden : Infinity };
}
