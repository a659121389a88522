import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { workspace } from "../support/command.js";
import { startViewer } from "../support/viewer.mjs";

const NAME = "part #1 100%.stl";

async function serve() {
  const folder = workspace({ [NAME]: "the part", "other.stl": "not for the page" });
  const server = await startViewer(folder.path(NAME));
  onTestFinished(server.stop);
  const url = new URL(server.url);
  /** The path is sent as it is. */
  async function ask(path: string, options = {}) {
    const [response] = await once(request({ host: url.hostname, port: url.port, path, ...options }).end(), "response");
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }
  return { folder, server, url, ask, path: `/${url.search.slice("?open=".length)}` };
}

test("the server hands out the app and the one file, and nothing beside them", async () => {
  const { folder, url, ask, path } = await serve();
  expect(url.hostname).toBe("127.0.0.1");
  expect((await ask("/")).body).toContain("<title>meshwright</title>");
  expect((await ask("/main.js")).headers["content-type"]).toBe("text/javascript");
  const file = await ask(path);
  expect(file.body).toBe("the part");
  expect(file.headers["cross-origin-resource-policy"]).toBe("same-origin");
  expect(file.headers["access-control-allow-origin"]).toBeUndefined();

  const others = [
    `/${encodeURIComponent(NAME)}`,
    path.replace(/[^/]*$/, "other.stl"),
    `${path}/../other.stl`,
    folder.path("other.stl"),
    "/../node/cli.js",
    "/..%2f..%2fpackage.json",
    "/examples",
    "/%",
  ];
  for (const other of others) expect([other, (await ask(other)).status]).toEqual([other, 404]);
  expect((await ask(path, { method: "PUT" })).status).toBe(405);
});

test("it answers only to the names of this machine", async () => {
  const { url, ask, path } = await serve();
  const statusAs = async (host: string) => (await ask(path, { headers: { host } })).status;
  expect(await statusAs(`localhost:${url.port}`)).toBe(200);
  expect(await statusAs(`example.test:${url.port}`)).toBe(403);
  expect(await statusAs("localhost.example.test")).toBe(403);
});

test("a missing file, a folder and a bad or busy port are refused; Ctrl-C ends it well", async () => {
  const { folder, server, url } = await serve();
  const refusal = (status: number, text: string) => ({ status, stdout: "", stderr: expect.stringContaining(text) });
  expect(await folder.run("view missing.stl")).toMatchObject(refusal(1, "there is no such file"));
  expect(await folder.run("view .")).toMatchObject(refusal(1, "it is a folder"));
  expect(await folder.run("view --port 70000")).toMatchObject(refusal(2, "up to 65535"));
  expect(await folder.run(`view --port ${url.port}`)).toMatchObject(refusal(1, "it is in use"));
  expect(await server.stop()).toEqual([0, null]);
});
