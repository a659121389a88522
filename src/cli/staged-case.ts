import { createWriteStream } from "node:fs";
import { lstat, mkdir, readdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import type { OutputFile } from "../index.js";
import { POLY_MESH } from "../io/openfoam/paths.js";
import { fileError, withFile } from "./file-errors.js";
import { statIfPresent, temporaryIn } from "./staged-file.js";

/** What OpenFOAM keeps in a polyMesh that holds only for that mesh. Any other file there, such as a dictionary, stays. */
const MESH_FILES = [
  ...["points", "faces", "owner", "neighbour", "boundary", "cells", "cellZones", "faceZones", "pointZones", "sets"],
  ...["cellLevel", "pointLevel", "level0Edge", "refinementHistory", "surfaceIndex", "meshModifiers", "tetBasePtIs"],
];

export function namesPolyMesh(path: string): boolean {
  return basename(path) === basename(POLY_MESH);
}

/** An OpenFOAM case whose mesh is written into a temporary folder, so that its earlier one stays until `commit`. */
export class StagedCase {
  private constructor(
    /** As the user gave it. */
    private readonly path: string,
    private readonly polyMesh: string,
    /** The empty file that ParaView opens, if the path names one. */
    private readonly marker: string | undefined,
    private readonly temporary: string,
  ) {}

  /** `path` is a case, its polyMesh, or a .foam file in it. Fails if it could not be written. Leaves nothing on the disk. */
  static at(path: string): Promise<StagedCase> {
    return withFile(path, "written", async () => {
      const isMarker = /\.foam$/i.test(path) && !(await statIfPresent(path))?.isDirectory();
      const polyMesh = namesPolyMesh(path) ? resolve(path) : resolve(isMarker ? dirname(path) : path, POLY_MESH);
      for (const name of MESH_FILES.filter((file) => file !== "sets")) {
        const file = join(polyMesh, name);
        if ((await lstat(file).catch(() => undefined))?.isDirectory()) throw fileError(file, "written", "EISDIR");
      }
      // The nearest folder that exists is on the disk where the files are to go, wherever links lead.
      let nearest = polyMesh;
      while (!(await statIfPresent(nearest))) nearest = dirname(nearest);
      const temporary = temporaryIn(nearest);
      await mkdir(temporary);
      await rmdir(temporary);
      return new StagedCase(path, polyMesh, isMarker ? path : undefined, temporary);
    });
  }

  async write({ path, stream }: OutputFile, signal: AbortSignal): Promise<void> {
    if (dirname(path) !== POLY_MESH) return;
    await withFile(this.path, "written", async () => {
      await mkdir(this.temporary, { recursive: true });
      await pipeline(stream, createWriteStream(join(this.temporary, basename(path))), { signal });
    });
  }

  commit(): Promise<void> {
    const { polyMesh, temporary, marker } = this;
    return withFile(this.path, "written", async () => {
      await mkdir(polyMesh, { recursive: true });
      if (marker && !(await statIfPresent(marker))) await writeFile(marker, "");
      // The old files go first: if this is cut short, a solver finds a mesh incomplete, and never a blend of two.
      for (const name of MESH_FILES.flatMap((file) => [file, `${file}.gz`])) {
        await rm(join(polyMesh, name), { force: true, recursive: name === "sets" });
      }
      for (const name of await readdir(temporary)) await rename(join(temporary, name), join(polyMesh, name));
    });
  }

  /** Removes what was written and not committed. */
  async discard(): Promise<void> {
    await rm(this.temporary, { force: true, recursive: true });
  }
}
