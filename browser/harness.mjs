// Runs the built command and a real Chromium. POYNTING and CHROMIUM name other programs than the usual ones.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("..", import.meta.url));
const command = process.env.POYNTING ?? join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debug", "poynting");

/** A folder with a copy of the examples. `context.after` takes what is to be done in the end. */
export function folder(context) {
  const path = mkdtempSync(join(tmpdir(), "poynting-"));
  cpSync(join(root, "examples"), path, { recursive: true });
  context.after(() => rmSync(path, { recursive: true }));
  return path;
}

export function run(cwd, ...words) {
  return execFileSync(command, words, { cwd, encoding: "utf8", stdio: "pipe" });
}

/** Starts `poynting view`, and gives its address. */
export async function serve(context, cwd, ...words) {
  const server = spawn(command, ["view", "--no-open", ...words], { cwd, stdio: ["ignore", "pipe", "ignore"] });
  context.after(() => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  return address;
}

/** Opens a page. Its `assertClean` fails if it has logged an error, or asked for anything outside its own address. */
export async function visit(context, address, options = {}) {
  const candidates = process.env.PATH.split(delimiter).flatMap((path) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(path, name)),
  );
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? candidates.find(existsSync) });
  context.after(() => browser.close());
  const [page, faults] = [await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options }), []];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  page.on("request", (request) => {
    const isOwn = [address, `blob:${address}`, "data:"].some((start) => request.url().startsWith(start));
    if (!isOwn) faults.push(`a request for ${request.url()}`);
  });
  await page.goto(address);
  return Object.assign(page, { assertClean: () => assert.deepEqual(faults, []) });
}

/** The text of a key figure. */
export function card(page, name) {
  return page.locator(".cards div", { has: page.locator("dt", { hasText: name }) }).locator("dd");
}
