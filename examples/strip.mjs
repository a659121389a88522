// Sheet-metal parts as triangles: a strip with round holes along its middle, which may be bent once.

const quad = (a, b, c, d) => [
  [a, b, c],
  [a, c, d],
];

/**
 * The strip runs along x from 0, is centred on y = 0, and has its underside at z = 0. Each of `stretches` is one piece
 * of it: `{ length }`, `{ length, hole: radius }`, or `{ bend: radius }` for a quarter turn upwards, by its inner radius.
 */
export function strip({ width, thickness, stretches, facets = 64 }) {
  let start = 0;
  let place = (point) => point;
  const faces = [end(0, width, thickness)];
  for (const { length, hole, bend } of stretches) {
    const steps = bend ? facets / 4 : 1;
    if (bend) place = bentAt(start, bend + thickness);
    for (let step = 0; step < steps; step++) {
      const next = start + (bend ? 1 / steps : length);
      faces.push(stretch(start, next, width, thickness, hole, facets));
      start = next;
    }
  }
  faces.push(end(start, width, thickness).map((face) => face.toReversed()));
  return faces.flat().map((face) => face.map(place));
}

/** The bend takes up one unit of x. */
function bentAt(start, radius) {
  return ([x, y, z]) => {
    if (x <= start) return [x, y, z];
    const angle = (Math.min(x - start, 1) * Math.PI) / 2;
    const beyond = Math.max(x - start - 1, 0);
    return [start + (radius - z) * Math.sin(angle), y, radius - (radius - z) * Math.cos(angle) + beyond];
  };
}

function end(x, width, thickness) {
  return quad([x, -width / 2, 0], [x, -width / 2, thickness], [x, width / 2, thickness], [x, width / 2, 0]);
}

function stretch(from, to, width, thickness, hole, facets) {
  const corners = [
    [to, width / 2],
    [from, width / 2],
    [from, -width / 2],
    [to, -width / 2],
  ];
  const rim = (step) => {
    const angle = (2 * Math.PI * (step % facets)) / facets;
    return [(from + to) / 2 + hole * Math.cos(angle), hole * Math.sin(angle)];
  };
  const wall = (a, b) => quad([...a, 0], [...b, 0], [...b, thickness], [...a, thickness]);
  const walls = [...wall(corners[0], corners[1]), ...wall(corners[2], corners[3])];
  const plan = hole ? [] : quad(...corners);
  for (let step = 0; hole && step < facets; step++) {
    const quarter = Math.floor((4 * step) / facets);
    plan.push([corners[quarter], rim(step + 1), rim(step)]);
    if ((4 * step) % facets === 0) plan.push([corners[(quarter + 3) % 4], corners[quarter], rim(step)]);
    walls.push(...wall(rim(step + 1), rim(step)));
  }
  const top = plan.map((face) => face.map((point) => [...point, thickness]));
  const bottom = plan.map((face) => face.toReversed().map((point) => [...point, 0]));
  return [...top, ...bottom, ...walls];
}
