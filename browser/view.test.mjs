// The live page, as a designer uses it.

import assert from "node:assert/strict";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { card, folder, run, serve, visit } from "./harness.mjs";

async function openLive(context, file, prepare = () => {}) {
  const path = folder(context);
  prepare(path);
  const page = await visit(context, await serve(context, path, file));
  /** Waits until the page shows the gain that a report with these flags gives, and has all its sections. */
  const shows = async (...flags) => {
    const { gain_dbi } = JSON.parse(run(path, "report", file, "--json", ...flags));
    await card(page, "Gain")
      .first()
      .filter({ hasText: `${gain_dbi.toFixed(2)} dBi` })
      .waitFor();
    await page.locator("main[aria-busy=false]").waitFor();
    assert.ok(await page.locator("#error").isHidden());
  };
  return { page, path, shows };
}

const slider = (page, name) => page.getByRole("slider", { name, exact: true });

test("sliders, the method, a pin and the download", async (context) => {
  const { page, path, shows } = await openLive(context, "yagi.nec");
  const saved = readFileSync(join(path, "yagi.nec"), "utf8");
  await shows();
  assert.equal(await page.getByRole("slider").count(), 7);
  const first = await card(page, "Gain").textContent();
  await page.getByRole("button", { name: "Pin" }).click();
  await slider(page, "director").fill("430");
  await shows("--set=director=430mm");
  assert.equal(await card(page, "Gain").last().textContent(), `pinned: ${first}`);
  for (const part of ["#cuts", "#sweep"]) assert.match(await page.locator(part).textContent(), /pinned/);

  await slider(page, "Frequency").fill("146");
  await page.getByLabel("Method").selectOption("galerkin");
  await shows("--set=director=430mm", "--frequency=146MHz", "--method=galerkin");
  assert.match(await page.locator("#figures").textContent(), /galerkin, with/);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download" }).click(),
  ]);
  assert.equal(download.suggestedFilename(), "yagi-changed.nec");
  assert.equal(readFileSync(await download.path(), "utf8"), saved.replace("director=455mm", "director=430mm"));

  await page.getByRole("button", { name: "Unpin" }).click();
  await page.getByRole("button", { name: "Reset" }).click();
  await shows();
  assert.equal(await card(page, "Gain").count(), 1);
  assert.equal(readFileSync(join(path, "yagi.nec"), "utf8"), saved);
  page.assertClean();
});

test("a tiny value shows its power of ten, a count stays whole, and a slider's range comes back", async (context) => {
  const deck = "SY coil=2.5e-8, n=11\nGW 1 n 0 0 -0.2 0 0 0.2 1mm\nLD 4 1 2 2 coil*1e9\nEX 0 1 50%\nFR 0 1 0 0 300";
  const { page, shows } = await openLive(context, "coil.nec", (path) => writeFileSync(join(path, "coil.nec"), deck));
  await shows();
  const [box, reach] = [page.getByLabel("coil, exactly"), await slider(page, "coil").getAttribute("max")];
  assert.deepEqual([await box.inputValue(), await slider(page, "n").getAttribute("step")], ["25", "1"]);
  assert.match(await page.locator("#sliders").textContent(), /×1e-9/);
  await box.fill("900");
  await box.press("Enter");
  await shows("--set=coil=9e-7");
  await page.getByRole("button", { name: "Reset" }).click();
  await shows();
  assert.equal(await slider(page, "coil").getAttribute("max"), reach);
  page.assertClean();
});

test("a flurry of moves ends on the last one", async (context) => {
  const { page, shows } = await openLive(context, "yagi.nec");
  await shows();
  await slider(page, "ahead").evaluate(async (range) => {
    for (let value = 240; value <= 360; value += 2) {
      range.value = value;
      range.dispatchEvent(new Event("input"));
      await new Promise((resume) => setTimeout(resume, value % 7));
    }
  });
  await shows("--set=ahead=360mm");
  assert.equal(await slider(page, "ahead").inputValue(), "360");
  page.assertClean();
});

test("it follows the file as it is saved, broken, removed and mended", async (context) => {
  const { page, path, shows } = await openLive(context, "yagi.nec");
  const file = join(path, "yagi.nec");
  const saved = readFileSync(file, "utf8");
  await slider(page, "director").fill("430");
  await slider(page, "ahead").fill("250");
  await shows("--set=director=430mm", "--set=ahead=250mm");
  // The file wins where it has changed. Many editors save by renaming.
  writeFileSync(`${file}~`, saved.replace("director=455mm", "director=400mm"));
  renameSync(`${file}~`, file);
  await shows("--set=ahead=250mm");
  const good = await card(page, "Gain").textContent();

  const faults = [
    [() => writeFileSync(file, saved.replace("GW 2   21", "GW 2   oops")), /line 9.*oops/],
    [() => rmSync(file), /cannot read it/],
    [() => writeFileSync(file, saved.replace("144 0.1", "144000 0.1")), /wavelengths/],
  ];
  for (const [spoil, message] of faults) {
    spoil();
    await page.locator("#error", { hasText: message }).waitFor();
    await page.locator("main[aria-busy=false]").waitFor();
    assert.equal(await card(page, "Gain").textContent(), good);
    assert.ok(await page.locator("canvas").isVisible());
  }
  writeFileSync(file, saved);
  await shows("--set=ahead=250mm");
  page.assertClean();
});

test("a scene follows the table that it names, and a pattern has only its own frequency", async (context) => {
  const scene = await openLive(context, "currents.toml");
  await scene.shows();
  const table = join(scene.path, "yagi-145MHz.csv");
  writeFileSync(table, readFileSync(table, "utf8").split("\n").slice(0, 30).join("\n"));
  await scene.shows();
  assert.ok(await scene.page.getByRole("button", { name: "Download" }).isHidden());

  const pattern = await openLive(context, "yagi-145MHz.sph");
  await pattern.shows();
  assert.ok(await slider(pattern.page, "Frequency").isDisabled());
  for (const { page } of [scene, pattern]) page.assertClean();
});

test("text from the file stays text", async (context) => {
  const markup = "<img src=x onerror=alert(1)>";
  const table = `x,y,z,jx_re,jx_im,jy_re,jy_im,jz_re,jz_im,${markup}\n0,0,0,0,0,0,0,1,0,0\n`;
  const scene = "frequency = 1e8\n[[source]]\nkind = 'currents'\nfile = 'marked.csv'\n";
  const { page, path, shows } = await openLive(context, `${markup}.toml`, (path) => {
    writeFileSync(join(path, "marked.csv"), table);
    writeFileSync(join(path, `${markup}.toml`), scene);
  });
  await shows();
  for (const part of ["h1", "#warnings"]) assert.ok((await page.locator(part).textContent()).includes(markup), part);
  writeFileSync(join(path, `${markup}.toml`), `${scene}${markup}`);
  await page.locator("#error", { hasText: markup }).waitFor();
  assert.equal(await page.locator("img").count(), 0);
  page.assertClean();
});
