// The life of a hands-on picture, in the dashboard and in an export alike.

// `build(root, data)` fills the root and returns a function that paints it at its present width.
export function mounted(build) {
  return ({data, parentElement}) => {
    const last = parentElement.querySelector(".hands-on");
    if (last?.json == data) return; // The page ran again, and the user keeps their place.
    const root = Object.assign(document.createElement("div"), {className: "hands-on", json: data});
    if (last) last.replaceWith(root);
    else parentElement.append(root);
    const paint = build(root, JSON.parse(data));
    let paintedAt = 0;
    function fit() {
      if (!root.clientWidth || root.clientWidth == paintedAt) return;
      paintedAt = root.clientWidth;
      paint();
    }
    fit();
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(root);
  };
}

// The elements marked with data-part, by that name.
export function partsOf(root) {
  return Object.fromEntries([...root.querySelectorAll("[data-part]")].map((node) => [node.dataset.part, node]));
}
