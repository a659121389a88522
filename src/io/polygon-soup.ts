import { extended } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import type { Task } from "../../host/base/task.js";
import type { SurfaceGeometry } from "../geometry/geometry.js";
import { fromTriangles } from "../geometry/triangles.js";
import { clipEars } from "./ear-clipping.js";
import { VertexTable } from "./vertex-table.js";

/** Readers hand the thread back after this many lines, rows or faces. */
export const ITEMS_PER_PAUSE = 16_384;

const FIRST_CAPACITY = 1024;

/**
 * The vertices and faces of a surface file, as its reader meets them. Arrays grow with what is read, and never by what
 * a header claims. A face may use a vertex that comes later; the reader checks that it does come.
 */
export class PolygonSoup {
  vertexCount = 0;
  faceCount = 0;
  /** The unit of length, where the file states one. */
  unit: string | undefined;
  private cornerCount = 0;
  private points: Float64Array = new Float64Array(3 * FIRST_CAPACITY);
  private corners: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  /** Face f has the corners from `starts[f]` up to `starts[f + 1]`. */
  private starts: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  private patches: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  private readonly table = new VertexTable();
  private readonly patchByName = new Map<string, number>();
  private patchName = "";
  /** The index of `patchName`; -1 until a face is put in it, so that no patch is empty. */
  private patch = -1;

  /** Makes room for a number of triangles that the file's length has proven, which spares the copies of growing. */
  reserve(triangles: number): void {
    this.corners = extended(this.corners, this.corners.length + 3 * triangles);
    this.starts = extended(this.starts, this.starts.length + triangles);
    this.patches = extended(this.patches, this.starts.length);
  }

  addVertex(x: number, y: number, z: number): void {
    const at = 3 * this.vertexCount++;
    if (at === this.points.length) this.points = extended(this.points, 2 * at);
    this.points[at] = x;
    this.points[at + 1] = y;
    this.points[at + 2] = z;
  }

  /** Adds a vertex, counted from 0, to the face that `endFace` will close. */
  addCorner(vertex: number): void {
    if (this.cornerCount === this.corners.length) this.corners = extended(this.corners, 2 * this.cornerCount);
    this.corners[this.cornerCount++] = vertex;
  }

  /** Adds a corner by its place. Corners that are given so share one vertex where they are exactly equal. */
  addCornerAt(x: number, y: number, z: number): void {
    this.addVertex(x, y, z);
    const vertex = this.table.first(this.points, this.vertexCount - 1);
    if (vertex < this.vertexCount - 1) this.vertexCount--;
    this.addCorner(vertex);
  }

  /** Closes a face. One of fewer than three corners bounds nothing: it is dropped, and the result is false. */
  endFace(): boolean {
    const start = this.starts[this.faceCount];
    if (this.cornerCount - start < 3) {
      this.cornerCount = start;
      return false;
    }
    if (this.faceCount + 1 === this.starts.length) {
      this.starts = extended(this.starts, 2 * this.starts.length);
      this.patches = extended(this.patches, this.starts.length);
    }
    if (this.patch < 0) {
      this.patch = this.patchByName.get(this.patchName) ?? this.patchByName.size;
      this.patchByName.set(this.patchName, this.patch);
    }
    this.patches[this.faceCount++] = this.patch;
    this.starts[this.faceCount] = this.cornerCount;
    return true;
  }

  /** Later faces go in the patch of this name. */
  usePatch(name: string): void {
    this.patchName = name;
    this.patch = -1;
  }

  /** Scales, triangulates and welds. The soup is spent afterwards. */
  async toGeometry(name: string, scale: number, task: Task): Promise<SurfaceGeometry> {
    if (this.faceCount === 0) {
      const held = this.vertexCount === 0 ? "is empty of geometry" : `has ${this.vertexCount} vertices but no faces`;
      throw new MeshwrightError("bad-input", `${name}: the file ${held}. Export the model as a surface of polygons.`);
    }
    const points = this.points.subarray(0, 3 * this.vertexCount);
    for (let at = 0; at < points.length; at++) points[at] *= scale;
    const { triangles, patches } = await this.triangulate(name, task);
    const surface = fromTriangles(points, triangles, { name, patches, patchNames: [...this.patchByName.keys()] });
    return this.unit && scale === 1 ? { ...surface, unit: this.unit } : surface;
  }

  private async triangulate(name: string, task: Task): Promise<{ triangles: Uint32Array; patches: Uint32Array }> {
    const { corners, starts } = this;
    if (this.cornerCount === 3 * this.faceCount) {
      return { triangles: corners.subarray(0, this.cornerCount), patches: this.patches.subarray(0, this.faceCount) };
    }
    const patches = new Uint32Array(this.cornerCount - 2 * this.faceCount);
    const triangles = new Uint32Array(3 * patches.length);
    let count = 0;
    let face = 0;
    const emit = (a: number, b: number, c: number) => {
      triangles[3 * count] = a;
      triangles[3 * count + 1] = b;
      triangles[3 * count + 2] = c;
      patches[count++] = this.patches[face];
    };
    for (let pausedAt = 0; face < this.faceCount; face++) {
      const start = starts[face];
      const size = starts[face + 1] - start;
      if (size === 3) {
        emit(corners[start], corners[start + 1], corners[start + 2]);
      } else if (!clipEars(this.points, corners.subarray(start, start + size), emit)) {
        const cause = `face ${face + 1}, with ${size} corners, is past the limit of what can be split into triangles`;
        throw new MeshwrightError("limit", `${name}: ${cause}. Export the model as triangles.`);
      }
      if (count - pausedAt >= ITEMS_PER_PAUSE) {
        pausedAt = count;
        await task.pause();
      }
    }
    return { triangles: triangles.subarray(0, 3 * count), patches: patches.subarray(0, count) };
  }
}
