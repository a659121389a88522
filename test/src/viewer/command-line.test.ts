import { expect, test } from "vitest";
import { MESH_FORMATS } from "../../../src/io/mesh-formats.js";
import { commandLine } from "../../../src/viewer/command-line.js";
import { FIRST_SETTINGS, optionsOf } from "../../../src/viewer/settings.js";

function commandFor(input: string, changes: object, format: string): string {
  const options = optionsOf({ ...FIRST_SETTINGS, ...changes }, []);
  return commandLine(
    input,
    options,
    MESH_FORMATS.find(({ name }) => name === format),
  );
}

test.each([
  ["part.stl", {}, "vtu", "meshwright mesh part.stl -o part.vtu"],
  ["part.STL", { element: "tri" }, "stl", "meshwright mesh part.STL --element tri -o part-mesh.stl"],
  ["-a.obj", { uniform: true, order: 2 }, "inp", "meshwright mesh ./-a.obj --uniform --order 2 -o ./-a.inp"],
  ["$(a).obj", { sizing: "count", count: "1,000" }, "vtu", "meshwright mesh '$(a).obj' --count 1000 -o '$(a).vtu'"],
])("%s with %o, as %s", (input, changes, format, expected) => {
  expect(commandFor(input, changes, format)).toBe(expected);
});

test.each(["", "0", "-1", "2 mm", "Infinity"])("a size of %j gives no options", (size) => {
  expect(optionsOf({ ...FIRST_SETTINGS, sizing: "size", size }, [])).toBeUndefined();
});
