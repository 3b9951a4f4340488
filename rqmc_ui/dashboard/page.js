// What the page's own links and buttons do. It listens once, however often it is run.
window.rqmcListens ??= !document.addEventListener("click", async (event) => {
  const link = event.target.closest("a.page"), button = event.target.closest(".picture-button");

  // Streamlit answers a step in the history without a reload, which keeps the user's uploads.
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    history.pushState({}, "", link.href);
    dispatchEvent(new PopStateEvent("popstate"));
    document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);
  }

  // An image drawn on the server would need a browser there. Here it is drawn as it is seen.
  if (button) {
    const {format, name} = button.dataset, plots = document.querySelectorAll(".js-plotly-plot");
    for (const [k, plot] of plots.entries()) {
      const filename = plots.length > 1 ? `${name}_${k + 1}` : name;
      const size = {width: plot.clientWidth, height: plot.clientHeight};
      await Plotly.downloadImage(plot, {format, filename, scale: format == "png" ? 3 : 1, ...size});
    }
  }
});
