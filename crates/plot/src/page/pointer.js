// Values under the pointer.
"use strict";

/**
 * The values of a chart. A row has its x and y, and then a value for each label, which is a name and a unit.
 * @typedef {{ head: { labels: [string, string][], isAlongX: boolean }, rows: [number, number, ...(number | null)[]][] }} Readings
 */

const reading = Object.assign(document.createElement("div"), { id: "reading", hidden: true });
const spot = document.createElementNS("http://www.w3.org/2000/svg", "circle");
for (const [name, value] of Object.entries({ r: "5", fill: "#fff8", stroke: "#1c2024", "stroke-width": "2" })) {
  spot.setAttribute(name, value);
}
document.body.append(reading);

/** @type {WeakMap<Element, Readings>} */
const readingsOfCharts = new WeakMap();

/**
 * @param {string} name
 * @param {number | string} value
 * @param {string} unit
 * @returns {string}
 */
function spell(name, value, unit) {
  return `${name} ${value}${unit === "°" ? "" : " "}${unit}`.trim();
}

/**
 * Shows some lines beside the pointer, on the side that has room.
 * @param {PointerEvent} event
 * @param {string[]} lines
 */
function showReading(event, lines) {
  reading.textContent = lines.join("\n");
  reading.hidden = false;
  const { width, height } = reading.getBoundingClientRect();
  const above = event.clientY - height - 16;
  reading.style.left = `${Math.max(0, Math.min(event.clientX + 14, document.documentElement.clientWidth - width))}px`;
  reading.style.top = `${above > 0 ? above : event.clientY + 20}px`;
}

function hideReading() {
  reading.hidden = true;
  spot.remove();
}

/**
 * Marks the row of a chart that is nearest to the pointer, and shows its values.
 * @param {SVGSVGElement} chart
 * @param {PointerEvent} event
 */
function readChart(chart, event) {
  /** @type {Readings} */
  const readings = readingsOfCharts.get(chart) ?? JSON.parse(chart.dataset.readings ?? "");
  readingsOfCharts.set(chart, readings);
  const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM()?.inverse());
  /** @type {(row: Readings["rows"][0]) => number} */
  const distance = ([x, y]) => Math.hypot(x - pointer.x, readings.head.isAlongX ? 0 : y - pointer.y);
  const [x, y, ...values] = readings.rows.reduce((nearest, row) => (distance(row) < distance(nearest) ? row : nearest));
  spot.setAttribute("cx", `${x}`);
  spot.setAttribute("cy", `${y}`);
  chart.append(spot);
  const lines = readings.head.labels.map(([name, unit], index) => {
    const value = values[index] ?? null;
    return value === null ? "" : spell(name, value, unit);
  });
  const shown = lines.filter(Boolean);
  showReading(event, shown.length > 1 ? shown : [...shown, "none"]);
}
