// How a figure is rearranged for a narrow window, such as a phone's.

const NARROW = matchMedia("(max-width: 640px)");
const LEGEND_LINE = 19; // Pixels.

// Moves a figure's two panels from side by side to one above the other.
function stack(layout) {
  layout.xaxis.domain = layout.xaxis2.domain = [0, 1];
  layout.yaxis.domain = [0.58, 1];
  layout.yaxis2.domain = [0, 0.42];
  layout.height *= 1.7;
}

// Moves a legend from beside the chart to below it, where it has the whole width.
function lowerLegend({data, layout}, width) {
  const names = data.filter((trace) => trace.name && trace.showlegend != false).map((trace) => trace.name);
  const room = LEGEND_LINE * (names.join("<br>").split("<br>").length + 2);
  const {l: left, t: top, b: bottom} = layout.margin, right = 16;
  // A legend's place is in units of the plotting area.
  const x = -left / (width - left - right), y = -bottom / (layout.height - top - bottom);
  Object.assign(layout.legend, {x, xanchor: "left", y, yanchor: "top"});
  Object.assign(layout.margin, {r: right, b: bottom + room, autoexpand: false});
  layout.height += room;
}

// Rearranges the figure if the window is narrow. `canStack` says that its two panels may be stacked.
export function adaptToWindow(figure, width, canStack) {
  if (!NARROW.matches) return;
  if (canStack) stack(figure.layout);
  if (figure.layout.legend?.orientation == "v") lowerLegend(figure, width);
}
