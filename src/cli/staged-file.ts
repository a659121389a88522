import { randomBytes } from "node:crypto";
import { createWriteStream, type Stats } from "node:fs";
import { access, chmod, constants, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileError, withFile } from "./file-errors.js";

/** A file that is written under a temporary name, so that what stands at its path stays until `commit`. */
export class StagedFile {
  private constructor(
    /** As the user gave it. */
    private readonly path: string,
    /** With links followed. */
    private readonly target: string,
    /** Absent for a pipe or a device, which is written directly. */
    private readonly temporary: string | undefined,
    private readonly replaced: Stats | undefined,
  ) {}

  /** Fails if the file could not be written. Leaves nothing on the disk. */
  static at(path: string): Promise<StagedFile> {
    return withFile(path, "written", async () => {
      const existing = await statIfPresent(path);
      if (existing?.isDirectory() || /[\\/]$/.test(path)) throw fileError(path, "written", "EISDIR");
      if (existing) await access(path, constants.W_OK);
      if (existing && !existing.isFile()) return new StagedFile(path, path, undefined, existing);

      const target = existing ? await realpath(path) : path;
      const temporary = temporaryIn(dirname(target));
      await writeFile(temporary, "", { flag: "wx" });
      await rm(temporary);
      return new StagedFile(path, target, temporary, existing);
    });
  }

  /** Whether writing this would destroy the file at `other`. */
  async replaces(other: string): Promise<boolean> {
    return this.temporary !== undefined && this.target === (await realpath(other).catch(() => undefined));
  }

  write(contents: ReadableStream<Uint8Array>, signal: AbortSignal): Promise<void> {
    const { target, temporary, replaced } = this;
    return withFile(this.path, "written", async () => {
      await pipeline(contents, createWriteStream(temporary ?? target), { signal });
      // Some file systems have no modes, which is no reason to lose the mesh.
      if (temporary && replaced) await chmod(temporary, replaced.mode).catch(() => {});
    });
  }

  async commit(): Promise<void> {
    const { target, temporary } = this;
    if (temporary) await withFile(this.path, "written", () => rename(temporary, target));
  }

  /** Removes what was written and not committed. */
  async discard(): Promise<void> {
    if (this.temporary) await rm(this.temporary, { force: true });
  }
}

export function temporaryIn(folder: string): string {
  return join(folder, `.meshwright-${randomBytes(6).toString("hex")}.tmp`);
}

export async function statIfPresent(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}
