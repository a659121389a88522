/** From oriented faces to a closed manifold. */
import { agrees } from "./agreement.js";
import { capHoles, spanHoles } from "./caps.js";
import { cancelOpposites } from "./doubles.js";
import { type Effort, unlessTangled } from "./effort.js";
import type { FaultKind, Findings } from "./findings.js";
import { separate } from "./manifold.js";
import { rimsOf } from "./rims.js";
import { seatRims } from "./seat.js";
import { dropSheets, fillGaps } from "./shells.js";
import { fillSlits } from "./slits.js";
import type { Soup } from "./soup.js";
import { unite } from "./unite.js";

export interface Repair {
  /** It has no triangles if the surface encloses nothing. */
  readonly soup: Soup;
  readonly findings: Findings;
  /** Present if the repair gave up. The triangles may then be open, and cross; their winding number stands. */
  readonly roughVolume?: number;
}

/** Faces that meet just at the tolerance can defeat it. Then these multiples of it are tried. */
const RETRIES = [1, 0.2, 3];
/** The share of the area that may be patched after uniting: without trying another tolerance, and at all. */
const NEAT = 1e-5;
const PASSABLE = 1e-2;
/** Gaps thinner than this, in the local frame, are left by the facets of parts that were meant to touch. */
const GAP = 4e-3;
const CONTACTS: readonly FaultKind[] = ["crossing", "touching", "non-manifold"];

/** Undefined if the outcome is not to be trusted. */
export async function close(open: Repair, tolerance: number, effort: Effort): Promise<Repair | undefined> {
  if (open.soup.count === 0) return open;
  const rims = rimsOf(open.soup);
  const noted = open.findings.copy();
  const seated = await seatRims(open.soup, rims, tolerance, noted, effort);
  const capped = await capHoles(seated, seated === open.soup ? rims : rimsOf(seated), effort);
  const union = await bestUnion({ soup: capped, findings: noted }, tolerance, effort);
  if (!union || (rims.length > 0 && !(await agrees(seated, union.soup, tolerance, effort.task)))) return undefined;

  const { findings } = union;
  for (const { centre } of rims) findings.add("hole", centre);
  let { soup } = union;
  if (soup.count > 0 && CONTACTS.some((kind) => findings.has(kind))) {
    const filled = await unlessTangled(fillSlits(soup, GAP, tolerance, findings, effort));
    soup = fillGaps(filled ?? soup, GAP, findings);
  }
  return { soup: separate(dropSheets(soup, tolerance, findings), findings), findings };
}

export async function bestUnion(closed: Repair, tolerance: number, effort: Effort): Promise<Repair | undefined> {
  let best: Repair | undefined;
  let least = PASSABLE;
  for (const factor of RETRIES) {
    const findings = closed.findings.copy();
    const attempt = unite(closed.soup, factor * tolerance, findings, effort);
    const union: Soup | undefined = await (best ? unlessTangled(attempt) : attempt);
    if (!union) break;
    const mended = spanHoles(union, rimsOf(union));
    if (mended === union) return { soup: union, findings };
    const patched = mended.areaOf() / union.areaOf() - 1;
    if (patched < least) [best, least] = [{ soup: cancelOpposites(mended), findings }, patched];
    if (patched <= NEAT) break;
  }
  return best;
}
