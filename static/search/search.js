// Link the results of a search, or the ticked ones, after a preview.

import { act, newKey } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { all, counted, el, fill, headword, one, pageData } from "../js/dom.js";
import { chooseEntry } from "../js/entry-search.js";
import { reloadAfter, showError } from "../js/toast.js";

const FATES = {
  open: "not yet linked: will be linked",
  unseen: "accepted unseen: will be linked",
  replaced: "decided otherwise: will be changed",
  kept: "decided otherwise: left alone",
  already: "linked so already",
  blind: "in a blind passage: left alone",
};

const conditions = pageData("conditions");
const button = document.getElementById("link-found");
const ticked = () => all("#hits :checked", HTMLInputElement).map((box) => Number(box.value));

async function linkFound() {
  const entry = await chooseEntry({ title: "Link to which entry?", query: (conditions.form ?? "").replace(/[*?]/g, "") });
  if (!entry) return;
  const request = { kind: "link_found", entry: entry.id, ...(ticked().length ? { tokens: ticked() } : { search: conditions }) };
  const { found } = (await act({ ...request, preview: true })).result;
  const replace = el("input", { type: "checkbox", onchange: drawFates });
  const list = el("ul", { "aria-live": "polite" });
  const fates = () => (replace.checked ? { ...found, kept: 0, replaced: found.kept } : found);

  function drawFates() {
    fill(list, Object.entries(FATES).map(([fate, text]) => fates()[fate] > 0 && el("li", el("b", counted(fates()[fate], "word")), " ", text)));
  }

  // One key for all attempts: an answer may be lost after the server has done the work.
  const key = newKey();
  function submit() {
    const expected = fates().open + fates().unseen + fates().replaced;
    if (!expected) throw new Error("There is no word to link.");
    return act({ ...request, key, replace: replace.checked, expected });
  }

  drawFates();
  const content = [
    el("p", "To ", headword(entry), " ", el("span.pos", entry.pos), " ", el("bdi", entry.gloss)),
    list,
    found.kept > 0 && el("label", replace, " Also change the words that are decided otherwise"),
    el("p.hint", "This is one action, and one undo takes it back."),
  ];
  const action = await openDialog("Link the words found", content, { submitLabel: "Link them", submit });
  if (action) reloadAfter(action);
}

function labelButton() {
  one("#link-found").textContent = ticked().length ? `Link the ${ticked().length} ticked to an entry…` : "Link all to an entry…";
}

button?.addEventListener("click", () => linkFound().catch(showError));
if (button) {
  one("#hits").addEventListener("change", labelButton);
  // A browser may bring the ticks back with the page.
  addEventListener("pageshow", labelButton);
}

// An address with only the conditions that were given is fit to be shared.
one("#search", HTMLFormElement).addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});
