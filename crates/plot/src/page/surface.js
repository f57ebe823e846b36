// The pattern round the antenna, in three dimensions. It is drawn point by point, so it needs no graphics card, and prints.

/**
 * @typedef {[number, number, number]} Triple
 * @typedef {{ wires: [[Triple, Triple], Triple][], dots: Triple[], ports: Triple[] }} Outline
 * @typedef {object} Scene
 * @property {string} name
 * @property {string} unit
 * @property {number} top The figure at the peak.
 * @property {number} depth How many decibels under that the surface reaches.
 * @property {[number, number]} peak
 * @property {boolean} hasGround
 * @property {number[]} thetas
 * @property {number[]} phis
 * @property {(number | null)[]} hundredths The level under the peak at each θ and φ, with φ fastest.
 * @property {Triple[]} shades
 * @property {Outline | null} antenna In thousandths of its radius.
 */

const RADIANS = Math.PI / 180;

/** The antenna's radius, over the pattern's. */
const ANTENNA_SIZE = 0.45;

/** Where the reader looks from, in degrees. It outlasts a new result. */
const camera = { azimuth: Number.NaN, elevation: 25 };

/** @type {(theta: number, phi: number, radius: number) => Triple} */
const towards = (theta, phi, radius) => {
  const across = radius * Math.sin(theta * RADIANS);
  return [across * Math.cos(phi * RADIANS), across * Math.sin(phi * RADIANS), radius * Math.cos(theta * RADIANS)];
};

/** @type {(a: Triple, b: Triple) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

class Surface {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    /** @type {Scene} */
    this.scene = JSON.parse(canvas.dataset.scene ?? "");
    const { thetas, phis, hundredths, depth, peak } = this.scene;
    /** The radius at each node, from 0 to 1. */
    this.radii = hundredths.map((level) => Math.max(0, 1 + (level ?? Number.NEGATIVE_INFINITY) / (100 * depth)));
    this.nodes = this.radii.map((radius, node) =>
      towards(thetas[Math.floor(node / phis.length)], phis[node % phis.length], radius),
    );
    this.normals = this.nodes.map((_, node) => this.normal(node));
    /** For each pixel, the nearest node of the surface that shows there, or −1. */
    this.shown = new Int32Array();
    this.isWaiting = false;
    // A beam is best seen from its side.
    if (Number.isNaN(camera.azimuth)) camera.azimuth = peak[1] - 62;
  }

  /**
   * @param {number} node
   * @returns {Triple}
   */
  normal(node) {
    const columns = this.scene.phis.length;
    const [column, own] = [node % columns, this.nodes[node]];
    const [above, below] = [this.nodes[node - columns] ?? own, this.nodes[node + columns] ?? own];
    const before = this.nodes[column === 0 ? node + columns - 2 : node - 1];
    const after = this.nodes[column === columns - 1 ? node - columns + 2 : node + 1];
    /** @type {(i: number, j: number) => number} */
    const cross = (i, j) =>
      (below[i] - above[i]) * (after[j] - before[j]) - (below[j] - above[j]) * (after[i] - before[i]);
    const [x, y, z] = [cross(1, 2), cross(2, 0), cross(0, 1)];
    const size = Math.sqrt(x * x + y * y + z * z);
    return size > 1e-12 ? [x / size, y / size, z / size] : [0, 0, 1];
  }

  /** Draws it before the screen's next frame, however often it is asked. */
  redraw() {
    if (this.isWaiting) return;
    this.isWaiting = true;
    requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { canvas, scene } = this;
    const context = canvas.getContext("2d", { willReadFrequently: true });
    this.isWaiting = false;
    if (!context || canvas.clientWidth === 0) return;
    // Finer pixels than these would take too long to follow a finger.
    const fineness = Math.min(window.devicePixelRatio, 1100 / canvas.clientWidth);
    canvas.width = Math.round(fineness * canvas.clientWidth);
    canvas.height = Math.round(fineness * canvas.clientHeight);
    const scale = canvas.height * (scene.hasGround ? 0.5 : 0.43);
    const centre = [
      0.46 * canvas.width,
      canvas.height * (scene.hasGround ? 0.5 + 0.14 * Math.cos(camera.elevation * RADIANS) : 0.5),
    ];
    const eye = towards(90 - camera.elevation, camera.azimuth, 1);
    const right = towards(90, camera.azimuth + 90, 1);
    const up = towards(-camera.elevation, camera.azimuth, 1);
    /** @type {(point: Triple) => Triple} */
    const project = (point) => [
      centre[0] + scale * dot(point, right),
      centre[1] - scale * dot(point, up),
      dot(point, eye),
    ];

    const image = context.createImageData(canvas.width, canvas.height);
    this.paint(image, project, towards(65 - camera.elevation, camera.azimuth - 25, 1));
    context.putImageData(image, 0, 0);
    context.lineCap = context.lineJoin = "round";
    context.font = `${13 * fineness}px system-ui, sans-serif`;
    context.textBaseline = "middle";
    this.drawAxes(context, project, fineness);
    this.drawAntenna(context, project, fineness);
    this.drawScale(context, fineness);
  }

  /**
   * Fills in the surface. Of the triangles on a pixel, the nearest shows.
   * @param {ImageData} image
   * @param {(point: Triple) => Triple} project
   * @param {Triple} light
   */
  paint({ data, width, height }, project, light) {
    const { phis, hundredths, shades } = this.scene;
    const [places, depths] = [this.nodes.map(project), new Float32Array(width * height).fill(-2)];
    const colours = this.radii.map((radius, node) => {
      const place = Math.min(radius, 0.9999) * (shades.length - 1);
      const [low, share, brightness] = [
        Math.floor(place),
        place % 1,
        0.62 + 0.38 * Math.abs(dot(this.normals[node], light)),
      ];
      return shades[low].map((part, index) => brightness * (part + share * (shades[low + 1][index] - part)));
    });
    const isClosed = !hundredths.includes(null);
    const shown = new Int32Array(width * height).fill(-1);
    /** @type {(a: number, b: number, c: number) => void} */
    const fill = (a, b, c) => {
      const p = places[a],
        q = places[b],
        r = places[c];
      const area = (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1]);
      // Of a closed surface only the side that faces the reader can show.
      if (area === 0 || (isClosed && area < 0)) return;
      if (hundredths[a] === null || hundredths[b] === null || hundredths[c] === null) return;
      const left = Math.max(0, Math.ceil(Math.min(p[0], q[0], r[0]))),
        right = Math.min(width - 1, Math.max(p[0], q[0], r[0]));
      const top = Math.max(0, Math.ceil(Math.min(p[1], q[1], r[1]))),
        bottom = Math.min(height - 1, Math.max(p[1], q[1], r[1]));
      for (let y = top; y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          const u = ((q[0] - x) * (r[1] - y) - (r[0] - x) * (q[1] - y)) / area;
          const v = ((r[0] - x) * (p[1] - y) - (p[0] - x) * (r[1] - y)) / area;
          const w = 1 - u - v,
            pixel = y * width + x;
          const depth = u * p[2] + v * q[2] + w * r[2];
          if (Math.min(u, v, w) < -1e-9 || depth <= depths[pixel]) continue;
          depths[pixel] = depth;
          shown[pixel] = u > Math.max(v, w) ? a : v > w ? b : c;
          for (let part = 0; part < 3; part++) {
            data[4 * pixel + part] = u * colours[a][part] + v * colours[b][part] + w * colours[c][part];
          }
          // The axes and the ground shine through.
          data[4 * pixel + 3] = 230;
        }
      }
    };
    for (let node = 0; node + phis.length < places.length; node++) {
      if ((node + 1) % phis.length === 0) continue;
      fill(node, node + 1, node + phis.length);
      fill(node + 1, node + phis.length + 1, node + phis.length);
    }
    this.shown = shown;
  }

  /**
   * Draws the axes and the ground behind the surface, and the axes' names before it.
   * @param {CanvasRenderingContext2D} context
   * @param {(point: Triple) => Triple} project
   * @param {number} fineness
   */
  drawAxes(context, project, fineness) {
    /** @type {(points: Triple[]) => void} */
    const trace = (points) => {
      context.beginPath();
      for (const [x, y] of points.map(project)) context.lineTo(x, y);
    };
    Object.assign(context, { lineWidth: fineness, strokeStyle: "#60666e", fillStyle: "#1c2024", textAlign: "center" });
    /** @type {[string, number, number][]} */
    const axes = [
      ["x", 90, 0],
      ["y", 90, 90],
      ["z", 0, 0],
    ];
    for (const [name, theta, phi] of axes) {
      const [x, y] = project(towards(theta, phi, 1.13));
      context.globalCompositeOperation = "source-over";
      context.fillText(name, x, y);
      context.globalCompositeOperation = "destination-over";
      trace([[0, 0, 0], towards(theta, phi, 1.08)]);
      context.stroke();
    }
    trace(Array.from({ length: 73 }, (_, step) => towards(90, 5 * step, 1)));
    Object.assign(context, { strokeStyle: this.scene.hasGround ? "#8c6d46" : "#d9dde2", fillStyle: "#f1e9dc" });
    context.stroke();
    if (this.scene.hasGround) context.fill();
    context.globalCompositeOperation = "source-over";
  }

  /**
   * Draws the antenna as if the surface were glass.
   * @param {CanvasRenderingContext2D} context
   * @param {(point: Triple) => Triple} project
   * @param {number} fineness
   */
  drawAntenna(context, project, fineness) {
    const { wires, dots, ports } = this.scene.antenna ?? { wires: [], dots: [], ports: [] };
    /** @type {(ends: Triple[], colour: string, width: number) => void} */
    const stroke = (ends, colour, width) => {
      Object.assign(context, { strokeStyle: colour, lineWidth: width * fineness });
      context.beginPath();
      for (const [x, y, z] of ends) {
        const [across, down] = project([
          (ANTENNA_SIZE * x) / 1000,
          (ANTENNA_SIZE * y) / 1000,
          (ANTENNA_SIZE * z) / 1000,
        ]);
        context.lineTo(across, down);
        context.lineTo(across + 0.01, down);
      }
      context.stroke();
    };
    // Many parts must be thin, or they would hide the pattern.
    const width = wires.length + 5 * dots.length > 1500 ? 1 : 2.6;
    for (const [ends] of width > 1 ? wires : []) stroke(ends, "#fff", width + 2.4);
    for (const [ends, colour] of wires) stroke(ends, `rgb(${colour.join(" ")})`, width);
    for (const place of dots) stroke([place], "#1c2024", width + 0.4);
    for (const place of ports.length > 64 ? [] : ports) {
      stroke([place], "#fff", 9);
      stroke([place], "#009e73", 6.5);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} fineness
   */
  drawScale(context, fineness) {
    const { shades, top, depth, unit } = this.scene;
    const [x, y, height] = [this.canvas.width - 56 * fineness, 0.25 * this.canvas.height, 0.5 * this.canvas.height];
    const gradient = context.createLinearGradient(0, y + height, 0, y);
    for (const [index, shade] of shades.entries())
      gradient.addColorStop(index / (shades.length - 1), `rgb(${shade.join(" ")})`);
    context.fillStyle = gradient;
    context.fillRect(x, y, 11 * fineness, height);
    Object.assign(context, { fillStyle: "#60666e", textAlign: "left" });
    context.fillText(unit, x, y - 18 * fineness);
    for (let under = 0; under <= depth; under += 10) {
      context.fillText((top - under).toFixed(1), x + 15 * fineness, y + (height * under) / depth);
    }
  }

  /**
   * @param {number} right In degrees.
   * @param {number} down
   */
  turn(right, down) {
    camera.azimuth -= right;
    camera.elevation = Math.max(this.scene.hasGround ? 0 : -90, Math.min(90, camera.elevation + down));
    this.redraw();
  }

  /**
   * The direction and the figure under the pointer, if it is on the surface.
   * @param {PointerEvent} event
   * @returns {string[]}
   */
  read(event) {
    const { thetas, phis, hundredths, hasGround, name, top, unit } = this.scene;
    const [x, y] = [event.offsetX, event.offsetY].map((place) =>
      Math.round((place * this.canvas.width) / this.canvas.clientWidth),
    );
    const node = this.shown[y * this.canvas.width + x] ?? -1;
    if (node < 0) return [];
    const [theta, phi] = [thetas[Math.floor(node / phis.length)], (phis[node % phis.length] + 360) % 360];
    return [
      hasGround ? spell("Elevation", +(90 - theta).toFixed(2), "°") : spell("θ", +theta.toFixed(2), "°"),
      spell("φ", +phi.toFixed(2), "°"),
      spell(name, (top + (hundredths[node] ?? 0) / 100).toFixed(2), unit),
    ];
  }
}
