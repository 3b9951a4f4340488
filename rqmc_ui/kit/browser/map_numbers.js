// The numbers in the cells of a map, whose room depends on the window.

const GAP_BETWEEN_NUMBERS = 5, COMFORTABLE_TYPE = 13; // Pixels.

// Fits the numbers of a map into its cells. If they would have to shrink much, the colour bar and
// the margins give up their room first, since the numbers say what the colours do.
export function fitNumbers({data, layout}, width, fontFamily) {
  const numbers = data.find((trace) => trace.meta?.fitted);
  if (!numbers) return;
  const {size} = numbers.textfont;
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), {font: `${size}px ${fontFamily}`});
  const lines = numbers.text.flatMap((text) => text.split("<br>"));
  const widest = Math.max(...lines.map((line) => ruler.measureText(line).width));
  const cell = () => (width - layout.margin.l - layout.margin.r) / layout.xaxis.tickvals.length;
  const fitting = () => Math.min(size, (size * (cell() - GAP_BETWEEN_NUMBERS)) / widest);
  if (fitting() < Math.min(size, COMFORTABLE_TYPE)) {
    data.find((trace) => trace.type == "heatmap").showscale = false;
    Object.assign(layout.margin, {l: layout.margin.l - 18, r: 2});
    layout.yaxis.title.standoff = 4;
    for (const note of layout.annotations ?? []) note.font = {size: COMFORTABLE_TYPE - 1};
  }
  numbers.textfont.size = fitting();
}
