// A chart as a PNG, zoomed and turned as it is seen, with the problem that it answers under it.
// This serves a chart's own toolbar, which exported pages have too. Figures come from export/figure/.

const SVG = "http://www.w3.org/2000/svg";
const FONT_SIZE = 12, LINE_HEIGHT = 16, MARGIN = 8; // Pixels.
// A file cannot use the page's own font, and text that was laid out for that one would be cut off.
const FONT = "Arial, Helvetica, sans-serif";
const PNG_SCALE = 3;
const LEAST_WIDTH = 640; // Plotly cuts off a legend's entry that is wider than the chart.

function svgElement(name, attributes) {
  const node = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  return node;
}

// SVG does not wrap text. A formula may have no spaces, so a line may also end within a word.
function wrapped(text, width, font) {
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), {font});
  const lines = [];
  let line = "";
  for (const character of text) {
    if (ruler.measureText(line + character).width > width) {
      const end = line.lastIndexOf(" ") + 1 || line.length;
      lines.push(line.slice(0, end));
      line = line.slice(end);
    }
    line += character;
  }
  return line ? [...lines, line] : lines;
}

// Returns the chart as the text of an SVG file, with the footnote under it.
async function withFootnote(plot, footnote) {
  // A legend that takes over half of the height would scroll, and a picture would lose the rest.
  const legend = plot.querySelector(".legend .scrollbox")?.getBBox().height ?? 0;
  const width = Math.max(plot.clientWidth, LEAST_WIDTH), height = Math.max(plot.clientHeight, Math.ceil(2.5 * legend));
  const {color, backgroundColor} = getComputedStyle(plot);
  const layout = {...plot.layout, font: {...plot.layout.font, family: FONT}};
  const address = await Plotly.toImage({data: plot.data, layout}, {format: "svg", width, height});
  const source = decodeURIComponent(address.slice(address.indexOf(",") + 1));
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const lines = wrapped(footnote, width - 2 * MARGIN, `${FONT_SIZE}px ${FONT}`);
  const added = lines.length ? lines.length * LINE_HEIGHT + MARGIN : 0;
  svg.setAttribute("height", height + added);
  svg.setAttribute("viewBox", `0 0 ${width} ${height + added}`);
  svg.append(svgElement("rect", {y: height, width, height: added, fill: backgroundColor}));
  const text = svgElement("text", {fill: color, "font-size": FONT_SIZE, "font-family": FONT});
  lines.forEach((line, k) => {
    const place = {x: MARGIN, y: height + (k + 1) * LINE_HEIGHT - 2};
    text.appendChild(svgElement("tspan", place)).textContent = line;
  });
  svg.append(text);
  return new XMLSerializer().serializeToString(svg);
}

async function asPng(svg) {
  const image = Object.assign(new Image(), {src: `data:image/svg+xml,${encodeURIComponent(svg)}`});
  await image.decode();
  const size = {width: PNG_SCALE * image.width, height: PNG_SCALE * image.height};
  const canvas = Object.assign(document.createElement("canvas"), size);
  canvas.getContext("2d").drawImage(image, 0, 0, size.width, size.height);
  return new Promise((done) => canvas.toBlob(done));
}

// Downloads the chart. Its footnote has the problem and the causes of any doubts, from the chart's
// own section of the page, or from the whole page if the chart is in no section.
export async function savePicture(plot) {
  const section = plot.closest("section") ?? document;
  const texts = (selector) => [...section.querySelectorAll(selector)].map((node) => node.textContent);
  const doubts = [...new Set(texts(".doubt b"))].map((cause) => `In doubt: ${cause.slice(0, -1)}.`);
  const footnote = [...texts(".problem"), ...doubts].join(" ");
  const href = URL.createObjectURL(await asPng(await withFootnote(plot, footnote)));
  Object.assign(document.createElement("a"), {href, download: "rqmc_chart.png"}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
