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
function lowerLegend({data, layout}) {
  const names = data.filter((trace) => trace.name && trace.showlegend != false).map((trace) => trace.name);
  const room = LEGEND_LINE * (names.join("<br>").split("<br>").length + 2);
  Object.assign(layout.legend, {x: 0, xanchor: "left", xref: "container", y: 0, yref: "container", yanchor: "bottom"});
  Object.assign(layout.margin, {r: 16, b: layout.margin.b + room});
  layout.height += room;
}

// Rearranges the figure if the window is narrow. `canStack` says that its two panels may be stacked.
export function adaptToWindow(figure, canStack) {
  if (!NARROW.matches) return;
  if (canStack) stack(figure.layout);
  if (figure.layout.legend?.orientation == "v") lowerLegend(figure);
}
