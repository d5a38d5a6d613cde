// Choose an entry by searching the dictionary, or describe a new one.

import { get, project } from "./api.js";
import { field, openDialog } from "./dialog.js";
import { el, fieldsOf, fill, headword, one, script } from "./dom.js";
import { showSpellings, spellingsOf } from "./spellings.js";

const TYPING_PAUSE_MS = 120;
const SHOWN = 12;

/**
 * Resolves with an entry of the API, with `{ create: text }` if `mayCreate` or a `createLabel` is given, or with undefined.
 * @param {{ title?: string, query?: string, mayCreate?: boolean, createLabel?: string, except?: number | null }} [options]
 */
export function chooseEntry({ title = "Search the dictionary", query = "", mayCreate = false, createLabel = "", except = null } = {}) {
  const list = el("ul.options", { id: "entry-matches", role: "listbox", "aria-label": "Entries" });
  const note = el("p.hint", { role: "status" });
  const spelled = el("p.spellings");
  const input = el("input.script", {
    type: "search",
    value: query,
    dir: "auto",
    autocomplete: "off",
    spellcheck: "false",
    role: "combobox",
    "aria-label": "Headword, form, root or gloss",
    "aria-controls": list.id,
    "aria-expanded": "true",
    placeholder: "Headword, form, root or gloss",
    oninput,
    onkeydown,
  });
  let options = [];
  let selected = 0;
  let timer = 0;
  /** @type {string | null} */
  let shownFor = null;

  function oninput() {
    list.setAttribute("aria-busy", String(shownFor !== input.value.trim()));
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_PAUSE_MS);
  }

  async function search() {
    const text = input.value.trim();
    const isStale = () => text !== input.value.trim() || text === shownFor;
    try {
      const found = text ? get(`projects/${project}/entries/`, { q: text, limit: SHOWN }) : { results: [] };
      const [{ results }, [spelling]] = await Promise.all([found, spellingsOf(text)]);
      if (isStale()) return;
      const creation = (mayCreate || createLabel) && text ? [{ create: spelling ?? text }] : [];
      show([...results.filter(({ id }) => id !== except), ...creation], text && !results.length ? "No entry matches." : "", spelling);
      shownFor = text;
    } catch (error) {
      // A search that failed does not show that the entry is missing. Enter tries again.
      if (isStale()) return;
      show([], `${error.message} Press Enter to search again.`);
      shownFor = null;
    }
  }

  function show(found, message, spelling = "") {
    options = found;
    list.setAttribute("aria-busy", "false");
    fill(note, message);
    fill(spelled, spelling && script(spelling));
    fill(list, options.map(option));
    select(0);
  }

  function option(entry, index) {
    const content = entry.create
      ? [el("span.grow", createLabel || ["New entry: ", headword({ headword: entry.create })])]
      : [headword(entry), el("span.pos", entry.pos), el("bdi.grow", entry.gloss), el("span.hint", entry.match)];
    const onclick = () => {
      select(index);
      input.form?.requestSubmit();
    };
    return el("li", { id: `entry-match-${index}`, role: "option", onclick }, content);
  }

  function select(index) {
    selected = Math.max(0, Math.min(index, options.length - 1));
    for (const [at, item] of [...list.children].entries()) item.setAttribute("aria-selected", String(at === selected));
    input.setAttribute("aria-activedescendant", list.children[selected]?.id ?? "");
    list.children[selected]?.scrollIntoView({ block: "nearest" });
  }

  function onkeydown(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isTooEarly = event.key === "Enter" && shownFor !== input.value.trim();
    if (step || isTooEarly || event.key === "Escape") event.preventDefault();
    if (step) select(selected + step);
    // Enter takes only what the screen shows.
    else if (isTooEarly) search();
    else if (event.key === "Escape") input.closest("dialog")?.close();
  }

  function submit() {
    if (!options.length) throw new Error("Type a headword, a form, a root or a gloss.");
    return options[selected];
  }

  const chosen = openDialog(title, [el(".field", input), spelled, list, note], { submitLabel: "Choose", submit });
  search();
  return chosen;
}

/**
 * A field for a word of the project's language, which may be typed in Latin letters.
 * @param {string} label
 * @param {string} name
 */
function wordField(label, name, value = "", attributes = {}) {
  const root = field(label, name, value, { class: "script", ...attributes });
  const line = root.appendChild(el("p.spellings", { role: "radiogroup", "aria-label": "Spellings" }));
  return { root, word: showSpellings(one("input", HTMLInputElement, root), line, { isChoice: true }) };
}

/**
 * Resolves with the fields of a draft, or with what `submit(fields)` makes of them.
 * @param {{ headword?: string, pos?: string, intro?: any, submitLabel?: string,
 *   submit?: (fields: { headword: string, gloss: string, pos: string, root: string }) => any }} options
 */
export function askForNewEntry({ headword = "", pos = "", intro = null, submitLabel = "Make it", submit = (fields) => fields }) {
  const head = wordField("Headword", "headword", headword, { required: true, pattern: ".*\\S.*" });
  const root = wordField("Root", "root");
  const content = [
    el("p.muted", intro, "It is a draft until a curator approves it."),
    head.root,
    field("Gloss", "gloss"),
    field("Part of speech", "pos", pos),
    root.root,
  ];

  /** @param {HTMLFormElement} form */
  async function fields(form) {
    const { gloss, pos } = fieldsOf(form);
    return { headword: await head.word(), gloss: gloss.trim(), pos: pos.trim(), root: await root.word() };
  }

  return openDialog("New entry", content, { submitLabel, submit: async (form) => submit(await fields(form)) });
}
