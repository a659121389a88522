import { userDistanceShader } from "../../shaders/user-distance.js";
import { MeshwrightError } from "../base/errors.js";
import type { Job } from "../gpu/job.js";

const CHUNK = 1 << 17;

/** The value of a user's WGSL `signedDistance` at each point. It has no twin: the source is not ours. */
export async function evaluateWgsl(source: string, points: Float64Array, job: Job): Promise<Float64Array> {
  const values = new Float64Array(points.length / 3);
  await job.seekDevice();
  return job.compute(
    { kernel: "user-distance", items: values.length },
    async (gpu, batch) => {
      const code = userDistanceShader(source);
      const pipeline = await gpu.pipeline(code).catch(async (cause) => {
        const { messages } = await gpu.module(code).getCompilationInfo();
        const error = messages.find(({ type }) => type === "error");
        const detail = error ? `line ${error.lineNum}: ${error.message}` : cause.message;
        const remedy = "It must define fn signedDistance(p: vec3f) -> f32.";
        throw new MeshwrightError("bad-input", `the WGSL distance does not compile (${detail}). ${remedy}`, { cause });
      });
      for (let from = 0; from < values.length; from += CHUNK) {
        const count = Math.min(CHUNK, values.length - from);
        const queries = batch.storage(points.subarray(3 * from, 3 * (from + count)));
        const output = batch.storage(4 * count);
        batch.submit([batch.bind(pipeline, [batch.uniform([count]), queries, output], count)]);
        values.set(new Float32Array(await batch.read(output, count)), from);
        await job.pause();
      }
      return values;
    },
    async () => {
      throw new MeshwrightError("device", "a WGSL distance needs a WebGPU adapter. On the CPU, give it as a function.");
    },
  );
}
