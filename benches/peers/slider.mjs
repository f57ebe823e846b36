// Times a slider of the live page in a real Chromium, and prints the medians as JSON. POYNTING names the command.

import { folder, serve, visit } from "../../browser/harness.mjs";

const endings = [];
const context = { after: (ending) => endings.unshift(ending) };
const page = await visit(context, await serve(context, folder(context), "yagi.nec"));
const times = { seconds: [], server: [] };
for (let value = 430; value < 471; value++) {
  await page.locator("main[aria-busy=false]").waitFor();
  // From the move until the new figures, cuts and surface are all in the page.
  const [shown, answered] = await page.getByRole("slider", { name: "director" }).evaluate(async (range, value) => {
    const changed = new Promise((done) =>
      new MutationObserver(done).observe(document.getElementById("answer"), { childList: true }),
    );
    performance.clearResourceTimings();
    const begun = performance.now();
    range.value = value;
    range.dispatchEvent(new Event("input"));
    await changed;
    const taken = performance.now() - begun;
    await new Promise((resume) => setTimeout(resume, 50));
    return [taken, performance.getEntriesByName(new URL("answer", location).href)[0].duration];
  }, value);
  times.seconds.push(shown / 1000);
  times.server.push(answered / 1000);
}
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
console.log(
  JSON.stringify({ seconds: median(times.seconds), server: median(times.server), worst: Math.max(...times.seconds) }),
);
for (const ending of endings) await ending();
