import { expect, test } from "vitest";
import { workspace } from "../../support/command.js";
import { sphere } from "../../support/shapes.js";
import { stlBinary } from "../../support/surface-files.js";

const BALL = stlBinary(sphere());
const FILES = {
  "ball.stl": BALL,
  "blank.stl": "",
  "half.stl": BALL.subarray(0, BALL.length / 2),
  "letter.txt": "Dear colleague,\n",
  "vertex.obj": "v 0 0 0\nv 1 0 nan\nv 0 1 0\nf 1 2 3\n",
  "index.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 77\n",
  "out.vtu": "earlier result",
};

test.each([
  ["mesh blank.stl -o out.vtu", 1, /blank.stl.*empty/],
  ["mesh half.stl -o out.vtu", 1, /half.stl.*cut off/],
  ["mesh letter.txt -o out.vtu", 1, /letter.txt.*not a geometry format/],
  ["mesh vertex.obj -o out.vtu", 1, /line 2.*"nan"/],
  ["mesh index.obj -o out.vtu", 1, /line 4.*77/],
  ["mesh absent.stl -o out.vtu", 1, /absent.stl.*no such file/],
  ["mesh . -o out.vtu", 1, /is a folder/],
  ["mesh ball.stl -o out.vtu --size 0.0001", 1, /limit/],
  ["mesh ball.stl -o out.vtu --refine file:absent.stl=0.1", 1, /absent.stl.*no such file/],
  // The input is faulty too, which shows that the outputs are tried first.
  ["mesh blank.stl -o out.vtu -o nowhere/out.vtu", 1, /nowhere\/out.vtu: cannot be written/],
  ["mesh blank.stl -o ball.stl/out.vtu", 1, /cannot be written.*not a folder/],
  ["mesh blank.stl -o . --format vtu", 1, /cannot be written.*is a folder/],
  ["mesh blank.stl -o out.doc", 2, /out.doc.*vtu/i],
  ["mesh blank.stl -o out.vtu --format doc", 2, /doc.*vtu/],
  ["mesh ball.stl -o ./ball.stl --format vtu", 2, /would replace the input/],
  ["mesh ball.stl -o out.vtu --size 0", 2, /size/],
  ["mesh ball.stl -o out.vtu --size -1", 2, /size/],
  ["mesh ball.stl -o out.vtu --size 50 --uniform", expect.toBeOneOf([1, 2]), /size/],
  ["mesh ball.stl -o out.vtu --size 0,5", 2, /--size.*not a number/],
  ["mesh ball.stl -o out.vtu --size 2mm", 2, /--size.*no unit/],
  ["mesh ball.stl -o out.vtu --scale 0", 2, /scale/],
  ["mesh ball.stl -o out.vtu --size-expr process.exit(0)", 2, /process/],
  ["mesh ball.stl -o out.vtu --refine sphere:0,0,1=0.1", 2, /X,Y,Z,R takes 4/],
  ["mesh ball.stl -o out.vtu --refine sphere:0,0,0,1", 2, /needs a size/],
  ["mesh ball.stl -o out.vtu --refine cone:0,0,0,1=0.1", 2, /not a selector/],
  ["mesh ball.stl -o out.vtu --backend cuda", 2, /auto, gpu, cpu/],
  ["mesh ball.stl -o out.vtu --sise 1", 2, /Did you mean.*--size/],
  ["mesh ball.stl", 2, /--output/],
  ["check out.vtu", 1, /out.vtu/],
  ["", 2, /Usage/],
])("meshwright %s fails clearly, and touches no file", async (args, expected, message) => {
  const { run, read, list } = workspace(FILES);
  const { status, stdout, stderr } = await run(args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at |fault in meshwright/m);
  expect({ status, stdout }).toEqual({ status: expected, stdout: "" });
  expect(read("out.vtu").toString()).toBe("earlier result");
  expect(list()).toEqual(Object.keys(FILES).sort());
});
