// Ties the pointer and the keys to the charts and the surface.

/** The degrees by which a pixel of dragging, and a key, turn the surface. */
const DEGREES_PER_PIXEL = 0.5;
const DEGREES_PER_KEY = 10;

/** @type {Surface | null} */
let surface = null;

/** @type {{ x: number, y: number } | null} */
let grip = null;

/** Draws the surface that the page now holds. */
function showSurface() {
  const canvas = document.querySelector("canvas");
  surface = canvas && new Surface(canvas);
  surface?.draw();
}

/** @param {PointerEvent} event */
function followPointer(event) {
  const chart = event.target instanceof Element && event.target.closest("svg[data-readings]");
  if (chart instanceof SVGSVGElement) return readChart(chart, event);
  hideReading();
  if (event.buttons === 0) grip = null;
  if (grip && event.type === "pointermove") {
    surface?.turn(DEGREES_PER_PIXEL * (event.clientX - grip.x), DEGREES_PER_PIXEL * (event.clientY - grip.y));
    grip = { x: event.clientX, y: event.clientY };
  } else if (surface && event.target === surface.canvas) {
    const lines = surface.read(event);
    if (lines.length > 0) showReading(event, lines);
  }
}

document.addEventListener("pointerdown", (event) => {
  grip = event.target === surface?.canvas ? { x: event.clientX, y: event.clientY } : null;
  if (grip) surface?.canvas.setPointerCapture(event.pointerId);
  followPointer(event);
});
document.addEventListener("pointermove", followPointer);
document.addEventListener("scroll", hideReading, true);
document.addEventListener("keydown", (event) => {
  /** @type {Record<string, [number, number] | undefined>} */
  const turns = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const turn = turns[event.key];
  if (!turn || event.target !== surface?.canvas) return;
  event.preventDefault();
  surface?.turn(DEGREES_PER_KEY * turn[0], DEGREES_PER_KEY * turn[1]);
});
window.addEventListener("resize", () => surface?.redraw());
showSurface();
