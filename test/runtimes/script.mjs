// Runs the job in Node or Deno, on the file that the first argument names.
import { readFileSync } from "node:fs";
import { argv } from "node:process";
import { job } from "./job.mjs";

console.log(await job(readFileSync(argv[2])));
