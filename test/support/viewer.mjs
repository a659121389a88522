// Drives the viewer as a user does: by the words on the page, served by `meshwright view`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));
/** The tests' and the benchmark's own limits apply. */
const PATIENT = { timeout: 0, polling: 50 };

/** Starts `meshwright view`, and gives the address that it prints. */
export function startViewer(...args) {
  return startViewerOf(COMMAND, ...args);
}

export async function startViewerOf(command, ...args) {
  const child = spawn(process.execPath, [command, "view", "--no-open", ...args], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(child, "exit");
  const [line] = await Promise.race([once(child.stdout, "data"), ended]);
  if (typeof line === "number") throw new Error(`meshwright view ended with status ${line}`);
  return { url: String(line).trim(), stop: () => (child.kill("SIGINT") ? ended : undefined) };
}

/** @param {import("puppeteer-core").Page} page */
export function drive(page) {
  const named = (role, name) => page.waitForSelector(`::-p-aria([name=${JSON.stringify(name)}][role="${role}"])`);
  const user = {
    named,
    text: (selector) => page.$eval(selector, (element) => element.textContent),

    /** Waits for text that matches, and gives all that the element holds. */
    async sees(selector, pattern) {
      const holds = (selector, source) => new RegExp(source).test(document.querySelector(selector)?.textContent ?? "");
      await page.waitForFunction(holds, PATIENT, selector, pattern.source);
      return user.text(selector);
    },

    /** Waits until nothing is under way, and the picture has been drawn. */
    async settles() {
      const frame = () =>
        page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
      await frame();
      await page.waitForFunction(() => !document.querySelector(".activity, main[aria-busy=true]"), PATIENT);
      await frame();
    },

    async press(name, role = "button") {
      await (await named(role, name)).click();
      await user.settles();
    },

    async choose(name, value) {
      await (await named("combobox", name)).select(value);
      await user.settles();
    },

    async fill(name, text) {
      const field = await named("textbox", name);
      await field.click({ count: 3 });
      await field.type(text);
    },

    async slide(name, value) {
      await page.$eval(
        `input[aria-label="${name}"]`,
        (slider, value) => {
          slider.value = value;
          slider.dispatchEvent(new Event("input"));
        },
        value,
      );
      await user.settles();
    },

    async open(...paths) {
      await (await page.waitForSelector("input[type=file]")).uploadFile(...paths);
      await user.settles();
    },

    /** x and y are shares of the picture's width and height. */
    async clickModel(x = 0.5, y = 0.5) {
      const box = await (await page.$(".picture")).boundingBox();
      await page.mouse.click(box.x + x * box.width, box.y + y * box.height);
      await user.settles();
    },

    triangles: () => page.$eval("main", (main) => Number(main.dataset.triangles)),
  };
  return user;
}
