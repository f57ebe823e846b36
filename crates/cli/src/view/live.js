// Asks the server for the page's sections, whenever a control moves or the file is saved.

/**
 * @typedef {object} Reply
 * @property {boolean} [isSuperseded]
 * @property {string} [version] The state of the file that it is for.
 * @property {string | null} [error]
 * @property {Controls} [controls]
 * @property {Record<string, string>} [sections] The HTML for each id, in which the server has escaped all text.
 * @property {boolean} [isPinned]
 */

/** An answer gets this many milliseconds before a newer request cancels it. Otherwise a steady drag would show nothing. */
const GRACE = 200;

/** The slow sections are asked for once the controls have rested for so many milliseconds. */
const REST = 120;

/** The milliseconds between two looks at the file. */
const WATCH = 300;

const client = crypto.getRandomValues(new Uint32Array(1))[0];
const panel = new ControlPanel(refresh);
const [errorBox, pinButton] = [element("error", HTMLElement), element("pin", HTMLButtonElement)];

/** The newest request for an answer. */
const latest = { serial: 0, begun: 0, isAwaited: false, isOutdated: false, aborter: new AbortController() };

/** The state of the file that was last asked about. */
let version = "";

/** @param {string | null | undefined} text */
function showError(text) {
  errorBox.textContent = text ?? "";
  errorBox.hidden = !text;
}

/** @param {unknown} failure Why a request failed. */
function showFailure(failure) {
  if (failure instanceof DOMException && failure.name === "AbortError") return;
  showError(failure instanceof TypeError ? "The server has stopped. Run poynting view again." : `${failure}`);
  latest.isAwaited = false;
}

/**
 * @param {string} path
 * @param {AbortSignal | null} signal
 * @returns {Promise<Response>}
 */
async function post(path, signal = null) {
  const body = JSON.stringify({ client, serial: latest.serial, settings: panel.settings });
  const response = await fetch(path, { method: "POST", body, signal });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {Reply} reply */
function showSections({ sections, isPinned }) {
  if (!sections) return;
  for (const [id, html] of Object.entries(sections)) {
    Object.assign(element(id, HTMLElement), { innerHTML: html, className: "" });
  }
  if ("surface" in sections) showSurface();
  hideReading();
  Object.assign(pinButton, {
    disabled: false,
    ariaPressed: `${isPinned}`,
    textContent: isPinned ? "Unpin" : "Pin for comparison",
  });
}

/** Asks for the result of the present settings, now or once the awaited answer has had its time. */
function refresh() {
  const left = latest.isAwaited ? latest.begun + GRACE - performance.now() : 0;
  if (left <= 0) {
    update().catch(showFailure);
  } else if (!latest.isOutdated) {
    const { serial } = Object.assign(latest, { isOutdated: true });
    setTimeout(() => latest.serial === serial && update().catch(showFailure), left);
  }
}

async function update() {
  latest.aborter.abort();
  const fresh = {
    serial: latest.serial + 1,
    begun: performance.now(),
    isAwaited: true,
    isOutdated: false,
    aborter: new AbortController(),
  };
  const { signal } = Object.assign(latest, fresh).aborter;
  const [main, sections] = [document.querySelector("main"), document.querySelectorAll("section")];
  main?.setAttribute("aria-busy", "true");

  /** @type {Reply} */
  const reply = await (await post("answer", signal)).json();
  signal.throwIfAborted();
  latest.isAwaited = false;
  version = reply.version ?? version;
  showError(reply.error);
  element("download", HTMLButtonElement).disabled = !reply.sections;
  // Without any sections the last good result stays, under the error.
  for (const section of reply.sections ? sections : []) section.className = "stale";
  showSections(reply);
  if (latest.isOutdated) return update();
  if (reply.controls) panel.show(reply.controls);

  if (reply.sections) {
    await new Promise((resume) => setTimeout(resume, REST));
    for (const path of ["details", "audit"]) {
      const further = await (await post(path, signal)).json();
      signal.throwIfAborted();
      showSections(further);
    }
  }
  main?.setAttribute("aria-busy", "false");
}

async function watch() {
  try {
    /** @type {Reply} */
    const reply = document.hidden ? { version } : await (await fetch("version")).json();
    if (reply.version !== version) refresh();
    version = reply.version ?? version;
    setTimeout(watch, WATCH);
  } catch (failure) {
    showFailure(failure);
  }
}

async function togglePin() {
  /** @type {Reply} */
  const { error } = await (await post(pinButton.ariaPressed === "true" ? "unpin" : "pin")).json();
  if (error) showError(error);
  else refresh();
}

async function download() {
  const href = URL.createObjectURL(await (await post("deck")).blob());
  const name = document.querySelector("h1")?.textContent ?? "";
  Object.assign(document.createElement("a"), { href, download: name.replace(/(\.[^.]*)?$/, "-changed$1") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

pinButton.addEventListener("click", () => togglePin().catch(showFailure));
element("download", HTMLElement).addEventListener("click", () => download().catch(showFailure));
watch();
