import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";

/** Added to each squared length. A collapsed corner then scores 0: three reciprocal lengths still multiply in f32. */
export const LEAST_SQUARE = 1e-24;

/** What a kernel needs to know of an element type. */
export interface CornerTable {
  /** A vertex, then the ends of its edges. A surface element has two, and the normal in its last slot. */
  readonly corners: readonly (readonly number[])[];
  readonly ideal: number;
}

/**
 * The points and cells of a patch (host/kernels/patch.ts) at bindings 1 to 3, and the quality of a corner.
 * Without `kinds`, every cell is a hex and there is no binding 3. Its twin is host/kernels/corners.ts.
 */
export const cornerLibrary = (kinds: readonly CornerTable[] | undefined): string => wgsl`
@group(0) @binding(1) var<storage, read_write> points: array<vec4f>;
@group(0) @binding(2) var<storage, read> cells: array<u32>;

fn cellPoint(cell: u32, vertex: u32) -> vec3f {
  return points[cells[8u * cell + vertex]].xyz;
}

// Each edge's squared length, padded with a share of their mean.
fn paddedLengths(legs: mat3x3f, padding: f32) -> vec3f {
  let squares = vec3f(dot(legs[0], legs[0]), dot(legs[1], legs[1]), dot(legs[2], legs[2]));
  return squares + (padding * (squares.x + squares.y + squares.z) / 3.0 + ${LEAST_SQUARE});
}

// What turns the determinant of the legs into a quality.
fn normaliser(lengths: vec3f, padding: f32) -> f32 {
  let each = inverseSqrt(lengths / (1.0 + padding));
  return each.x * each.y * each.z;
}

fn cornerQuality(legs: mat3x3f, padding: f32) -> f32 {
  return dot(legs[0], cross(legs[1], legs[2])) * normaliser(paddedLengths(legs, padding), padding);
}

#if ${kinds !== undefined}
struct Traits { kind: f32, padding: f32 }
@group(0) @binding(3) var<storage, read> traits: array<Traits>;
const CORNER_COUNT = array(${kinds?.map(({ corners }) => `${corners.length}u`)});
const IDEAL = array<f32, ${kinds?.length}>(${kinds?.map(({ ideal }) => ideal)});
const CORNERS = array(${kinds?.flatMap(packedCorners)});
const NORMAL = 8u;

fn cornerVertices(kind: u32, corner: u32) -> vec4u {
  return (vec4u(CORNERS[8u * kind + corner]) >> vec4u(0u, 4u, 8u, 12u)) & vec4u(15u);
}

fn cornerLegs(cell: u32, vertices: vec4u) -> mat3x3f {
  let origin = cellPoint(cell, vertices.x);
  let a = cellPoint(cell, vertices.y) - origin;
  let b = cellPoint(cell, vertices.z) - origin;
  let last = cellPoint(cell, min(vertices.w, 7u));
  return mat3x3f(a, b, select(last - origin, last * sqrt((dot(a, a) + dot(b, b)) / 2.0), vertices.w == NORMAL));
}
#endif
`;

/** Eight words a kind, four bits a vertex. */
function packedCorners({ corners }: CornerTable): string[] {
  return Array.from({ length: 8 }, (_, corner) => {
    const [origin, a, b, c = 8] = corners[corner] ?? corners[0];
    return `${origin | (a << 4) | (b << 8) | (c << 12)}u`;
  });
}
