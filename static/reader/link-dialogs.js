// Dialogs that end in a choice for the word under the cursor. Each resolves with undefined when it is cancelled.

import { field, openDialog } from "../js/dialog.js";
import { all, chance, el, fieldsOf, headword, script } from "../js/dom.js";
import { askForNewEntry, chooseEntry } from "../js/entry-search.js";
import { NO_SENSE, choiceOfEntry, choiceOfNewEntry, choicesOfSuggestion, lettersOf } from "./choices.js";
import { cutsBetween, cutsOf, letterEdges } from "./cuts.js";

/**
 * The entry alone: the dialog has shown nothing else.
 * @param {{ form: string, suggestions: any[] }} word a token, or one of its parts
 * @param {string} [title]
 */
export async function searchForChoice(word, title) {
  const entry = await chooseEntry({ title, query: word.form, mayCreate: true });
  if (!entry) return undefined;
  return entry.create ? makeEntry(word, entry.create === word.form ? undefined : entry.create) : choiceOfEntry(entry);
}

/**
 * Filled in with the likeliest headword that the dictionary lacks, which has lost the word's prefixes and ending.
 * @param {{ form: string, suggestions: any[] }} word
 * @param {string} [spelling]
 */
export function makeEntry(word, spelling) {
  const guess = word.suggestions.flatMap(choicesOfSuggestion).find((choice) => choice.entry === null);
  return askForNewEntry({
    headword: spelling ?? guess?.headword ?? word.form,
    pos: guess?.entry_pos || guess?.pos.toLowerCase() || "",
    intro: ["For ", script(word.form), ". "],
    submitLabel: "Make it and link",
    submit: choiceOfNewEntry,
  });
}

/** Resolves with the fields of a choice that name its sense. A digit chooses at once. */
export function chooseSense(choice, ranked) {
  const options = [...ranked, { id: null, label: "", gloss: "The entry as a whole" }];
  const checked = choice.sense ?? options[0].id;
  const option = (sense, index) =>
    el(
      "label.sense",
      el("input", { type: "radio", name: "sense", value: index, checked: sense.id === checked, autofocus: sense.id === checked }),
      el("kbd", { hidden: index >= 9 }, String(index + 1)),
      el("span.grow", sense.label && el("span.hint", sense.label, " "), el("bdi", sense.gloss)),
      sense.p !== undefined && el("span.chance", chance(sense.p)),
    );

  function onkeydown({ code }) {
    const chosen = all("input", HTMLInputElement, content)[Number(code.match(/^(?:Digit|Numpad)(\d)$/)?.[1]) - 1];
    chosen?.click();
    chosen?.form?.requestSubmit();
  }

  const submit = (form) => {
    const { id, gloss } = options[Number(fieldsOf(form).sense)];
    return id ? { ...NO_SENSE, sense: id, sense_gloss: gloss } : NO_SENSE;
  };
  const content = el("fieldset.sense-options", { onkeydown }, el("legend", headword(choice)), options.map(option));
  return openDialog("Choose a sense", [content, el("p.hint", "The likeliest come first. Any other can be clicked in the entry itself.")], { submitLabel: "Choose", submit });
}

/** Resolves with `{ cuts }` if the word is cut anew, and otherwise with the `affixes` of the part in hand. */
export function typeCuts(token, choices, part) {
  const link = choices[part];
  const letters = lettersOf(link) || token.form;
  const parts = choices.length > 1 && cutsOf(token.form, choices) ? choices.map(lettersOf).join("|") : token.form;
  const affixes = link.stem ? [link.prefix, link.stem, link.suffix].join("|") : `|${letters}|`;
  const content = [
    field("Parts", "parts", parts, { class: "script" }),
    el("p.hint", "Put a bar (|) between parts that each have an entry."),
    field("Prefix | stem | suffix", "affixes", affixes, { class: "script" }),
    el("p.hint", "Or move these two bars, to mark the stem within one part."),
  ];
  const submit = (form) => {
    const typed = fieldsOf(form);
    if (typed.parts !== parts) {
      const cuts = cutsBetween(spelling(typed.parts, token.form).filter(Boolean));
      if (!cuts.every((cut) => letterEdges(token.form).includes(cut))) throw new Error("A bar cannot part a letter from its points.");
      return { cuts };
    }
    const [prefix, stem, suffix, ...more] = spelling(typed.affixes, letters);
    if (!stem || suffix === undefined || more.length) throw new Error("Put one bar before the stem, and one after it.");
    // An untouched word stays unsegmented: that says less than "it has no affixes".
    return { affixes: typed.affixes === affixes ? {} : { prefix, stem, suffix } };
  };
  return openDialog("Cut the word", content, { submitLabel: "Cut", submit });
}

function spelling(typed, letters) {
  const pieces = typed.split("|");
  if (pieces.join("") !== letters) throw new Error(`The parts must spell \u2068${letters}\u2069.`);
  return pieces;
}
