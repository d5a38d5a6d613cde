import { act } from "../js/api.js";
import { all, one, targetOf } from "../js/dom.js";
import { askForNewEntry } from "../js/entry-search.js";
import { showSpellings } from "../js/spellings.js";
import { reloadAfter, showError } from "../js/toast.js";

const ticks = () => all("[name=tick]", HTMLInputElement);
const ticked = () => ticks().filter((box) => box.checked).map((box) => +box.value);
const [approve] = all("#approve-ticked", HTMLButtonElement);

showSpellings(one("[name=q]", HTMLInputElement), one("#spellings"));

document.getElementById("new-entry")?.addEventListener("click", async () => {
  const headword = new URLSearchParams(location.search).get("q") ?? "";
  const action = await askForNewEntry({ headword, submit: (fields) => act({ kind: "make_entry", ...fields }) });
  if (action) reloadAfter(action, `${action.result.entry}/`);
});

document.addEventListener("change", (event) => {
  const everything = targetOf(event, "#tick-all", HTMLInputElement);
  for (const box of everything ? ticks() : []) box.checked = Boolean(everything?.checked);
  if (approve) approve.disabled = !ticked().length;
});

approve?.addEventListener("click", () => act({ kind: "approve_entries", entries: ticked() }).then(reloadAfter, showError));
