// Parts of the team's dialogs.

import { act } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { el, fill, one } from "../js/dom.js";

/** `options` are [value, label] pairs. */
export function select(label, name, options, chosen) {
  const items = options.map(([value, text]) => el("option", { value, selected: value === chosen }, text));
  return el(".field", el("label", label, el("select", { name }, items)));
}

export function tick(type, name, value, checked, ...label) {
  return el("label", el("input", { type, name, value, checked }), " ", label);
}

/**
 * A dialog for an action that is previewed first: its first button says what would happen, its second does it.
 * `actionOf(formData)` gives the action, and `describe(preview)` the words for it. Resolves with the action done.
 */
export function previewedDialog(title, content, { submitLabel, actionOf, describe }) {
  const preview = el("p.notice", { role: "status", hidden: true });
  const body = el("div", { oninput: () => show(null) }, content, preview);
  /** @type {any} */
  let previewed = null;

  function show(action, text) {
    previewed = action;
    fill(preview, text).hidden = !action;
    one("button.primary", HTMLElement, body.closest("form") ?? body).textContent = action ? submitLabel : "Preview";
  }

  async function onsubmit(event) {
    if (previewed) return;
    // The dialog would close on this submission, so it must not see it.
    event.preventDefault();
    event.stopPropagation();
    const sent = () => actionOf(new FormData(event.target));
    const problem = event.target.querySelector(".notice.error");
    problem.hidden = true;
    try {
      const action = sent();
      const text = describe(await act({ ...action, preview: true }));
      if (JSON.stringify(action) === JSON.stringify(sent())) show(action, text);
    } catch (error) {
      fill(problem, error.message).hidden = false;
    }
  }

  const done = openDialog(title, body, { submitLabel: "Preview", submit: () => act(previewed) });
  body.closest("dialog")?.addEventListener("submit", onsubmit, { capture: true });
  return done;
}
