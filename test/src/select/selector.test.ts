import fc from "fast-check";
import { expect, test } from "vitest";
import { parseSelector } from "../../../src/select/selector.js";

const group = (name) => ({ kind: "group", name });

test.each([
  ["plane:y = -2.5", { kind: "plane", normal: [0, 1, 0], offset: -2.5 }],
  ["plane:0, 3, 4, 10", { kind: "plane", normal: [0, 0.6, 0.8], offset: 2 }],
  ["normal:-z,30", { kind: "normal", direction: [0, 0, -1], degrees: 30 }],
  ["cylinder:50", { kind: "cylinder", radius: 50, tolerance: 1 }],
  ["group:left side", group("left side")],
  ["group:android", group("android")],
  ['group:"this and ""that"""', group('this and "that"')],
  ["file:part (1).stl", { kind: "file", path: "part (1).stl" }],
  [
    "group:a or group:b and not group:c",
    { kind: "or", terms: [group("a"), { kind: "and", terms: [group("b"), { kind: "not", term: group("c") }] }] },
  ],
  ["not(group:a or group:b)", { kind: "not", term: { kind: "or", terms: [group("a"), group("b")] } }],
])("%s", (text, term) => {
  expect(parseSelector(text).term).toEqual(term);
});

test("the count and the reach follow the terms", () => {
  expect(parseSelector("group:a b within 0.5 expect 3")).toMatchObject({ term: group("a b"), within: 0.5, expect: 3 });
});

test.each([
  ["", /a term is missing/],
  ["min:x and", /a term is missing/],
  ["cone:1", /"cone:1" is not a selector.*cylinder:/],
  ["constructor:1", /not a selector/],
  ["min:x max:y", /not a number/],
  ["all all", /left over/],
  ["(min:x", /bracket is not closed/],
  ["normal:0,0,0", /cannot be 0,0,0/],
  ["cylinder:5mm", /"5mm" is not a number/],
  ["sphere:0,0,0,-1", /positive/],
  ["all expect 1.5", /out of range/],
  ["not ".repeat(1e5), /nests more than 256/],
])("%.20s is refused", (text, message) => {
  expect(() => parseSelector(text)).toThrow(message);
});

test("any string of the language's words parses or is refused as an option", () => {
  const words = fc.constantFrom(
    ...'not and or whole all ( ) " expect within 2 , - x = min: plane: group: box: 1e999'.split(" "),
    " ",
  );
  const check = (parts) => {
    try {
      expect(parseSelector(parts.join("")).term.kind).toBeTypeOf("string");
    } catch (error) {
      expect(error.code).toBe("bad-option");
    }
  };
  fc.assert(fc.property(fc.array(words), check), { seed: 5, numRuns: 2000 });
});
