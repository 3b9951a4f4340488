// The Find box: a combobox whose list of hits follows what is typed, without asking the server.
import {searcher} from "./search.js";

const MOST_HITS = 30;
const SUGGESTION = "Try a term such as “effective dimension”, “tent” or “bootstrap”.";
const MARKUP = `
  <input type="text" role="combobox" aria-label="Find" placeholder="Find" maxlength="100" enterkeyhint="go"
    aria-autocomplete="list" aria-expanded="false" aria-controls="find-hits" aria-keyshortcuts="/ Control+K Meta+K"
    autocomplete="off" autocapitalize="off" spellcheck="false">
  <kbd aria-hidden="true">/</kbd>
  <div class="popup">
    <p role="status"></p>
    <div id="find-hits" role="listbox" aria-label="Views, examples and lessons" tabindex="-1"></div>
  </div>`;

// A lecturer writes the titles of lessons, so all that comes from the index is set as text.
const element = (tag, className, textContent = "") => Object.assign(document.createElement(tag), {className, textContent});

function option({entry, keyword}, k) {
  const node = Object.assign(element("div", "hit"), {id: `find-hit-${k}`, role: "option"});
  const about = element("span", "about", entry.about);
  if (keyword) about.prepend(element("mark", "", keyword), " · ");
  const place = [entry.kind, entry.page].filter(Boolean).join(" · ");
  node.append(element("b", "", entry.title), element("small", "", place), about);
  node.dataset.id = entry.id;
  return node;
}

function statusOf(text, {hits, isExact}) {
  if (!text) return `Search the views, examples and lessons. ${SUGGESTION}`;
  if (!hits.length) return `Nothing matches “${text}”. ${SUGGESTION} Lessons has an index of the papers.`;
  if (!isExact) return `Nothing matches “${text}” exactly. These come nearest.`;
  if (hits.length > MOST_HITS) return `The best ${MOST_HITS} of ${hits.length} matches`;
  return hits.length == 1 ? "1 match" : `${hits.length} matches`;
}

function isTextBox(node) {
  return node.matches?.("textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])");
}

function build() {
  const root = Object.assign(element("div", "find"), {role: "search", innerHTML: MARKUP});
  const [input, status, list] = ["input", "p", "#find-hits"].map((selector) => root.querySelector(selector));
  const box = {root, json: "", search: null, onChoice: null};
  let active = 0, cameFrom = null;

  function activate(k) {
    active = k;
    [...list.children].forEach((node, j) => (node.ariaSelected = j == k));
    if (list.children[k]) input.setAttribute("aria-activedescendant", list.children[k].id);
    else input.removeAttribute("aria-activedescendant");
  }

  function update() {
    box.search ??= searcher(JSON.parse(box.json)); // A page that nobody searches never reads the index.
    const text = input.value.trim(), found = box.search(text);
    status.textContent = statusOf(text, found);
    list.replaceChildren(...found.hits.slice(0, MOST_HITS).map(option));
    list.scrollTop = 0;
    input.ariaExpanded = found.hits.length > 0;
    activate(0);
  }

  function choose(node) {
    input.value = "";
    input.blur();
    box.onChoice(node.dataset.id);
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", ({relatedTarget}) => {
    cameFrom = relatedTarget;
    update();
  });
  input.addEventListener("blur", () => {
    input.ariaExpanded = false;
    list.replaceChildren();
    activate(0);
  });
  input.addEventListener("keydown", (event) => {
    const step = {ArrowDown: 1, ArrowUp: -1}[event.key], count = list.children.length;
    if (event.isComposing) return;
    if (step && count) {
      event.preventDefault();
      activate((active + step + count) % count);
      list.children[active].scrollIntoView({block: "nearest"});
    } else if (event.key == "Enter" && count) choose(list.children[active]);
    else if (event.key == "Escape") {
      input.value = "";
      input.blur();
      cameFrom?.focus();
    }
  });

  // A press on the list must not take the focus from the box, which would shut the list before the click.
  root.addEventListener("mousedown", (event) => event.target == input || event.preventDefault());
  list.addEventListener("click", ({target}) => target.closest(".hit") && choose(target.closest(".hit")));
  list.addEventListener("mousemove", ({target}) => {
    if (target.closest(".hit")) activate([...list.children].indexOf(target.closest(".hit")));
  });

  document.addEventListener("keydown", (event) => {
    const isCommand = event.ctrlKey || event.metaKey;
    const isSlash = event.key == "/" && !isCommand && !isTextBox(event.target);
    if (!isSlash && !(isCommand && event.key?.toLowerCase() == "k")) return;
    event.preventDefault();
    input.focus();
    input.select();
  }, true);
  return box;
}

// Streamlit calls this at any redraw. The box is built once, so that it keeps what is being typed.
export default function ({data, parentElement, setTriggerValue}) {
  const box = (window.rqmcFind ??= build());
  if (box.json != data) Object.assign(box, {json: data, search: null});
  box.onChoice = (id) => setTriggerValue("chosen", id);
  if (box.root.parentElement != parentElement) parentElement.append(box.root);
}
