import { act } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { all, el, fieldsOf, one, targetOf } from "../js/dom.js";
import { chooseEntry } from "../js/entry-search.js";
import { reloadAfter, showError } from "../js/toast.js";

const entry = Number(one("#paradigm").dataset.entry);

/** @param {DOMStringMap} cell */
async function correct({ tags, label, form, origin }) {
  const content = [
    field("Form", "form", form, { class: "script" }),
    el("p.hint", "Leave it empty if the word has no such form. The learner starts from your corrections, and never changes them."),
    field("Tags", "tags", tags, { required: true, readonly: Boolean(tags) }),
    origin === "corrected" && el("label", el("input", { type: "checkbox", name: "withdraw" }), " Take the correction away"),
  ];
  /** @param {HTMLFormElement} dialog */
  function submit(dialog) {
    const typed = fieldsOf(dialog);
    return act({ kind: "correct_cell", entry, tags: typed.tags, form: typed.withdraw ? null : typed.form });
  }
  const action = await openDialog(tags ? `Correct ${label}` : "Add a cell", content, { submit });
  if (action) reloadAfter(action);
}

async function place() {
  const like = await chooseEntry({ title: "Which word does it inflect like?", except: entry });
  if (like) reloadAfter(await act({ kind: "inflect_like", entry, like: like.id }));
}

/** @param {HTMLFormElement} questions */
async function answer(questions) {
  let action;
  for (const input of all("input", HTMLInputElement, questions)) {
    if (input.value.trim()) action = await act({ kind: "correct_cell", entry, tags: input.dataset.tags, form: input.value });
  }
  if (!action) throw new Error("Type at least one of the forms.");
  reloadAfter(action);
}

/** @param {object} action */
const perform = (action) => act({ entry, ...action }).then((done) => reloadAfter(done), showError);

document.addEventListener("click", (event) => {
  const [cell, link] = [targetOf(event, ".correct"), targetOf(event, ".cell .link")];
  if (cell) correct(cell.dataset);
  else if (link) perform({ kind: "link_group", forms: [Number(link.dataset.spelling)] });
  else if (targetOf(event, "#place")) place().catch(showError);
  else if (targetOf(event, "#unplace")) perform({ kind: "inflect_like", like: null });
});

for (const questions of all("#questions", HTMLFormElement)) {
  questions.addEventListener("submit", (event) => {
    event.preventDefault();
    answer(questions).catch(showError);
  });
}
