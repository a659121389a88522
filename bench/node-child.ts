// Makes one measurement in a process of its own, so that it starts cold and its peak memory is known.
import { readFileSync } from "node:fs";
import { measure } from "./measure.js";

const [path, request] = process.argv.slice(2);
const result = await measure(readFileSync(path), JSON.parse(request));
console.log(JSON.stringify({ ...result, peakBytes: 1024 * process.resourceUsage().maxRSS }));
