// Writes the geometry files of the examples.
import { writeFileSync } from "node:fs";
import { strip } from "./strip.mjs";

const add = (a, b, times = 1) => a.map((value, axis) => value + times * b[axis]);
const cross = ([ax, ay, az], [bx, by, bz]) => [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
const unit = (a) => a.map((value) => value / Math.hypot(...a));
const fan = (corners) => corners.slice(2).map((corner, at) => [corners[0], corners[at + 1], corner]);
const range = (length) => Array.from({ length }, (_, index) => index);
const AXES = range(3).map((axis) => range(3).map((other) => Number(other === axis)));

/** The triangles of a tube round a trefoil knot, about 65 across. */
function knot({ along = 180, around = 22, radius = 5 } = {}) {
  const curve = (t) => [Math.sin(t) + 2 * Math.sin(2 * t), Math.cos(t) - 2 * Math.cos(2 * t), -1.2 * Math.sin(3 * t)];
  function vertex(i, j) {
    const t = (2 * Math.PI * (i % along)) / along;
    const angle = (2 * Math.PI * (j % around)) / around;
    const tangent = unit(add(curve(t + 1e-6), curve(t - 1e-6), -1));
    // The curve is never vertical, so this frame closes without a twist.
    const normal = unit(cross(tangent, AXES[2]));
    const centre = add([0, 0, 0], curve(t), 10);
    return add(add(centre, normal, radius * Math.cos(angle)), cross(tangent, normal), radius * Math.sin(angle));
  }
  return range(along).flatMap((i) =>
    range(around).flatMap((j) => [
      [vertex(i, j), vertex(i, j + 1), vertex(i + 1, j + 1)],
      [vertex(i, j), vertex(i + 1, j + 1), vertex(i + 1, j)],
    ]),
  );
}

function binaryStl(title, triangles) {
  const file = Buffer.alloc(84 + 50 * triangles.length);
  file.write(title);
  file.writeUInt32LE(triangles.length, 80);
  for (const [index, [a, b, c]] of triangles.entries()) {
    const values = [...unit(cross(add(b, a, -1), add(c, a, -1))), ...a, ...b, ...c];
    for (const [at, value] of values.entries()) file.writeFloatLE(value, 84 + 50 * index + 4 * at);
  }
  return file;
}

const ARM = 16;

/** Negative inside a toy jack: three rods through a hub, with a ball on each end, all blended. */
function jack(point) {
  const parts = [Math.hypot(...point) - 5];
  for (const axis of range(3)) {
    const aside = Math.hypot(point[(axis + 1) % 3], point[(axis + 2) % 3]);
    const past = Math.abs(point[axis]) - ARM;
    parts.push(Math.hypot(aside, Math.max(past, 0)) - 2, Math.hypot(aside, past) - 4.5);
  }
  const blend = 0.8;
  return -blend * Math.log(parts.reduce((sum, distance) => sum + Math.exp(-distance / blend), 0));
}

/** Newton's method, along the gradient. */
function onSurface(field, start) {
  let point = start;
  for (let step = 0; step < 8; step++) {
    const gradient = AXES.map((axis) => (field(add(point, axis, 1e-5)) - field(add(point, axis, -1e-5))) / 2e-5);
    point = add(point, unit(gradient), -field(point) / Math.hypot(...gradient));
  }
  return point;
}

/** Surface nets: a vertex in each grid cell that the surface crosses, and a quad round each crossed edge. */
function contour(field, pitch, reach) {
  const place = (node) => node.map((index) => (index - reach) * pitch);
  const vertices = [];
  const known = new Map();
  function vertexIn(cell) {
    if (known.has(cell.join())) return known.get(cell.join());
    const corners = range(8).map((bits) => place(cell.map((index, axis) => index + ((bits >> axis) & 1))));
    const crossings = corners.flatMap((from, bits) =>
      range(3).flatMap((axis) => {
        const [here, there] = [field(from), field(corners[bits | (1 << axis)])];
        return here < 0 === there < 0 ? [] : [add(from, AXES[axis], (pitch * here) / (here - there))];
      }),
    );
    const mean = crossings.reduce((sum, point) => add(sum, point, 1 / crossings.length), [0, 0, 0]);
    known.set(cell.join(), vertices.length);
    return vertices.push(onSurface(field, mean)) - 1;
  }

  const width = 2 * reach;
  const quads = range(width ** 3).flatMap((index) => {
    const node = range(3).map((axis) => Math.floor(index / width ** axis) % width);
    const inside = field(place(node)) < 0;
    return range(3).flatMap((axis) => {
      if (inside === field(place(add(node, AXES[axis]))) < 0) return [];
      const [u, v] = [AXES[(axis + 1) % 3], AXES[(axis + 2) % 3]];
      const quad = [node, add(node, u, -1), add(add(node, u, -1), v, -1), add(node, v, -1)].map(vertexIn);
      return [inside ? quad : quad.reverse()];
    });
  });
  return { vertices, quads };
}

function jackObj() {
  const { vertices, quads } = contour(jack, 0.77, 29);
  const isBall = (quad) => quad.every((vertex) => Math.hypot(...vertices[vertex]) > ARM - 4);
  const face = (quad) => `f ${quad.map((vertex) => vertex + 1).join(" ")}`;
  return [
    "# A toy jack, from make.mjs",
    ...vertices.map((vertex) => `v ${vertex.map((value) => Number(value.toFixed(3))).join(" ")}`),
    "g balls",
    ...quads.filter(isBall).map(face),
    "g arms",
    ...quads.filter((quad) => !isBall(quad)).map(face),
    "",
  ].join("\n");
}

/** A convex outline of x and z, drawn out along y to both sides of 0. */
function prism(outline, depth) {
  const [near, far] = [-depth / 2, depth / 2].map((y) => outline.map(([x, z]) => [x, y, z]));
  const next = (at) => (at + 1) % outline.length;
  const rim = outline.flatMap((_, at) => fan([near[at], far[at], far[next(at)], near[next(at)]]));
  return [...fan(near), ...fan(far.toReversed()), ...rim];
}

/** A flanged hub with a bore, and five ribs. As in many an export, the ribs are separate bodies that overlap it. */
function hub(facets = 90) {
  const turn = ([x, y, z], angle) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
    z,
  ];
  const profile = [
    [9, 0],
    [40, 0],
    [40, 5],
    [38, 7],
    [17, 7],
    [17, 34],
    [13, 34],
    [13, 27],
    [9, 27],
  ];
  const place = (at, step) => {
    const [radius, z] = profile[at % profile.length];
    return turn([radius, 0, z], (2 * Math.PI * (step % facets)) / facets);
  };
  const body = profile.flatMap((_, at) =>
    range(facets).flatMap((step) =>
      fan([place(at, step), place(at, step + 1), place(at + 1, step + 1), place(at + 1, step)]),
    ),
  );
  const outline = [
    [15, 5],
    [34, 5],
    [34, 11],
    [20, 26],
    [15, 26],
  ];
  const rib = prism(outline, 5);
  const ribs = range(5).flatMap((at) =>
    rib.map((face) => face.map((point) => turn(point, (2 * Math.PI * at) / 5 + 0.01))),
  );
  return [...body, ...ribs];
}

writeFileSync(new URL("hub.stl", import.meta.url), binaryStl("A ribbed hub, from make.mjs", hub()));
writeFileSync(new URL("knot.stl", import.meta.url), binaryStl("A trefoil knot, from make.mjs", knot()));
writeFileSync(new URL("jack.obj", import.meta.url), jackObj());

const bracket = strip({
  width: 30,
  thickness: 5,
  stretches: [
    { length: 22, hole: 3.3 },
    { length: 22, hole: 3.3 },
    { bend: 5 },
    { length: 12 },
    { length: 30, hole: 7 },
  ],
});
writeFileSync(new URL("stress/bracket.stl", import.meta.url), binaryStl("A bracket, from make.mjs", bracket));
const gable = [
  [0, 0],
  [8, 0],
  [8, 4],
  [4, 6.5],
  [0, 4],
];
writeFileSync(new URL("flow/barn.stl", import.meta.url), binaryStl("A barn, from make.mjs", prism(gable, 14)));
