import { getSystemErrorMap } from "node:util";
import { MeshwrightError } from "../index.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Change the permissions, or choose another path",
  EROFS: "the disk is read-only. Choose another path",
  ENOSPC: "the disk is full. Free some space, or choose another path",
};

export function fileError(path: string, action: "read" | "written", reason: string): MeshwrightError {
  return new MeshwrightError("io", `${path}: cannot be ${action}: ${REASONS[reason] ?? reason}.`);
}

/** Runs `work`, and turns a failure of the file system into an error that names `path`. */
export async function withFile<T>(path: string, action: "read" | "written", work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { errno, code, name } = error as NodeJS.ErrnoException;
    if (name === "AbortError") throw new MeshwrightError("cancelled", "cancelled");
    if (errno === undefined || code === undefined) throw error;
    throw fileError(path, action, code in REASONS ? code : (getSystemErrorMap().get(errno)?.[1] ?? code));
  }
}
