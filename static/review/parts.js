// What the review pages share: an entry in one line, a cursor over rows, and the words that wait in the outbox.

import { el, headword, script } from "../js/dom.js";
import { outbox } from "../js/outbox.js";

/** For a list of choices, as in `reader/choices.js`. */
export function entryLabel(choices) {
  const one = (choice, index) => [
    index > 0 && "+",
    choices.length > 1 && choice.stem && choice.stem !== choice.headword && el("span.muted", script(choice.stem), " →"),
    headword(choice),
    el("span.pos", choice.entry_pos),
    choice.entry === null ? el("span.tag.warning", "new entry") : el("bdi.gloss", { title: choice.gloss }, choice.gloss),
  ];
  return el("span.entry-line", choices.map(one), choices.length === 1 && cutLabel(choices[0]));
}

/** Where a project records parts, a link stores this cut, so it has to be seen. */
function cutLabel({ prefix, stem, suffix }) {
  return Boolean(prefix || suffix) && el("span.muted", script([prefix, stem, suffix].filter(Boolean).join("·")));
}

/** Make one of a table's rows the current one. It takes the focus, so that a screen reader reads it. */
export function pointAt(row, among) {
  among.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (!row) return;
  row.setAttribute("aria-current", "true");
  if (!document.querySelector("dialog[open]")) row.focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

/** The tokens of decisions that the server does not have yet, and so still offers. */
export function unsentTokens() {
  const undone = new Set(outbox.pending.map((item) => item.undoes));
  const actions = outbox.pending.filter((item) => item.action && !undone.has(item.key)).map((item) => item.action);
  const decisions = actions.filter(({ kind }) => ["link", "link_each", "skip", "dismiss_doubt", "give_sense"].includes(kind));
  return new Set(decisions.flatMap((action) => action.items ?? [action]).flatMap((part) => part.tokens ?? [part.token]));
}
