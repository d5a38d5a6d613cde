// Dialogs that change the text or leave a note on it. `perform(action)` saves an action, or throws.

import { get } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { el, fieldsOf, script } from "../js/dom.js";

export function editWord(token, passage, perform) {
  const index = passage.tokens.indexOf(token);
  const [previous, next] = [passage.tokens[index - 1], passage.tokens[index + 1]];
  const beginsSentence = previous?.sentence !== token.sentence;
  /** @type {any[]} */
  const options = [
    ["rewrite_token", "Spell it as above"],
    next?.sentence === token.sentence && ["merge_tokens", ["Join it with the next token, as ", script(token.form + next.form)]],
    next?.sentence === token.sentence && ["merge_spaced", ["Join them with a space, as ", script(`${token.form} ${next.form}`)]],
    !beginsSentence && ["split_sentence", "Begin a new sentence here, with the reference below"],
    beginsSentence && token.position > 0 && ["merge_sentences", "Join this sentence to the one before"],
    ["set_reference", "Give this sentence the reference below"],
  ].filter(Boolean);
  const radio = ([value, label], at) => el("label.sense", el("input", { type: "radio", name: "change", value, checked: at === 0 }), el("span", label));
  const content = [
    field("Word", "text", token.form, { class: "script", required: true }),
    el("p.hint", "A space splits the word. A bar (|) splits it without adding a space. Its links are kept."),
    el("fieldset.sense-options", { "aria-label": "Change" }, options.map(radio)),
    field("Reference", "reference", token.reference),
  ];
  const submit = (form) => {
    const { text: typed, reference, change } = fieldsOf(form);
    const text = typed.trim();
    const spaced = !text.includes("|");
    const forms = text === token.form ? [text] : text.split(spaced ? /\s+/ : "|").filter((part) => part.trim());
    const actions = {
      rewrite_token: text === token.form && reference !== token.reference ? { kind: "set_reference", reference } : { forms, spaced },
      merge_spaced: { kind: "merge_tokens", spaced: true },
    };
    return perform({ kind: change, token: token.id, ...(actions[change] ?? { reference }) });
  };
  return openDialog("Edit the text", content, { submit });
}

export function writeNote(token) {
  const content = [
    el(".field", el("label", "Note on ", script(token.form), el("textarea", { name: "text", rows: 4, dir: "auto", onkeydown }))),
    el("label", el("input", { type: "checkbox", name: "flag" }), " Flag it for another look"),
    el("p.hint", "Enter saves. Shift+Enter begins a new line."),
  ];

  function onkeydown(event) {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    event.target.form.requestSubmit();
  }

  const submit = (form) => {
    const { text, flag } = fieldsOf(form);
    if (!text.trim() && !flag) throw new Error("Write a note, or flag the word.");
    return { kind: "note", token: token.id, text, is_flag: Boolean(flag) };
  };
  return openDialog("Leave a note", content, { submit });
}

export function askForPlace(documentId, start) {
  const content = [field("Reference", "reference", "", { required: true }), el("p.hint", "Such as 5:1 or 5 in this text, or Mt 5.1 in another.")];
  const submit = async (form) => {
    const { place } = await get(`documents/${documentId}/place/`, { ...fieldsOf(form), start });
    if (!place) throw new Error("No sentence has that reference.");
    return place;
  };
  return openDialog("Go to", content, { submitLabel: "Go", submit });
}
