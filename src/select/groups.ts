/** Gives the faces of a finished mesh their names. */
import { bucketsOf, gather } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import { membersOf } from "../../host/base/groups.js";
import type { Task } from "../../host/base/task.js";
import type { Group } from "../model/mesh.js";
import type { Boundary, Brief } from "./brief.js";

/** The faces of a mesh that lie on the geometry. */
export interface Faces {
  /** In the solid's frame. */
  readonly centres: Float64Array;
  /** The triangle of the solid that each stands for. */
  triangles(): Uint32Array;
  /** The triples of a group of some of them. */
  sidesOf(faces: Uint32Array): Uint32Array;
}

export async function groupsOn(all: Faces, { solid, boundaries }: Brief): Promise<Group[]> {
  if (boundaries.length === 0) return [];
  const { centres, sidesOf } = all;
  const isPlain = solid.patchNames.length === 1 && boundaries.every(({ selection }) => !selection);
  const triangles = isPlain ? new Uint32Array(centres.length / 3) : all.triangles();
  const byPatch = bucketsOf(gather(solid.patches, 1, triangles), solid.patchNames.length);
  const isNamed = new Uint8Array(triangles.length);
  const found: Uint32Array[] = [];
  for (const { patches, selection, origin } of boundaries) {
    let faces = Uint32Array.from(patches.flatMap((patch) => [...membersOf(byPatch, patch)])).sort();
    if (selection) {
      const depths = await selection.depths(
        gather(triangles, 1, faces),
        solid.frame.toWorld(gather(centres, 3, faces)),
      );
      faces = faces.filter((_, at) => depths[at] < 0);
    }
    if (origin !== "automatic") for (const face of faces) isNamed[face] = 1;
    found.push(faces);
  }
  return boundaries.flatMap(({ name, type, origin }, at) => {
    const faces = origin === "automatic" ? found[at].filter((face) => !isNamed[face]) : found[at];
    return faces.length > 0 ? [{ name, sides: sidesOf(faces), ...(type && { type }) }] : [];
  });
}

/** A group that is smaller than the elements may end up with no face. */
export function checkGroups(groups: readonly Group[], boundaries: readonly Boundary[], task: Task): void {
  const kept = new Set(groups.map(({ name }) => name));
  const lost = (origin: Boundary["origin"]) =>
    boundaries.filter((each) => each.origin === origin && !kept.has(each.name)).map(({ name }) => name);
  const cause = (names: readonly string[]) => {
    const more = names.length > 1 ? `, or ${names.length - 1} more` : "";
    return `no face of the mesh is in group "${names[0]}"${more}: it is smaller than the elements`;
  };
  const remedy = (name: string) => `--refine group:${name}=SIZE`;
  const [own, given] = [lost("user"), lost("given")];
  if (own.length > 0) throw new MeshwrightError("unmeshable", `${cause(own)}. Widen it, or add ${remedy(own[0])}.`);
  if (given.length > 0) task.warn(`${cause(given)}, so try ${remedy(given[0])}`);
}
