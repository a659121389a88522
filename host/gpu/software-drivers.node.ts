/** The manifests of the software Vulkan drivers that are installed. */
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";

const SWIFTSHADER_MANIFEST = "vk_swiftshader_icd.json";

export function swiftShaders(): string[] {
  return [...new Set(browserFolders().map((folder) => join(folder, SWIFTSHADER_MANIFEST)))].filter(existsSync);
}

export function condaLavapipes(): string[] {
  const prefix = process.env.CONDA_PREFIX;
  if (!prefix) return [];
  const folders = [join(prefix, "share", "vulkan", "icd.d"), join(prefix, "Library", "bin")];
  return folders.flatMap(entries).filter((path) => /lvp_icd[\w.]*\.json$/.test(path));
}

/** Where Chrome and its relatives keep their libraries. */
function browserFolders(): string[] {
  if (process.platform === "darwin") return macFolders();
  if (process.platform === "win32") return windowsFolders();
  return linuxFolders();
}

function linuxFolders(): string[] {
  const commands = ["chromium", "chromium-browser", "google-chrome", "chrome"];
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((bin) => commands.map((name) => join(bin, name)));
  const programs = [process.env.CHROME_PATH ?? "", ...onPath].filter(existsSync);
  return [
    ...programs.map((program) => dirname(realpathSync(program))),
    "/usr/lib/chromium",
    "/usr/lib64/chromium",
    "/usr/lib/chromium-browser",
    "/usr/lib64/chromium-browser",
    "/opt/google/chrome",
    "/opt/microsoft/msedge",
    "/snap/chromium/current/usr/lib/chromium-browser",
  ];
}

function macFolders(): string[] {
  return ["/Applications", join(homedir(), "Applications")].flatMap((root) =>
    ["Google Chrome", "Chromium", "Microsoft Edge"].map((app) =>
      join(root, `${app}.app`, "Contents", "Frameworks", `${app} Framework.framework`, "Libraries"),
    ),
  );
}

/** Each installed version has a folder of its own. */
function windowsFolders(): string[] {
  const roots = [process.env.ProgramFiles, process.env["ProgramFiles(x86)"], process.env.LOCALAPPDATA];
  const products = [join("Google", "Chrome"), "Chromium", join("Microsoft", "Edge")];
  return roots.flatMap((root) => (root ? products.flatMap((name) => entries(join(root, name, "Application"))) : []));
}

/** The paths in a folder, sorted; none if it cannot be listed. */
function entries(folder: string): string[] {
  try {
    return readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}
