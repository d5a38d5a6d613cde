import { act } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { el, fieldsOf, one, targetOf } from "../js/dom.js";
import { reloadAfter } from "../js/toast.js";

const entry = Number(one("#paradigm").dataset.entry);

/** @param {DOMStringMap} cell */
async function correct({ tags, form, origin }) {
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
  const action = await openDialog(tags ? "Correct this cell" : "Add a cell", content, { submit });
  if (action) reloadAfter(action);
}

document.addEventListener("click", (event) => {
  const cell = targetOf(event, ".correct");
  if (cell) correct(cell.dataset);
});
