/** Every meshing method, once. Help, `meshwright methods` and the choice of a method all come from this list. */
import type { Job } from "../host/gpu/job.js";
import type { CheckReport, Report } from "./model/report.js";
import { type MeshOptions, refuseOption } from "./options.js";
import type { Result } from "./run.js";
import type { Brief } from "./select/brief.js";
import { MCHEX, type Method, OVERLAY } from "./volume/methods.js";

export type Meshed = Result<CheckReport & Pick<Report, "method" | "size" | "fit">>;

interface Entry {
  readonly name: string;
  readonly summary: string;
  readonly element: NonNullable<MeshOptions["element"]>;
  /** Loads the method's code, and runs it. Without `options.method`, it may hand over to another for its element. */
  run(brief: Brief, options: MeshOptions, job: Job): Promise<Meshed>;
}

function hexEntry(method: Method): Entry {
  const { name, summary, element } = method;
  const run: Entry["run"] = async (brief, options, job) => {
    const { meshVolume } = await import("./volume/mesh-volume.js");
    return meshVolume(brief, options.method === undefined ? undefined : method, options, job);
  };
  return { name, summary, element, run };
}

export const METHODS: readonly Entry[] = [
  hexEntry(MCHEX),
  hexEntry(OVERLAY),
  {
    name: "dual-contour",
    summary: "wraps the solid in a watertight surface that keeps its sharp edges, from the signs on an octree",
    element: "tri",
    run: async (brief, options, job) => (await import("./surface/dual-contour.js")).dualContour(brief, options, job),
  },
];

export const ELEMENTS = [...new Set(METHODS.map(({ element }) => element))];

/** The method that is named, or else the first for the element. */
export function methodFor({ method, element }: MeshOptions): Entry {
  const fitting = METHODS.filter((entry) => element === undefined || entry.element === element);
  if (fitting.length === 0) refuseOption(`element "${element}" is not known. Choose from: ${ELEMENTS.join(", ")}.`);
  const found = fitting.find(({ name }) => method === undefined || name === method);
  if (found) return found;
  const other = METHODS.find(({ name }) => name === method);
  const cause = other ? `makes ${other.element} elements, and not ${element}` : "is not known";
  return refuseOption(`method "${method}" ${cause}. Choose from: ${fitting.map(({ name }) => name).join(", ")}.`);
}
