// The report, as a reader sees it.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { card, folder, run, visit } from "./harness.mjs";

async function openReport(context, file, options) {
  const path = folder(context);
  run(path, "report", file, "-o", "report.html");
  const page = await visit(context, pathToFileURL(join(path, "report.html")).href, options);
  return [page, path];
}

/** The numbers under the pointer, at shares of an element's width and height. */
async function readAt(page, element, across, down) {
  // Scrolling hides the values, so it must be over first.
  await element.scrollIntoViewIfNeeded();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const { width, height } = await element.boundingBox();
  await element.hover({ position: { x: across * width, y: down * height } });
  assert.ok(await page.locator("#reading").isVisible());
  return (await page.locator("#reading").textContent()).match(/-?[\d.]+/g).map(Number);
}

/** The cells of the first row of a table that the command prints. */
const firstRow = (table) => table.split("\n")[1].split(",").map(Number);

test("it opens on the key figures, the pattern and then the sweep", async (context) => {
  const [page, path] = await openReport(context, "yagi.nec");
  const report = JSON.parse(run(path, "report", "yagi.nec", "--json"));
  assert.equal(await card(page, "Gain").textContent(), `${report.gain_dbi.toFixed(2)} dBi`);
  const boxes = await Promise.all(
    [".cards", "canvas", "#sweep svg"].map((part) => page.locator(part).first().boundingBox()),
  );
  assert.ok(boxes[0].y <= boxes[1].y && boxes[1].y + boxes[1].height <= Math.min(900, boxes[2].y));
  page.assertClean();
});

test("the values under the pointer are those of the tables", async (context) => {
  const [page, path] = await openReport(context, "yagi.nec");
  for (const [part, across, down] of [
    ["canvas", 0.62, 0.42],
    ["#maps svg", 0.55, 0.4],
  ]) {
    const [theta, phi, gain] = await readAt(page, page.locator(part), across, down);
    const row = firstRow(run(path, "pattern", "yagi.nec", `--theta=${theta}`, `--phi=${phi}`));
    assert.ok(Math.abs(gain - row[7]) < 0.02, `${part}: ${gain} for ${row[7]}`);
  }
  const [phi, gain] = await readAt(page, page.locator("#cuts svg").nth(1), 0.7, 0.3);
  assert.ok(phi > 20 && phi < 70);
  assert.ok(Math.abs(gain - firstRow(run(path, "pattern", "yagi.nec", "--theta=90", `--phi=${phi}`))[7]) < 0.01);
  const [megahertz, resistance, reactance, ratio] = await readAt(page, page.getByLabel("Smith chart"), 0.44, 0.52);
  const row = firstRow(run(path, "sweep", "yagi.nec", `--frequency=${megahertz}MHz`));
  assert.ok(Math.hypot(resistance - row[1], reactance - row[2], ratio - row[3]) < 2e-3);
  page.assertClean();
});

test("the pattern turns by dragging and by the keys", async (context) => {
  const [page] = await openReport(context, "yagi.nec");
  const canvas = page.locator("canvas");
  const drawn = () =>
    canvas.evaluate((own) => new Promise((done) => requestAnimationFrame(() => done(own.toDataURL()))));
  const [first, { x, y }] = [await drawn(), await canvas.boundingBox()];
  await page.mouse.move(x + 100, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 120, y + 100);
  await page.mouse.up();
  assert.notEqual(await drawn(), first);
  // A key is worth those twenty pixels.
  await canvas.press("ArrowLeft");
  assert.equal(await drawn(), first);
  page.assertClean();
});

test("it fits a phone, and prints", async (context) => {
  for (const file of ["yagi.nec", "soil.toml", "array.toml", "yagi-145MHz.sph"]) {
    const [page] = await openReport(context, file, { viewport: { width: 360, height: 740 }, hasTouch: true });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, file);
    const chart = page.locator("#cuts svg").first();
    assert.ok((await chart.boundingBox()).width > 320);
    await chart.tap({ position: { x: 250, y: 120 } });
    assert.match(await page.locator("#reading").textContent(), /dBi/);
    const printed = (await page.pdf()).toString("latin1");
    assert.ok(printed.includes("/Subtype /Image") && printed.match(/\/Type \/Page\b/g).length <= 6, file);
    page.assertClean();
  }
});
