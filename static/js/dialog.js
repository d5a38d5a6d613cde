import { all, el, fill } from "./dom.js";

/**
 * Open a modal form. `submit(form)` may be async: the dialog closes when it returns, and shows what it throws.
 * Resolves with what `submit` returned, or with undefined if the dialog was cancelled.
 * @param {string} title
 * @param {any} content
 * @param {{ submitLabel?: string, submit?: (form: HTMLFormElement) => any, wide?: boolean }} [options]
 * @returns {Promise<any>}
 */
export function openDialog(title, content, { submitLabel = "Save", submit, wide = false } = {}) {
  return new Promise((resolve) => {
    const problem = el("p.notice.error", { role: "alert", hidden: true });
    const confirm = submit && el("button.primary", submitLabel);
    const cancel = el("button", { type: "button", onclick: () => dialog.close() }, submit ? "Cancel" : "Close");
    const form = el("form", { onsubmit }, el("h2", title), content, problem, el(".row.end", cancel, confirm));
    const dialog = el(wide ? "dialog.wide" : "dialog", { "aria-label": title, onclose }, form);
    let result;

    async function onsubmit(event) {
      event.preventDefault();
      if (!submit || !confirm || confirm.disabled) return;
      confirm.disabled = true;
      try {
        result = await submit(form);
        dialog.close();
      } catch (error) {
        fill(problem, error.message).hidden = false;
      } finally {
        confirm.disabled = false;
      }
    }

    function onclose() {
      dialog.remove();
      resolve(result);
    }

    document.body.append(dialog);
    dialog.showModal();
    const [first] = [...all("[autofocus]", HTMLElement, form), ...all("input:not([type=checkbox]), textarea, select", HTMLElement, form)];
    (first ?? confirm ?? cancel).focus();
    // What was filled in is a guess, which typing replaces.
    if (first instanceof HTMLInputElement) first.select();
  });
}

/**
 * A labelled text input, for the content of a dialog.
 * @param {string} label
 * @param {string} name
 */
export function field(label, name, value = "", attributes = {}) {
  const input = el("input", { name, value, dir: "auto", autocomplete: "off", spellcheck: "false", ...attributes });
  return el(".field", el("label", label, input));
}
