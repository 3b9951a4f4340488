// Scrub m, and watch the histogram of the error settle on its limit law, or fail to.

import {mounted, partsOf} from "../../kit/browser/mount.js";
import * as svg from "../../kit/browser/svg.js";

const TOP = 24, FLOOR = 262, HEIGHT = 302; // Pixels.
const NORMAL = "stroke: #8A929C; stroke-width: 2; stroke-dasharray: 6 4", LIMIT = "stroke: #E69F00; stroke-width: 2.5";
const PARTS = `
  <div class="controls">
    <b data-part="label" style="min-width: 6.5em"></b>
    <input data-part="slider" type="range" min="0" step="1" aria-label="Scrub the number of points m">
  </div>
  <svg data-part="chart" role="img" aria-label="A histogram of the error, in standard deviations"></svg>
  <p data-part="said" role="status" style="min-height: 2.7em"></p>`;

function curve(places, style) {
  return places.length ? `<path style="${style}" d="M${places.join("L")}"/>` : "";
}

function legend(x, name, style) {
  return name ? curve([[x, 10], [x + 24, 10]], style) + svg.text(x + 30, 14, name, "start") : "";
}

export default mounted((root, {colour, reach, normal, start, frames}) => {
  root.innerHTML = PARTS;
  root.style.setProperty("--colour", colour);
  const parts = partsOf(root);
  const peakOf = (frame) => Math.max(...frame.bars, ...frame.law, ...normal);
  Object.assign(parts.slider, {max: frames.length - 1, value: start, oninput: paint});

  function paint() {
    const frame = frames[parts.slider.value], width = root.clientWidth, step = width / normal.length;
    // The scale stays that of the largest m, unless a histogram would not fit.
    const unit = (FLOOR - TOP) / Math.max(peakOf(frame), 1.15 * peakOf(frames.at(-1)));
    const along = (densities) => densities.map((density, k) => [(k + 0.5) * step, FLOOR - density * unit]);
    const bars = along(frame.bars).map(([x, y]) => `M${x - step / 2} ${FLOOR}V${y}h${step - 0.6}V${FLOOR}z`);
    const ticks = ["−3", "−2", "−1", "0", "1", "2", "3"].map((label, k) =>
      svg.text(((k - 3 + reach) / (2 * reach)) * width, FLOOR + 17, label),
    );
    svg.paint(parts.chart, width, HEIGHT, [
      svg.path(bars, "bars"),
      curve(along(normal), NORMAL),
      curve(along(frame.law), LIMIT),
      svg.line(0, FLOOR, width, FLOOR, "outline"),
      ...ticks,
      svg.text(width / 2, FLOOR + 36, "error, in standard deviations from its mean"),
      legend(0, "normal", NORMAL),
      legend(100, frame.name, LIMIT),
    ]);
    parts.label.textContent = parts.slider.ariaValueText = frame.label;
    parts.said.textContent = frame.said;
  }

  return paint;
});
