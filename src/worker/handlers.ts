import type { TaskOptions } from "../../host/base/task.js";
import type { Geometry } from "../geometry/geometry.js";
import { mesh } from "../mesh.js";
import type { MeshOptions } from "../options.js";

/** What the worker of `meshInWorker` does. */
export const HANDLERS = {
  mesh: ({ geometry, options }: { geometry: Geometry; options: MeshOptions }, task: TaskOptions) =>
    mesh(geometry, { ...options, ...task }),
};
