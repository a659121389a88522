// Runs the job that the first argument names in Node or Deno, on the file that the second names.
import { readFileSync } from "node:fs";
import { argv } from "node:process";

const { job } = await import(`./${argv[2]}`);
console.log(await job(readFileSync(argv[3])));
