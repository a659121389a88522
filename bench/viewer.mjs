// Times the viewer in headless Chromium: how long its main thread is ever held, and opening and cutting a large mesh.
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { toBuffers, write } from "meshwright";
import { launchBrowser } from "../test/support/browser.mjs";
import { drive, startViewer } from "../test/support/viewer.mjs";

const CUTS = 9;
const TURN_EVERY_MS = 500;

/** A twisted block of at least `count` hexes. */
function twistedBlock(count) {
  const side = Math.ceil(Math.cbrt(count) - 1e-9);
  const row = side + 1;
  const points = new Float64Array(3 * row ** 3);
  const nodes = new Uint32Array(8 * side ** 3);
  const base = [0, 1, row + 1, row];
  const offsets = [...base, ...base.map((offset) => offset + row ** 2)];
  for (let point = 0, hex = 0; point < row ** 3; point++) {
    const place = [point % row, Math.floor(point / row) % row, Math.floor(point / row ** 2)];
    const [x, y, z] = place.map((step) => step / side - 0.5);
    points.set([x * Math.cos(z) - y * Math.sin(z), x * Math.sin(z) + y * Math.cos(z), z], 3 * point);
    if (place.includes(side)) continue;
    for (const [corner, offset] of offsets.entries()) nodes[8 * hex + corner] = point + offset;
    hex++;
  }
  const blocks = [{ type: "hex", order: 1, region: 1, nodes }];
  return { points, blocks, regionNames: {}, groups: [], pointData: [], cellData: [] };
}

async function withViewer(work) {
  const server = await startViewer();
  let browser;
  try {
    browser = await launchBrowser();
    const page = await browser.newPage();
    await page.setViewport({ width: 1366, height: 768 });
    await page.goto(server.url);
    return await work(page, drive(page));
  } finally {
    await browser?.close();
    await server.stop();
  }
}

/** The time that `work` takes, and the longest gap meanwhile between the ticks of a timer in the page, in ms. */
async function watched(page, work) {
  await page.evaluate(() => {
    let last = performance.now();
    globalThis.heldMs = 0;
    globalThis.ticker = setInterval(() => {
      globalThis.heldMs = Math.max(globalThis.heldMs, performance.now() - last);
      last = performance.now();
    }, 4);
  });
  const start = performance.now();
  await work();
  const ms = performance.now() - start;
  const heldMs = await page.evaluate(() => {
    clearInterval(globalThis.ticker);
    return globalThis.heldMs;
  });
  return { ms, heldMs };
}

async function failOnNotice(page) {
  const notice = await page.$(".notice.error");
  if (notice) throw new Error(await notice.evaluate((element) => element.textContent));
}

/** From the press of Mesh until the mesh is on screen. The model is turned all the while. */
function measureMeshing(path, count) {
  return withViewer(async (page, user) => {
    await user.open(path);
    await user.press("Count", "radio");
    await user.fill("Elements", String(count));
    await user.sees(".estimate", /Estimate:/);
    const button = await user.named("button", "Mesh");
    const timing = await watched(page, async () => {
      await button.click();
      while (await page.$(".activity")) {
        await page.focus(".picture");
        await page.keyboard.press("ArrowLeft");
        await setTimeout(TURN_EVERY_MS);
      }
      await user.settles();
    });
    await failOnNotice(page);
    return { ...timing, adapter: await user.text(".backend"), hexes: await user.text(".details dd") };
  });
}

/** Opening a VTU file and moving a cut through it, until each is on screen; and `toBuffers` alone, in Node. */
async function measureCutting(count) {
  const mesh = twistedBlock(count);
  const depths = Array.from({ length: CUTS }, (_, step) => (step + 1) / (CUTS + 1));
  const [firstMs, ...laterMs] = [0, ...depths].map((depth) => {
    const start = performance.now();
    toBuffers(mesh, { plane: [1, 0, 0, 0.5 - depth] });
    return performance.now() - start;
  });
  const folder = await mkdtemp(join(tmpdir(), "meshwright-bench-"));
  try {
    const path = join(folder, "block.vtu");
    await writeFile(path, await write(mesh, "vtu"));
    const inPage = await withViewer(async (page, user) => {
      const opening = await watched(page, () => user.open(path));
      await failOnNotice(page);
      const triangles = await user.triangles();
      await user.press("X", "radio");
      const cuts = [];
      for (const depth of depths) cuts.push(await watched(page, () => user.slide("Depth of the cut", depth + 0.005)));
      const cutting = { ms: median(cuts.map(({ ms }) => ms)), heldMs: Math.max(...cuts.map(({ heldMs }) => heldMs)) };
      return { opening, cutting, triangles };
    });
    return { ...inPage, hexes: mesh.blocks[0].nodes.length / 8, firstMs, laterMs: median(laterMs) };
  } finally {
    await rm(folder, { recursive: true });
  }
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Prints one Markdown table: meshing each of `paths` to each of `counts`, then a mesh of `largest` hexes. */
export async function viewerTable(paths, counts, largest = 1e6) {
  const whole = (value) => Math.round(value).toLocaleString("en-US");
  const row = (what, hexes, { ms, heldMs }) =>
    console.log(`| ${what} | ${hexes} | ${whole(ms)} | ${heldMs === undefined ? "" : whole(heldMs)} |`);
  console.log("\n### The viewer in chromium\n\n| step | hexes | ms | longest hold of the page, ms |");
  console.log("| --- | --- | --- | --- |");
  for (const path of paths) {
    for (const count of counts) {
      const meshing = await measureMeshing(path, count);
      row(`mesh ${basename(path)} (${meshing.adapter})`, meshing.hexes, meshing);
    }
  }
  const { hexes, triangles, opening, cutting, firstMs, laterMs } = await measureCutting(largest);
  row(`open, verify and draw a VTU file (${whole(triangles)} triangles)`, whole(hexes), opening);
  row("move the cut", whole(hexes), cutting);
  row("toBuffers in Node, the first call", whole(hexes), { ms: firstMs });
  row("toBuffers in Node, a later cut", whole(hexes), { ms: laterMs });
}
