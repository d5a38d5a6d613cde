// An upload's page. The server renders it; each choice is sent, and the page is fetched afresh when its preview is done.

import { project, request } from "../js/api.js";
import { one, targetOf } from "../js/dom.js";
import { showError } from "../js/toast.js";
import { Bar, follow } from "./progress.js";

const FILLED_ONCE = new Set(["id", "headword", "homograph", "parent", "form", "lemma", "entry"]);

const sheet = one("#upload");
const path = `projects/${project}/uploads/${sheet.dataset.id}/`;
const bar = new Bar(one("#progress"));
const isAtWork = ({ stage }) => stage === "reading" || stage === "importing";

let sent = Promise.resolve();
let turn = 0;

/** Requests go in the order of their choices, and only the last one's preview is shown. */
async function run(send, doing) {
  const own = ++turn;
  sheet.setAttribute("aria-busy", "true");
  document.getElementById("import")?.toggleAttribute("disabled", true);
  bar.show(0, doing);
  sent = sent.then(send).catch(showError);
  await sent;
  try {
    await follow(path, bar, (state) => own !== turn || !isAtWork(state), doing);
    const response = own === turn && (await fetch(location.href));
    const fresh = response && new DOMParser().parseFromString(await response.text(), "text/html").getElementById("upload");
    if (own !== turn) return;
    if (fresh) show(fresh);
    else location.reload();
  } catch (error) {
    showError(error);
  }
  sheet.setAttribute("aria-busy", "false");
  bar.hide();
}

function show(fresh) {
  const focused = sheet.contains(document.activeElement) && document.activeElement?.id;
  const opened = [...sheet.querySelectorAll("details[open]")].map(({ id }) => id);
  sheet.replaceChildren(...fresh.children);
  sheet.dataset.stage = fresh.dataset.stage;
  for (const id of opened) document.getElementById(id)?.toggleAttribute("open", true);
  ((focused && document.getElementById(focused)) || document.getElementById("verdict"))?.focus({ preventScroll: true });
}

/** A field that only one column can fill leaves the column that had it. */
function columnsOf(part, changed) {
  const selects = [...part.querySelectorAll("[data-column]")];
  if (changed.name === "headless") {
    return Object.fromEntries(changed.checked ? selects.map((select, at) => [`Column ${at + 1}`, select.value]) : []);
  }
  const rivals = FILLED_ONCE.has(changed.value) ? selects.filter(({ value }) => value === changed.value) : [];
  for (const rival of rivals) if (rival !== changed) rival.value = "";
  return Object.fromEntries(selects.map((select) => [select.dataset.column, select.value]));
}

function changeOf(control) {
  const part = control.closest("[data-place]");
  const { name, value } = control;
  if (!part) return { [name]: value };
  const place = Number(part.dataset.place);
  if (name === "kind") return { parts: [{ place, kind: value }] };
  if (name === "corrects") return { parts: [{ place, corrects: Number(value) || null }] };
  if (!name || name === "headless") return { parts: [{ place, options: { columns: columnsOf(part, control) } }] };
  // Another format or encoding may find other columns.
  const columns = name === "format" || name === "encoding" ? { columns: {} } : {};
  return { parts: [{ place, options: { [name]: value, ...columns } }] };
}

sheet.addEventListener("change", ({ target }) => {
  const change = changeOf(target);
  run(() => request("PATCH", path, change), "Reading the files");
});

sheet.addEventListener("click", (event) => {
  const id = targetOf(event, "button")?.id;
  if (id === "import") run(() => request("POST", `${path}import/`), "Importing");
  if (id === "again") run(() => request("PATCH", path, {}), "Reading the files");
  if (id === "discard") request("DELETE", path).then(() => location.assign(`/p/${project}/files/`), showError);
});

if (isAtWork({ stage: sheet.dataset.stage })) run(() => {}, sheet.dataset.stage === "reading" ? "Reading the files" : "Importing");
