/** Hands out the viewer, and one file, to this machine alone. */
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join, sep } from "node:path";
import { pipeline } from "node:stream/promises";
import { MeshwrightError } from "../index.js";

export interface ViewServer {
  readonly url: string;
  close(): void;
}

interface Served {
  readonly path: string;
  readonly type: string;
}

const LOOPBACK = "127.0.0.1";
/** Any port is taken, since a tunnel may change it. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const BYTES = "application/octet-stream";
const TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};
const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

/** With `port` 0, the system chooses one. */
export async function serveViewer(appFolder: string, file: string | undefined, port: number): Promise<ViewServer> {
  // A request is only ever looked up here. No part of it becomes a path.
  const routes = await routesOf(appFolder);
  let query = "";
  if (file !== undefined) {
    // Other users of this machine cannot guess it.
    const secret = randomUUID();
    routes.set(`/${secret}/${basename(file)}`, { path: file, type: BYTES });
    query = `?open=${secret}/${encodeURIComponent(basename(file))}`;
  }
  const server = createServer((request, response) => answer(routes, request, response).catch(() => response.destroy()));
  await once(server.listen(port, LOOPBACK), "listening").catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === "EADDRINUSE" ? "it is in use" : cause.message;
    throw new MeshwrightError(
      "io",
      `port ${port} cannot be opened: ${reason}. Choose another --port, or leave it out.`,
    );
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${query}`,
    close: () => server.close().closeAllConnections(),
  };
}

async function routesOf(folder: string): Promise<Map<string, Served>> {
  const routes = new Map([["/", { path: join(folder, "index.html"), type: TYPES[".html"] }]]);
  for (const name of await readdir(folder, { recursive: true })) {
    const path = join(folder, name);
    routes.set(`/${name.replaceAll(sep, "/")}`, { path, type: TYPES[extname(name)] ?? BYTES });
  }
  return routes;
}

async function answer(routes: Map<string, Served>, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, text: string, more = {}) =>
    void response.writeHead(status, { ...HEADERS, ...more, "content-type": TYPES[".txt"] }).end(`${text}\n`);
  // A web site can point a name of its own at this machine.
  if (!LOCAL_HOST.test(request.headers.host ?? "")) return refuse(403, "Only localhost is served.");
  if (request.method !== "GET" && request.method !== "HEAD") return refuse(405, "Only GET.", { allow: "GET, HEAD" });
  const served = routes.get(decoded(request.url?.split("?")[0] ?? ""));
  const stats = served && (await stat(served.path).catch(() => undefined));
  if (!served || !stats?.isFile()) return refuse(404, "There is no such page.");
  response.writeHead(200, { ...HEADERS, "content-type": served.type, "content-length": stats.size });
  if (request.method === "HEAD") response.end();
  else await pipeline(createReadStream(served.path), response);
}

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return "";
  }
}
