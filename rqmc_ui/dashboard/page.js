// The behaviour of our own links and menus, which are plain HTML.
// This script runs whenever the navigation bar is redrawn, but adds its listeners only once.
if (!window.rqmcListens) {
  window.rqmcListens = true;
  const openMenus = () => document.querySelectorAll("nav details[open]");
  const nav = () => document.querySelector("nav[data-link]");
  const isTypedInto = (node) => ["text", "number"].includes(node.type) && node.role != "combobox";
  const LONGEST_WAIT = 3000; // Milliseconds.

  // Opens a page by imitating Back or Forward. Streamlit handles those without a reload, so the
  // user's uploads are kept.
  window.rqmcFollow = (href) => {
    history.pushState({}, "", href);
    dispatchEvent(new PopStateEvent("popstate"));
    document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);
  };

  // A click on a link also submits what was being typed in a box. The links include that edit only
  // once the server has redrawn them, so the click waits for the redrawing.
  let entered = "", lastEdit = null;
  document.addEventListener("focusin", ({target}) => (entered = target.value));
  const noteEdit = ({target}) => {
    if (!isTypedInto(target) || target.value == entered) return;
    entered = target.value;
    lastEdit = {link: nav().dataset.link, until: performance.now() + LONGEST_WAIT};
  };
  document.addEventListener("focusout", noteEdit);
  document.addEventListener("keydown", (event) => event.key == "Enter" && noteEdit(event));

  const linksAreStale = () => nav().dataset.link == lastEdit?.link && performance.now() < lastEdit.until;
  const follow = async (link) => {
    const wasStale = linksAreStale();
    while (linksAreStale()) await new Promise(requestAnimationFrame);
    lastEdit = null;
    const redrawn = [...nav().querySelectorAll("a.page")].find((one) => one.pathname == link.pathname);
    window.rqmcFollow((wasStale && redrawn ? redrawn : link).href);
  };

  // A download or a pin waits in the same way, for the answer to what was typed.
  const OF_THE_ANSWER = ".st-key-exports button, .st-key-pin button";
  const isFinished = () => !linksAreStale() && document.querySelector('[data-test-script-state="notRunning"]');
  const buttons = () => [...document.querySelectorAll(OF_THE_ANSWER)];
  const holdClick = async (event) => {
    const button = event.target.closest(OF_THE_ANSWER), page = location.pathname;
    if (!button || isFinished()) return;
    event.stopPropagation();
    // The charts are drawn a moment after the run has ended.
    do await new Promise((later) => setTimeout(later, 300));
    while (!isFinished());
    const again = buttons().find((one) => one.textContent == button.textContent && one.checkVisibility());
    if (location.pathname == page) again?.click();
  };
  document.addEventListener("click", holdClick, true);

  // If the navigation bar is redrawn between the press and the release of the mouse, the browser
  // sends no click. So we click the new element ourselves.
  let pressed = null;
  const clickable = (node) => node.closest?.("nav a.page, nav summary");
  document.addEventListener("mousedown", ({target, button}) => (pressed = !button && clickable(target)));
  document.addEventListener("mouseup", ({target}) => {
    if (pressed && !pressed.isConnected) clickable(target)?.click();
  });

  // A redrawing would close a menu that the user has just opened, so it is opened again.
  let openMenu = -1;
  const menus = () => [...document.querySelectorAll("nav details")];
  const noteMenu = () => (openMenu = menus().findIndex((menu) => menu.open));
  document.addEventListener("toggle", noteMenu, true);
  window.rqmcRedrawn = () => menus()[openMenu]?.setAttribute("open", "");

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.page");
    for (const menu of openMenus()) if (link || !menu.contains(event.target)) menu.open = false;
    noteMenu();
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
      event.preventDefault();
      follow(link);
    }
  });

  document.addEventListener("keydown", ({key}) => {
    if (key != "Escape") return;
    for (const menu of openMenus()) {
      menu.open = false;
      menu.firstChild.focus();
    }
  });
}
window.rqmcRedrawn();
