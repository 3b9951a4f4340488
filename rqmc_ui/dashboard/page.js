// What the page's own links, menus and buttons do. It listens once, however often it is run.
if (!window.rqmcListens) {
  window.rqmcListens = true;
  const openMenus = () => document.querySelectorAll("nav details[open]");

  // Streamlit answers a step in the history without a reload, which keeps the user's uploads.
  const follow = (link) => {
    history.pushState({}, "", link.href);
    dispatchEvent(new PopStateEvent("popstate"));
    document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);
  };

  // An image drawn on the server would need a browser there. Here it is drawn as it is seen.
  const savePictures = async ({format, name}) => {
    const plots = document.querySelectorAll(".js-plotly-plot");
    for (const [k, plot] of plots.entries()) {
      const filename = plots.length > 1 ? `${name}_${k + 1}` : name;
      const size = {width: plot.clientWidth, height: plot.clientHeight};
      await Plotly.downloadImage(plot, {format, filename, scale: format == "png" ? 3 : 1, ...size});
    }
  };

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.page"), button = event.target.closest(".picture-button");
    for (const menu of openMenus()) if (link || !menu.contains(event.target)) menu.open = false;
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
      event.preventDefault();
      follow(link);
    }
    if (button) savePictures(button.dataset);
  });

  document.addEventListener("keydown", ({key}) => {
    if (key != "Escape") return;
    for (const menu of openMenus()) {
      menu.open = false;
      menu.firstChild.focus();
    }
  });
}
