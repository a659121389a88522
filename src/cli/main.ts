#!/usr/bin/env node
import { needsSupervisor, supervise } from "./supervisor.js";

if (needsSupervisor()) await supervise();
else await (await import("./program.js")).runProgram();
