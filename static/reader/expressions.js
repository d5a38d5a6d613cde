// Link several words of a sentence together to one entry. `perform(action)` saves an action, or throws.

import { openDialog } from "../js/dialog.js";
import { all, el, script } from "../js/dom.js";
import { linkFields } from "./choices.js";
import { searchForChoice } from "./link-dialogs.js";

/** Take the expression that is suggested at this word, or else make one. */
export function acceptExpression(token, passage, perform, index) {
  const suggested = token.expressions?.[index] ?? token.expressions?.find(({ id }) => id === null);
  return suggested ? perform({ kind: "link_expression", tokens: suggested.tokens, entry: suggested.entry.id }) : makeExpression(token, passage, perform);
}

export async function makeExpression(token, passage, perform) {
  const words = await chooseWords(token, passage.words.filter((word) => word.sentence === token.sentence));
  const choice = words && (await searchForChoice({ form: words.map(({ form }) => form).join(" "), suggestions: [] }, "The entry of the expression"));
  if (!choice) return;
  const { entry, new_entry } = linkFields([choice]);
  await perform({ kind: "link_expression", tokens: words.map(({ id }) => id), entry, new_entry });
}

function chooseWords(token, sentence) {
  const direction = document.getElementById("text")?.dataset.direction;
  const box = (word) => el("label", el("input", { type: "checkbox", value: word.id, checked: word === token, autofocus: word === token }), script(word.form));
  const boxes = el("fieldset.expression-words", { "aria-label": "Words", dir: direction, onkeydown }, sentence.map(box));
  const inputs = all("input", HTMLInputElement, boxes);

  function onkeydown({ key, target }) {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[key] * (direction === "rtl" ? -1 : 1);
    inputs[inputs.indexOf(target) + step]?.focus();
  }

  function submit() {
    const words = sentence.filter((_, at) => inputs[at].checked);
    if (words.length < 2) throw new Error("Tick at least two words.");
    return words;
  }

  const hint = el("p.hint", "Arrows move, and Space ticks a word. The words need not be adjacent, and each keeps its own link.");
  return openDialog("Link an expression", [boxes, hint], { submitLabel: "Choose its entry", submit });
}
