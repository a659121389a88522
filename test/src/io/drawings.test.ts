import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Task } from "../../../host/base/task.js";
import { outlineOf } from "../../../src/geometry/planar/mend.js";
import type { ReadOptions } from "../../../src/io/geometry-formats.js";
import { damaged, RUNS } from "../../support/damage.js";
import { areaOf, boundsOf, box, expectSound, mended, namesOf, pointsOf, readDrawing } from "../../support/outlines.js";
import { expectRefusal } from "../../support/reading.js";

const { PI } = Math;
const utf8 = (text: string) => new TextEncoder().encode(text);
const outline = async (text: string | Uint8Array, name: string, options: ReadOptions = {}) =>
  mended(await readDrawing(text, { name, ...options }));
const near = (values: number[], digits = 4) => values.map((value) => expect.closeTo(value, digits));

const NODES = "11 2 0 0\n0 0 0\n1 2 0\n2 4 0\n3 4 2\n4 2 2\n5 0 2\n6 .5 .5\n7 1.5 .5\n8 1 1.5 # apex\n9 3 1\n10 9 9\n";
const SEGMENTS =
  "10 1\n0 0 1 5\n1 1 2 5\n2 3 2 0\n3 3 4 0\n4 4 5 0\n5 5 0 7\n6 1 4 0\n\n7 6 7 0\n8 7 8 0\n9 8 6 0\n1\n0 1 1\n";
const POLY = `# two rooms\n${NODES}${SEGMENTS}2\n0 .1 .1 12 0.5\n1 3.5 1 -3 0.5\n`;

describe(".poly", () => {
  test("has holes, regions, markers and lone vertices", async () => {
    const found = await outline(POLY, "a.poly");
    expect([areaOf(found, 12), areaOf(found, -3)]).toEqual([3.5, 4]);
    expect(namesOf(found)).toEqual(["", "group5", "group7"]);
    expect([...found.nodes.slice(-2)]).toEqual([3, 1]);
  });

  test.each([
    ["", [0, 7.5, 0]],
    ["1\n0 3.5 1 2 -1\n", [3.5, 0, 4]],
    ["2\n0 3.5 1 0.25\n1 .1 .1 7\n", [0, 4, 3.5]],
  ])("with the regions %j, has these areas in regions 0, 1 and 2", async (regions, areas) => {
    const found = await outline(NODES + SEGMENTS + regions, "a.poly");
    expect([0, 1, 2].map((region) => areaOf(found, region))).toEqual(areas);
  });

  test("takes its vertices from the .node file beside it, and is scaled with its holes", async () => {
    const resolve = (path: string) => utf8(path === "a.1.node" ? NODES : "");
    expect((await outline(`0 2 0 0\n${SEGMENTS}`, "a.1.poly", { resolve, scale: 10 })).area).toBe(750);
    await expectRefusal(outline(`0 2 0 0\n${SEGMENTS}`, "a.poly"), /vertices are in "a.node"/);
  });

  test.each([
    ["3 2 0 0\n1 0 0\n2 1 0\n3 1 1\n1 0\n1 1 4\n0\n", /line 6: .*vertex 4/],
    ["3 2 0 0\n1 0 0\n2 1 0\n", /cut off/],
    ["4 3 0 0\n", /TetGen/],
    ["3 2 0 0\n1 0 0\n2 1 0\n3 1 1\n0 0\n0\n", /no segments/],
  ])("%j is refused", (text, message) => expectRefusal(outline(text, "a.poly"), message));
});

const feature = (name: string, type: string, coordinates: unknown) => ({
  type: "Feature",
  properties: { NAME: name },
  geometry: { type, coordinates },
});
const GEOJSON = JSON.stringify(
  {
    type: "FeatureCollection",
    features: [
      feature("bay", "Polygon", [box(0, 0, 4, 4).reverse(), box(1, 1, 2, 2)]),
      feature("marsh", "MultiPolygon", [[box(4, 0, 6, 2)], [[...box(8, 0, 9, 1), [8, 0, 5]]]]),
      feature("reef", "Polygon", [box(2.5, 2.5, 3.5, 3.5)]),
      feature("open", "LineString", [
        [0, 1],
        [0, 3],
      ]),
      feature("gauge", "Point", [5, 1]),
      { type: "Feature", properties: null, geometry: null },
    ],
  },
  undefined,
  1,
);

describe("GeoJSON", () => {
  test("has a region for each name, whichever way the rings run", async () => {
    const found = await outline(GEOJSON, "a.geojson");
    expect(found.regionNames).toEqual({ 1: "bay", 2: "marsh", 3: "reef" });
    expect([1, 2, 3].map((region) => areaOf(found, region))).toEqual([14, 5, 1]);
    expect([namesOf(found), [...found.nodes.slice(-2)], found.warnings]).toEqual([["", "open"], [5, 1], []]);
  });

  const ringOf = (...xy: number[]) => xy.flatMap((x, at) => (at % 2 ? [] : [[x, xy[at + 1]]]));
  const cap = (latitude: number) => ringOf(0, latitude, 120, latitude, 180, latitude, -180, latitude, -120, latitude);
  test.each([
    ["an island", [ringOf(170, 0, 179, 0, -179, 0, -175, 0, -175, 2, -180, 2, 180, 2, 170, 2)], 30, 1],
    [
      "a lake beyond it",
      [ringOf(170, 0, 179, 0, -179, 0, -175, 0, -175, 2, -179, 2, 179, 2, 170, 2), box(-178, 0.5, -177, 1.5)],
      29,
      1,
    ],
    ["a polar cap", [cap(-70)], 360 * 20, 1],
    ["a belt round a pole", [cap(-89), cap(-70)], 360 * 19, 1],
    ["the whole map", [box(-180, -90, 180, 90)], 360 * 180, 0],
  ])("crosses the antimeridian with %s", async (_, coordinates, area, warnings) => {
    const found = await outline(JSON.stringify({ type: "Polygon", coordinates }), "a.geojson");
    expect([found.area, found.warnings.length]).toEqual([area, warnings]);
  });

  test("mends an islet that rounding has twisted", async () => {
    const coordinates = [[box(0, 0, 10, 10)], [ringOf(11, 0, 11.01, 0.01, 11.01, 0, 11, 0.012)]];
    const found = await outline(JSON.stringify({ type: "MultiPolygon", coordinates }), "a.geojson");
    expect(found.area).toBeCloseTo(100, 3);
  });

  test("without polygons, its lines are the outline", async () => {
    const lines = {
      type: "MultiLineString",
      coordinates: [
        box(0, 0, 2, 3),
        [
          [0, 0],
          [0, 3],
        ],
      ],
    };
    expect((await outline(JSON.stringify({ type: "GeometryCollection", geometries: [lines] }), "a.json")).area).toBe(6);
  });

  test("names the place of a fault", () =>
    expectRefusal(
      outline('{"type":"Polygon","coordinates":[[[0,0],[1,"x"]]]}', "a.geojson"),
      /coordinates\[0\]\[1\] should be/,
    ));
});

/** From "LINE 10=0 20=0 …". */
const records = (...list: string[]) => list.map((record) => `0\n${record.replaceAll(/[ =]/g, "\n")}\n`).join("");
const dxf = (entities: string[], before: string[] = []) =>
  records(...before, "SECTION 2=ENTITIES", ...entities, "ENDSEC", "EOF");
const PLATE = "LWPOLYLINE 8=rim 70=1 10=-20 20=-20 10=20 20=-20 10=20 20=20 10=-20 20=20";
const BLOCKS = [
  "SECTION 2=HEADER 9=$INSUNITS 70=4",
  "ENDSEC",
  "SECTION 2=TABLES",
  "LAYER 2=off 62=-7",
  "LAYER 2=axes 6=CENTER2",
  "ENDSEC",
  "SECTION 2=BLOCKS",
  "BLOCK 2=wedge 10=1 20=1",
  "LWPOLYLINE 8=0 70=1 10=1 20=1 10=3 20=1 10=1 20=2",
  "ENDBLK",
  "BLOCK 2=SW_CENTERMARKSYMBOL_0 10=0 20=0",
  "LWPOLYLINE 70=1 10=10 20=10 10=12 20=10 10=12 20=12 10=10 20=12",
  "ENDBLK",
  "BLOCK 2=pair 10=0 20=0",
  "INSERT 2=WEDGE 10=0 20=0 70=2 44=3",
  "ENDBLK",
  "ENDSEC",
];
const DXF = dxf(
  [
    PLATE,
    "INSERT 8=slots 2=pair 10=5 20=5 41=-1 42=2 50=90",
    "CIRCLE 8=off 10=-9 20=0 40=1",
    "CIRCLE 8=Defpoints 10=-9 20=3 40=1",
    "CIRCLE 67=1 10=-9 20=6 40=1",
    "TEXT 10=0 20=0 1=A",
    "INSERT 2=SW_CENTERMARKSYMBOL_0 10=0 20=0",
    "ARC 10=-9 20=-9 40=2 50=0 51=180",
    "SPLINE 71=2 40=0 40=0 40=0 40=1 40=1 40=1 10=-11 20=-9 10=-9 20=-12 10=-7 20=-9",
  ],
  BLOCKS,
);

describe("DXF", () => {
  test("has nested, arrayed and mirrored blocks, layers and a unit, and skips what is not drawn", async () => {
    const geometry = await readDrawing(DXF, { name: "a.dxf" });
    const found = await mended(geometry);
    expect(found.area).toBeCloseTo(1600 - 4 - 2 * PI - 4, 3);
    expect([geometry.unit, namesOf(found), found.warnings]).toEqual(["millimeter", ["", "rim", "slots"], []]);
    expect(boundsOf({ ...found, strands: found.strands.filter(({ name }) => name === "slots") })).toEqual([3, 0, 5, 5]);
  });

  test.each([
    [
      "bulges",
      ["LWPOLYLINE 70=1 10=0 20=0 10=2 20=0 42=1 10=2 20=2 42=-0.2 10=0 20=2"],
      4 + PI / 2 - 3.38 * (4 * Math.atan(0.2) - Math.sin(4 * Math.atan(0.2))),
      [0, 0, 3, 2],
    ],
    [
      "an old polyline",
      ["POLYLINE 70=1", "VERTEX 10=0 20=0 42=1", "VERTEX 10=2 20=0", "SEQEND"],
      PI / 2,
      [0, -1, 2, 0],
    ],
    [
      "an arc seen from below",
      ["ARC 10=3 20=0 40=1 50=270 51=90 230=-1", "LINE 10=-3 20=-1 11=-3 21=1 230=-1"],
      PI / 2,
      [-4, -1, -3, 1],
    ],
    ["an ellipse", ["ELLIPSE 10=1 20=0 11=0 21=2 40=0.5 41=0 42=6.283185307179586"], 2 * PI, [0, -2, 2, 2]],
    [
      "half of one, from below",
      ["ELLIPSE 10=0 20=0 11=2 21=0 40=0.5 41=0 42=3.14159265359 230=-1", "LINE 10=-2 20=0 11=2 21=0"],
      PI,
      [-2, -1, 2, 0],
    ],
    [
      "a periodic spline",
      [
        "SPLINE 70=3 71=2 40=0 40=1 40=2 40=3 40=4 40=5 40=6 40=7 40=8 10=0 20=0 10=2 20=0 10=2 20=2 10=0 20=2 10=0 20=0 10=2 20=0",
      ],
      10 / 3,
      [0, 0, 2, 2],
    ],
    [
      "a spline by fit points",
      ["SPLINE 71=3 11=0 21=0 11=1 21=1 11=2 21=0", "LINE 10=0 20=0 11=2 21=0"],
      1.25,
      [0, 0, 2, 1],
    ],
  ])("reads %s", async (_, entities, area, bounds) => {
    const found = await outline(dxf(entities), "a.dxf");
    expect([found.area, ...boundsOf(found)]).toEqual(near([area, ...bounds]));
  });

  test("reads the binary form", async () => {
    const pair = (code: number, value: string | number) =>
      Buffer.concat([
        Buffer.of(code, 0),
        typeof value === "string" ? Buffer.from(`${value}\0`) : Buffer.from(Float64Array.of(value).buffer),
      ]);
    const pairs = [
      pair(0, "SECTION"),
      pair(2, "ENTITIES"),
      pair(0, "CIRCLE"),
      pair(10, 1),
      pair(20, 2),
      pair(40, 3),
      pair(0, "ENDSEC"),
    ];
    const found = await outline(Buffer.concat([Buffer.from("AutoCAD Binary DXF\r\n\x1a\0"), ...pairs]), "a");
    expect(boundsOf(found)).toEqual(near([-2, -1, 4, 5]));
  });

  test("warns of axes and of shapes that it leaves out", async () => {
    const found = await outline(
      dxf([PLATE, "LINE 8=axes 10=-30 20=0 11=30 21=0", "REGION", "CIRCLE 10=0 20=0 40=1 210=1 230=0"], BLOCKS),
      "a.dxf",
    );
    expect(found.warnings.join()).toMatch(/CENTER2.*REGION.*CIRCLE \(not parallel/);
    expect(found.strands).toHaveLength(1);
  });

  test.each([
    [DXF.slice(0, -60), /cut off/, "bad-input"],
    [dxf(["CIRCLE 10=0 20=0"]), /line 6: this CIRCLE lacks group 40/, "bad-input"],
    [dxf(["CIRCLE 10=0,5 20=0 40=1"]), /line 8: .*decimals with a point/, "bad-input"],
    [
      dxf(["INSERT 2=a"], ["SECTION 2=BLOCKS", "BLOCK 2=a", "INSERT 2=a", "ENDBLK", "ENDSEC"]),
      /"a" holds itself/,
      "bad-input",
    ],
    [dxf(["INSERT 2=pair 70=30000 71=30000"], BLOCKS), /million pieces/, "limit"],
    ["AC1027\0\0", /DWG/, "unsupported"],
  ] as const)("refuses file %#", (text, message, code) => expectRefusal(outline(text, "a.dxf"), message, code));
});

const svg = (body: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 100 100">\n${body}</svg>`;
const SVG = svg(`<style>.gone { display: none }</style>
<defs><circle id="bore" r="2"/></defs>
<g id="layer1" inkscape:label="rim"><path id="path7" fill="none" d="M 0 0 h 40 a 10 10 0 0 1 0 20 C 30 20 10 20 0 20 Z"/></g>
<use href="#bore" x="10" y="10" id="left"/>
<use xlink:href="#bore" transform="translate(30, 10) scale(2 1)"/>
<rect class="gone" width="90" height="90"/>
<g visibility="hidden"><rect x="1" y="1" width="2" height="2"/></g>
<rect width="100%" height="100%" fill="white"/><path d="M0 0h100v100H0z" fill="none"/><text>A</text>`);

describe("SVG", () => {
  test.each([
    ["drops the nick by which a rounded path closes", "M0 0h16v16h-16l.002-16.002z", 4],
    ["drops a run of nicks", "M0 0h8l.001.001-.002 0L16 0v16h-16z", 5],
    ["keeps the end of a thin strip", "M0 0h16v.002h-16z", 4],
  ])("%s", async (_, data, spans) => {
    const { strands } = await outline(`<svg><path d="${data}"/></svg>`, "a.svg");
    expect(strands.map(({ curve }) => curve.joints.length - 1)).toEqual([spans]);
  });

  test("filled shapes that overlap leave no edges inside, unless they have names", async () => {
    const shapes = (id: string) => `<svg><path d="M0 0h2v2h-2z"/><path id="${id}" d="M1 1h2v2h-2z"/></svg>`;
    const inner = async (id: string) =>
      (await outline(shapes(id), "a.svg")).strands.filter(({ left, right }) => left === right).length;
    expect([await inner("path7"), await inner("weld")]).toEqual([0, 1]);
  });

  test("has uses, names and holes, in user units with y negated, and skips what is hidden", async () => {
    const found = await outline(SVG, "a.svg");
    expect([found.area, ...boundsOf(found)]).toEqual(near([800 + 50 * PI - 12 * PI, 0, -20, 50, 0], 2));
    expect(namesOf(found)).toEqual(["bore", "left", "rim"]);
  });

  test.each([
    ['<path d="m1 1 2 0 0 2-2 0z"/>', 4, [1, -3, 3, -1]],
    ['<path d="M0 0Q1 2 2 0T4 0V3H0"/>', 12, [0, -3, 4, 1]],
    ['<path d="M0 0c0 4 1 4 1 0s1-4 1 0v5H0z"/>', 10, [0, -5, 2, 3]],
    ['<path d="M0 0a1 1 0 102 0z"/>', PI / 2, [0, -1, 2, 0]],
    ['<path d="M1 0A1 1 0 1 0 0 1L0 0z"/>', 0.75 * PI, [-1, -1, 1, 1]],
    ['<path d="M0 0A.2 .1 90 0 1 0 4z"/>', PI, [0, -4, 1, 0]],
    ['<rect x="1" width="4" height="1in" rx="1"/>', 380 + PI, [1, -96, 5, 0]],
    ['<ellipse rx="2" ry="1" transform="rotate(90 2 0)"/>', 2 * PI, [1, 0, 3, 4]],
    ['<polygon points="0,0 1,0 1,1 0,1" transform="matrix(2 0 0 1 0 0) skewX(45)"/>', 2, [0, -1, 4, 0]],
    ['<polyline points="0 0 2 0 2 2" stroke="red"/><line x1="2" y1="2"/>', 2, [0, -2, 2, 0]],
    [
      '<symbol id="s" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol><use href="#s" width="4" height="2"/>',
      4,
      [1, -2, 3, 0],
    ],
    ['<path d="M0 0h4v4h-4zM1 1h2v2h-2z"/>', 16, [0, -4, 4, 0]],
    ['<path d="M0 0h4v4h-4zM1 1v2h2v-2z"/>', 12, [0, -4, 4, 0]],
    ['<path style="fill-rule:evenodd" d="M0 0h2v2h-2zM1 1h2v2h-2z"/>', 6, [0, -3, 3, 0]],
    ['<path fill="none" d="M0 0h4v4h-4zM1 1h2v2h-2z"/>', 12, [0, -4, 4, 0]],
  ])("reads %s", async (body, area, bounds) => {
    const found = await outline(svg(body), "a.svg");
    expect([found.area, ...boundsOf(found)]).toEqual(near([area, ...bounds], 3));
  });

  test("keeps a circle exact", async () => {
    const { strands } = await outline(svg('<circle cx="3" cy="1" r="2"/>'), "a.svg");
    for (const [x, y] of pointsOf(strands[0], 7)) expect(Math.hypot(x - 3, y + 1)).toBeCloseTo(2, 14);
  });

  test.each([
    ['<path d="M0 0 L1 x"/>', /line 2: in d of <path>, expected a number at character 9/],
    ['<rect width="1" height="1" transform="spin(3)"/>', /"spin\(3\)" is no transform/],
    ['<g id="a"><use href="#a"/></g>', /draws itself/],
    ["<g>", /not well-formed/],
    ["<text>A</text>", /no curves/],
  ])("refuses %s", (body, message) => expectRefusal(outline(svg(body), "a.svg"), message));
});

describe.each(Object.entries({ "a.poly": POLY, "a.geojson": GEOJSON, "a.dxf": DXF, "a.svg": SVG }))(
  "%s",
  (name, text) => {
    test("is known by its contents, also as Windows saves it, and survives cloning", async () => {
      const { area } = await outline(text, name);
      const saved = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
      expect((await mended(structuredClone(await readDrawing(saved, {})))).area).toBe(area);
    });

    test("when damaged, gives a sound outline or an error that names the file", async () => {
      const property = fc.asyncProperty(fc.noBias(damaged(utf8(text))), async (bytes) => {
        const result = await readDrawing(bytes, { name })
          .then((geometry) => outlineOf(geometry, new Task()))
          .catch((error: Error) => error);
        if (!(result instanceof Error)) expectSound(result);
        else expect(result).toMatchObject({ name: "MeshwrightError", message: expect.stringContaining(name) });
      });
      await fc.assert(property, { seed: 5, numRuns: RUNS });
    });
  },
);
