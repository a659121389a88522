/** From selectors to selections, with an error for any that does not catch what it should. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import type { Geometry } from "../geometry/geometry.js";
import { findPatches, type Patches } from "../geometry/patches/patches.js";
import { diagonalOf, type Solid } from "../geometry/solid.js";
import { type MeshOptions, refuseOption } from "../options.js";
import { PatchChooser } from "./patch-terms.js";
import { type Catch, catchOf, combined, inverse, ofTriangles, type Selection } from "./selection.js";
import { leavesOf, type PatchTerm, type Selector, type Term, type ZoneTerm } from "./selector.js";
import { type Zone, zoneOf } from "./zones.js";

/** A zone reaches this share of the diagonal further, so that it holds a face that lies in its wall. */
const REACH = 1e-5;
const MOST_NAMES = 20;

export class Resolver {
  /** What `group:` stands for. */
  readonly named = new Map<string, Selection>();
  private readonly solid: Solid;
  private readonly job: Job;
  private readonly files: Readonly<Record<string, Geometry>>;
  private readonly featureAngle: number | undefined;
  private readonly zones = new Map<ZoneTerm, Zone>();
  private found: Promise<Patches> | undefined;

  constructor(solid: Solid, { files = {}, featureAngle }: MeshOptions, job: Job) {
    this.solid = solid;
    this.job = job;
    this.files = files;
    this.featureAngle = featureAngle;
  }

  /** Found only if some selector needs them. */
  patches(): Promise<Patches> {
    if (this.found) return this.found;
    const { solid } = this;
    const { body, frame } = solid;
    const points = body ? body.frame.toLocal(frame.toWorld(solid.points)) : solid.points;
    this.found = findPatches(
      { ...solid, points },
      this.featureAngle,
      this.job,
      body && body.area / body.frame.scale ** 2,
    );
    return this.found;
  }

  /** The terms of an `and` are taken in turn, so that `max` and `nearest` choose `among` what the earlier ones leave. */
  async selectionOf(term: Term, among?: Selection): Promise<Selection> {
    switch (term.kind) {
      case "all":
        return ofTriangles(() => true);
      case "group":
        return this.group(term.name);
      case "not":
        return inverse(await this.selectionOf(term.term, among));
      case "whole":
        return this.wholePatches(await this.selectionOf(term.term, among));
      case "and":
      case "or": {
        const parts: Selection[] = [];
        for (const part of term.terms) {
          const before = [...(among ? [among] : []), ...(term.kind === "and" ? parts : [])];
          parts.push(await this.selectionOf(part, before.length > 0 ? combined("and", before) : undefined));
        }
        return combined(term.kind, parts);
      }
      case "sphere":
      case "box":
      case "file": {
        const { distances } = await this.zone(term);
        const reach = REACH * diagonalOf(this.solid) * this.solid.frame.scale;
        return { by: "space", depths: async (_, points) => (await distances(points)).map((depth) => depth - reach) };
      }
      default:
        return this.chosenPatches(term, among);
    }
  }

  async zone(term: ZoneTerm): Promise<Zone> {
    const zone = this.zones.get(term) ?? (await zoneOf(term, this.files, this.solid.frame, this.job));
    this.zones.set(term, zone);
    return zone;
  }

  /** Refuses an empty catch, and one of another number of patches than is expected. `purpose` starts the message. */
  async checkedCatch(selector: Selector, selection: Selection, purpose: string): Promise<Catch> {
    const caught = await catchOf(selection, this.solid, this.job);
    if (caught.parents.length === 0) await this.refuseEmpty(selector, purpose);
    if (selector.expect === undefined) return caught;
    const { length } = await this.patchesIn(caught);
    if (length === selector.expect) return caught;
    const cause = `"${selector.text}" catches ${length} ${length === 1 ? "patch" : "patches"} of ${this.solid.name}`;
    return refuseOption(`${purpose}: ${cause}, and not ${selector.expect}. meshwright inspect lists the patches.`);
  }

  async refuseEmpty({ text, term }: Selector, purpose: string): Promise<never> {
    const { name, frame } = this.solid;
    const hints = new Set<string>();
    for (const leaf of leavesOf(term)) {
      if (leaf.kind === "plane" || leaf.kind === "cylinder")
        hints.add(new PatchChooser(this.solid, await this.patches()).hint(leaf));
      else if (leaf.kind === "sphere" || leaf.kind === "box" || leaf.kind === "file") {
        hints.add(`It lies ${frame.boundsText()}.`);
      }
    }
    hints.add("meshwright inspect lists the patches.");
    return refuseOption(`${purpose}: "${text}" catches nothing of ${name}. ${[...hints].join(" ")}`);
  }

  /** The message for a name that no group has. */
  refuseName(name: string, others: readonly string[] = []): never {
    const names = [...this.named.keys(), ...others];
    const listed = names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? ", …" : "");
    const remedy =
      names.length > 0 ? `Choose from: ${listed}.` : "It has none: make one with --group, before it is used.";
    return refuseOption(`${this.solid.name} has no group "${name}". ${remedy}`);
  }

  private group(name: string): Selection {
    const { by, depths } = this.named.get(name) ?? this.refuseName(name);
    return { by: by === "patches" ? by : "both", depths };
  }

  private async patchesIn({ parents }: Catch): Promise<number[]> {
    const { of } = await this.patches();
    return [...new Set(gather(of, 1, parents))];
  }

  private async chosenPatches(term: PatchTerm, among: Selection | undefined): Promise<Selection> {
    const patches = await this.patches();
    const isRelative = among && (term.kind === "extreme" || term.kind === "nearest");
    const candidates = isRelative
      ? await this.patchesIn(await catchOf(among, this.solid, this.job))
      : [...patches.forms.keys()];
    const chosen = new Set(new PatchChooser(this.solid, patches).choose(term, candidates));
    return ofTriangles((triangle) => chosen.has(patches.of[triangle]));
  }

  /** The patches of which no vertex, and no piece, is left out. */
  private async wholePatches(selection: Selection): Promise<Selection> {
    const { frame, points, triangles } = this.solid;
    const { of } = await this.patches();
    const owners = triangles.map((_, corner) => corner / 3);
    const depths = await selection.depths(owners, gather(frame.toWorld(points), 3, triangles));
    const broken = new Set(await this.patchesIn(await catchOf(inverse(selection), this.solid, this.job)));
    for (const corner of indicesWhere(depths.length, (at) => depths[at] >= 0)) broken.add(of[owners[corner]]);
    return ofTriangles((triangle) => !broken.has(of[triangle]));
  }
}
