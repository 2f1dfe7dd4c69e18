// The two pictures that change with every sweep.
import { fixed } from "./common.js";

/** @typedef {{low: number, high: number, label: string}} Axis */

const INK = "#1f2933", MUTED = "#616e7c", FAINT = "#e9edf1", ACCENT = "#0072b2";

/**
 * @param {Axis} axis
 * @param {number} most
 * @returns {{value: number, text: string}[]} Round values on the axis.
 */
function ticks({ low, high }, most) {
  const rough = (high - low) / most, decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10), first = Math.ceil(low / step);
  const decimals = Math.min(12, Math.max(0, -Math.floor(Math.log10(step))));
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step)
    .map((value) => ({ value, text: fixed(value, decimals) }));
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y */
function writeUpright(pen, text, x, y) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  Object.assign(pen, { textAlign: "center", fillStyle: INK }).fillText(text, 0, 0);
  pen.restore();
}

/**
 * Clears a canvas and draws its axes.
 * @param {HTMLCanvasElement} canvas
 * @param {Axis} across
 * @param {Axis} up
 * @param {number} rightMargin
 */
function frame(canvas, across, up, rightMargin) {
  const box = { left: 58, top: 8, width: canvas.clientWidth - 58 - rightMargin, height: canvas.clientHeight - 52 };
  Object.assign(canvas, { width: canvas.clientWidth * devicePixelRatio, height: canvas.clientHeight * devicePixelRatio });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "12px Inter, sans-serif", textBaseline: "middle" });
  const x = (/** @type {number} */ value) => box.left + (box.width * (value - across.low)) / (across.high - across.low);
  const y = (/** @type {number} */ value) => box.top + (box.height * (up.high - value)) / (up.high - up.low);
  for (const { value, text } of ticks(across, Math.max(2, box.width / 60))) {
    Object.assign(pen, { fillStyle: FAINT }).fillRect(Math.round(x(value)), box.top, 1, box.height + 4);
    Object.assign(pen, { fillStyle: MUTED, textAlign: "center" }).fillText(text, x(value), box.top + box.height + 14);
  }
  for (const { value, text } of ticks(up, 7)) {
    Object.assign(pen, { fillStyle: FAINT }).fillRect(box.left - 4, Math.round(y(value)), box.width + 4, 1);
    Object.assign(pen, { fillStyle: MUTED, textAlign: "right" }).fillText(text, box.left - 8, y(value));
  }
  Object.assign(pen, { fillStyle: INK, textAlign: "center" }).fillText(across.label, box.left + box.width / 2, box.top + box.height + 35);
  writeUpright(pen, up.label, 9, box.top + box.height / 2);
  return { pen, box, x, y };
}

/** @param {HTMLCanvasElement} canvas @param {{frequency_hz: number[], magnitude_db: (?number)[]}} sweep */
export function drawSweep(canvas, { frequency_hz: hertz, magnitude_db: levels }) {
  const last = hertz[hertz.length - 1], [unit, scale] = last >= 1e9 ? ["GHz", 1e9] : last >= 1e6 ? ["MHz", 1e6] : ["Hz", 1];
  const known = /** @type {number[]} */ (levels.filter((level) => level !== null));
  const high = known.length ? 10 * Math.ceil(Math.max(...known) / 10 + 0.1) : 0, low = Math.min(high - 40, 10 * Math.floor(Math.min(...known) / 10));
  const margin = 0.02 * (last - hertz[0]) || 0.001 * scale;
  const across = { low: (hertz[0] - margin) / scale, high: (last + margin) / scale, label: `Frequency (${unit})` };
  const { pen, x, y } = frame(canvas, across, { low, high, label: "Magnitude (dB)" }, 20);
  Object.assign(pen, { strokeStyle: ACCENT, fillStyle: ACCENT, lineWidth: 1.4, lineJoin: "round" }).beginPath();
  levels.forEach((level, k) => {
    if (level === null) return;
    pen.lineTo(x(hertz[k] / scale), y(level));
    if (levels.length <= 32) pen.fillRect(x(hertz[k] / scale) - 2.5, y(level) - 2.5, 5, 5);
  });
  pen.stroke();
}

/**
 * @param {ArrayLike<number>} cells
 * @param {number} columns
 * @param {string[]} colours
 * @returns {OffscreenCanvas} Cells from the bottom left as an image.
 */
function image(cells, columns, colours) {
  const rows = cells.length / columns, pixels = new ImageData(columns, rows);
  const channels = colours.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).concat(255));
  for (let i = 0; i < cells.length; i++) {
    pixels.data.set(channels[cells[i]], 4 * ((rows - 1 - Math.floor(i / columns)) * columns + (i % columns)));
  }
  const canvas = new OffscreenCanvas(columns, rows);
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {{elements: number, columns: number, delay_ns: number[], power_db: number[], cells: string, colours: string[]}} picture
 */
export function drawPicture(canvas, { elements, columns, delay_ns: [first, last], power_db: [low, high], cells, colours }) {
  const { pen, box } = frame(canvas, { low: 0.5, high: elements + 0.5, label: "Element" }, { low: first, high: last, label: "Delay (ns)" }, 76);
  const bar = box.left + box.width + 12;
  pen.imageSmoothingEnabled = false;
  pen.drawImage(image(Uint8Array.from(atob(cells), (c) => c.charCodeAt(0)), columns, colours), box.left, box.top, box.width, box.height);
  pen.drawImage(image(colours.slice(1).map((_, i) => i + 1), 1, colours), bar, box.top, 10, box.height);
  for (const { value, text } of ticks({ low, high, label: "" }, 6)) {
    Object.assign(pen, { fillStyle: MUTED, textAlign: "left" }).fillText(text, bar + 15, box.top + (box.height * (high - value)) / (high - low));
  }
  writeUpright(pen, "Power (dB)", bar + 56, box.top + box.height / 2);
}
