// Starts `sgen edit` in a scratch folder, and drives its page in headless Chromium. The benchmark and scripts/pictures
// use it too.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

export const root = path.resolve(import.meta.dirname, "../..");
export const program = process.env.SGEN ?? path.join(root, "build/sgen");

export function example(name) {
  return fs.readFileSync(path.join(root, "grammars", name), "utf8");
}

let browser;

async function openBrowser() {
  const found = process.env.PATH.split(":").map((folder) => path.join(folder, "chromium"));
  browser ??= await chromium.launch({
    executablePath: process.env.CHROMIUM ?? found.find((file) => fs.existsSync(file)),
    args: [
      "--enable-unsafe-swiftshader",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
  return browser;
}

export async function closeBrowser() {
  await browser?.close();
  browser = undefined;
}

/** A running `sgen edit`. Its folder lies within another, so that a test can put files outside it. */
export class Server {
  /** `test` ends it when it is over. `setup` is shell code to run first, such as a ulimit. */
  static async start(test, files, { words = [], setup = "" } = {}) {
    const server = new this();
    server.outer = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "sgen-")));
    server.folder = path.join(server.outer, "work");
    fs.mkdirSync(server.folder);
    for (const [name, text] of Object.entries(files)) if (text !== null) server.write(name, text);
    const command = [program, "edit", Object.keys(files)[0], "--no-browser", "-q", ...words];
    server.process = spawn("sh", ["-c", `${setup}\nexec "$@"`, "sh", ...command], {
      cwd: server.folder,
      stdio: ["ignore", "pipe", "inherit"],
    });
    test.after(() => server.stop());
    const lines = createInterface(server.process.stdout);
    [server.address] = await Promise.race([once(lines, "line"), once(lines, "close")]);
    return server;
  }

  async stop() {
    this.process.kill();
    fs.rmSync(this.outer, { recursive: true, force: true });
  }

  path(name) {
    return path.join(this.folder, name);
  }
  write(name, bytes) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), bytes);
  }
  read(name, encoding = "utf8") {
    return fs.readFileSync(this.path(name), encoding);
  }

  /** Runs a shell line in the folder, with sgen on the PATH, and gives its output. */
  shell(line) {
    const env = { ...process.env, PATH: `${path.dirname(program)}:${process.env.PATH}` };
    return execFileSync("sh", ["-c", line], { cwd: this.folder, env, encoding: "utf8", stdio: "pipe" });
  }
}

/** A server with its page open. */
export class Editor extends Server {
  static async start(test, files, options = {}) {
    const editor = await super.start(test, files, options);
    const context = await (
      await openBrowser()
    ).newContext({ viewport: { width: 1366, height: 730 }, ...options.context });
    editor.page = await context.newPage();
    editor.faults = [];
    editor.page.setDefaultTimeout(Number(process.env.SGEN_TEST_PATIENCE ?? 60) * 1000);
    editor.page.on("pageerror", (error) => editor.faults.push(error.stack));
    editor.page.on("console", (message) => message.type() === "error" && editor.faults.push(message.text()));
    editor.page.on("dialog", (dialog) => dialog.accept());
    await editor.page.goto(editor.address);
    await editor.settled(options.status);
    return editor;
  }

  async stop() {
    await this.page?.context().close();
    await super.stop();
    if (this.faults?.length > 0) throw new Error(`the page has logged errors: ${this.faults.join("\n")}`);
  }

  async settled(status = "ready") {
    await this.page.locator(`body[data-status="${status}"]`).waitFor();
    await this.drawn();
  }
  async drawn() {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }
  label(name) {
    return this.page.getByLabel(name, { exact: true });
  }
  async panel(name) {
    await this.page.getByRole("tab", { name, exact: true }).click();
  }
  /** Types into a field, and finishes with it. */
  async enter(name, text) {
    await this.label(name).fill(text);
    await this.label(name).press("Enter");
  }
  async replaceText(text) {
    await this.label("Rules").click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }
  async save() {
    await this.settled();
    await this.page.keyboard.press("Control+s");
    await this.page.locator("#caveat:empty").waitFor({ state: "attached" });
  }

  /** The hash on screen, once the statistics of the latest model have come. */
  async hash() {
    await this.settled();
    return this.page.locator("#hash:not(:empty)").textContent();
  }
  async command() {
    await this.settled();
    return this.page.locator("#command").textContent();
  }
  /** The statistics that the command on screen prints. */
  async statisticsOfCommand() {
    await this.save();
    return JSON.parse(this.shell(await this.command()));
  }

  /** Where a point of the model is seen in the front view, which leaves a margin of 15 % around the model's bounds. */
  async inFrontView({ min, max }, x, z) {
    const box = await this.label("Model").boundingBox();
    const scale = Math.min(box.width / (max[0] - min[0]), box.height / (max[2] - min[2])) / 1.15;
    return {
      x: box.x + box.width / 2 + scale * (x - (min[0] + max[0]) / 2),
      y: box.y + box.height / 2 - scale * (z - (min[2] + max[2]) / 2),
      scale,
    };
  }

  async drag(from, by) {
    const { mouse } = this.page;
    await mouse.move(from.x, from.y);
    await mouse.down();
    await mouse.move(from.x + by.x, from.y + by.y, { steps: 4 });
    await mouse.up();
  }
}

export async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}
