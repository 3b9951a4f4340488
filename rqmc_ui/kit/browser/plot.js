// Plotly figures in a grid, each in a node of its own.

import {fitNumbers} from "./map_numbers.js";
import {adaptToWindow} from "./narrow.js";
import {savePicture} from "./picture.js";

const MOST_KEPT_PLOTS = 16;
const FETCH_FAILED = "The code that draws charts could not be fetched from the server. Trying again…";
const GRID = "rgba(138, 146, 156, 0.22)";
const FULL_SCREEN = {
  name: "Full screen",
  icon: {width: 24, height: 24, path: "M2 2h8v3H5v5H2zM22 2v8h-3V5h-5V2zM2 22v-8h3v5h5v3zM22 22h-8v-3h5v-5h3z"},
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.requestFullscreen()),
};
const SAVE = {
  name: "Download as a PNG",
  icon: {width: 24, height: 24, path: "M10 2h4v9h5l-7 7-7-7h5zM3 19h18v3H3z"},
  click: savePicture,
};
const CONFIG = {displaylogo: false, modeBarButtons: [[FULL_SCREEN, SAVE, "resetScale2d"]]};

// Returns a Plotly template with the page's present colours and font.
function template(plot) {
  const {color, backgroundColor, fontFamily} = getComputedStyle(plot);
  const axis = {automargin: true, gridcolor: GRID, zerolinecolor: GRID, ticklabelstandoff: 4};
  const wall = {gridcolor: GRID};
  return {
    layout: {
      font: {color, family: fontFamily},
      paper_bgcolor: backgroundColor,
      plot_bgcolor: backgroundColor,
      xaxis: {...axis, showgrid: false},
      yaxis: axis,
      scene: {xaxis: wall, yaxis: wall, zaxis: wall},
      hoverlabel: {bgcolor: backgroundColor, bordercolor: GRID, font: {color}},
      annotationdefaults: {font: {color}},
    },
  };
}

// Returns a key that changes whenever the plot's width or theme does.
function look(plot) {
  return `${plot.clientWidth} ${getComputedStyle(plot).color}`;
}

// Draws the plot, unless it is already drawn for this width and theme.
function draw(plot) {
  if (!plot.isConnected || plot.drawnFor == look(plot)) return;
  plot.drawnFor = look(plot);
  const figure = JSON.parse(plot.figure);
  adaptToWindow(figure, plot.clientWidth, plot.classList.contains("stack"));
  fitNumbers(figure, plot.clientWidth, getComputedStyle(plot).fontFamily);
  const height = document.fullscreenElement == plot ? plot.clientHeight : figure.layout.height;
  Object.assign(figure.layout, {template: template(plot), width: plot.clientWidth, height});
  return Plotly.react(plot, {...figure, config: CONFIG});
}

// Plotly's own buttons take only the mouse. These appear when the keyboard reaches them.
function keyboardButtons(plot, holder) {
  const buttons = (plot.layout.updatemenus ?? []).flatMap((menu) => menu.buttons);
  holder.replaceChildren(
    ...buttons.map(({label, args}) =>
      Object.assign(document.createElement("button"), {
        textContent: `${label} the points`,
        onclick: () => Plotly.animate(plot, ...args).catch(() => {}), // A pause rejects the play.
      }),
    ),
  );
}

function element(className, properties) {
  return Object.assign(document.createElement("div"), {className, ...properties});
}

// Draws a figure in a new node, which replaces the one that the cell shows.
async function created(cell, drawing) {
  const plot = element("plot", {role: "img", ariaLabel: drawing.description, figure: drawing.json});
  plot.classList.add(drawing.narrowing);
  cell.kept.set(drawing.json, plot);
  cell.firstChild.replaceWith(plot);
  await draw(plot);
  if (!plot.on) return cell.kept.delete(drawing.json); // It left the page undrawn, as a draft may.
  plot.on("plotly_click", ({points}) => cell.report("clicked", points[0].customdata));
  plot.addEventListener("transitionend", () => draw(plot)); // A change of theme ends a CSS transition.
  new ResizeObserver(() => plot.clientWidth && draw(plot)).observe(plot);
}

// Shows a figure in a cell. Recent plots are kept, so that they come back without being drawn again.
// Animated and 3-D plots are too heavy to keep.
async function show(cell, drawing) {
  const last = cell.firstChild, known = cell.kept.get(drawing.json);
  if (known == last) return;
  for (const [json, plot] of cell.kept)
    if (plot != known && (cell.kept.size > MOST_KEPT_PLOTS || plot.layout?.scene || plot.layout?.sliders)) {
      cell.kept.delete(json);
      Plotly.purge(plot);
    }
  if (known) last.replaceWith(known);
  await (known ? draw(known) : created(cell, drawing));
  keyboardButtons(cell.firstChild, cell.lastChild);
}

// Shows the figures of one Chart block, a cell for each.
export default function showRow({data, parentElement, setTriggerValue}) {
  const grid = parentElement.querySelector(".plots") ?? parentElement.appendChild(element("plots"));
  grid.style.setProperty("--columns", data.columns);
  for (const spare of [...grid.children].slice(data.drawings.length)) {
    spare.kept.forEach((plot) => Plotly.purge(plot));
    spare.remove();
  }
  data.drawings.forEach((drawing, k) => {
    if (!grid.children[k]) {
      const waiting = element("waiting", {textContent: FETCH_FAILED, role: "status"});
      grid.appendChild(element("cell", {kept: new Map()})).append(waiting, element("keys"));
    }
    const cell = grid.children[k];
    cell.style.minHeight = `${drawing.height}px`;
    cell.report = data.clickable ? setTriggerValue : () => {};
    window.plotlyLoaded.then(() => show(cell, drawing));
  });
}
