// Link a group of forms. Its card then says what was done, and can undo it.

import { act, undo } from "../js/api.js";
import { all, el, fill } from "../js/dom.js";
import { askForNewEntry, chooseEntry } from "../js/entry-search.js";
import { showError } from "../js/toast.js";

/**
 * @param {string} choice an entry's id, "search" or "new"
 * @param {string} spelling
 */
async function target(choice, spelling) {
  if (choice !== "search" && choice !== "new") return { entry: +choice };
  const found = choice === "search" ? await chooseEntry({ query: spelling, mayCreate: true }) : { create: spelling };
  const draft = found?.create && (await askForNewEntry({ headword: found.create, submitLabel: "Make it and link" }));
  return draft ? { new_entry: draft } : found?.id && { entry: found.id };
}

/**
 * @param {HTMLFormElement} card
 * @param {string} choice
 */
async function linkGroup(card, choice) {
  const ticked = all("[name=form]:checked", HTMLInputElement, card);
  if (!ticked.length) throw new Error("Tick at least one form.");
  const link = await target(choice, ticked[0].dataset.form ?? "");
  if (!link) return;
  const action = await act({ kind: "link_group", forms: ticked.map((box) => +box.value), ...link });
  const before = [...card.childNodes];
  const restore = () => fill(card, before).classList.remove("done");
  const takeBack = () => undo(action.id).then(restore, showError);
  card.classList.add("done");
  fill(card, el(".row", el("span.grow", { role: "status" }, `✓ ${action.summary}`), el("button", { type: "button", onclick: takeBack }, "Undo")));
  card.nextElementSibling?.querySelector("button")?.focus();
}

for (const card of all(".group", HTMLFormElement)) {
  card.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.submitter instanceof HTMLButtonElement) linkGroup(card, event.submitter.value).catch(showError);
  });
}
