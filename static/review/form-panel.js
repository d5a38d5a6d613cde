// Around the concordance: what Enter would do, the candidates, the form's other groups, and the forms to come.

import { counted, el, fill, one, script } from "../js/dom.js";
import { areSameEntries, choicesOfSuggestion } from "../reader/choices.js";
import { entryLabel } from "./parts.js";

const LEAST_P_SHOWN = 0.01;
const number = (count) => count.toLocaleString("en");

export function drawForm(work) {
  const { review, groups, group, left } = work;
  fill(one("#form"), script(review.form));
  one("#form-count").textContent = `${number(left)} to link${review.more ? " in this round" : ""}, of ${counted(review.occurrences, "occurrence")}`;
  const suggested = group.suggestion && choicesOfSuggestion(group.suggestion);
  const candidate = (suggestion, index) => {
    const choices = choicesOfSuggestion(suggestion);
    const classes = suggested && areSameEntries(choices, suggested) ? "button.candidate.first" : "button.candidate";
    const attributes = { type: "button", "data-command": `choose${index + 1}` };
    return el("li", el(classes, attributes, el("kbd", String(index + 1)), entryLabel(choices), el("span.reason", suggestion.reason)));
  };
  // Their digits work whether or not they are shown.
  const likely = Math.max(groups.length, work.choices.findLastIndex(({ p }) => p >= LEAST_P_SHOWN) + 1);
  const [shown, remote] = [work.choices.slice(0, likely), work.choices.slice(likely)];
  const more = el("details", el("summary.hint", `${remote.length} more, under 1%`), el("ol.candidates", remote.map((each, index) => candidate(each, likely + index))));
  fill(one("#candidates"), shown.map(candidate), remote.length > 0 && el("li", more));
  const groupItem = (each, index) =>
    el("li", el("button", { type: "button", "data-group": index, "aria-current": each === group && "true" }, groupLabel(each), el("span.chance", number(each.words.length))));
  fill(one("#groups"), groups.map(groupItem));
  drawTarget(work);
}

/** The part that changes as lines are pulled out. */
export function drawTarget({ group, pulled }) {
  const kept = group.words.length - pulled.size;
  const label = group.suggestion ? `Link ${pulled.size ? `the other ${number(kept)}` : kept === 1 ? "it" : `all ${number(kept)}`}` : null;
  fill(
    one("#group-head"),
    el("h2.grow", groupLabel(group)),
    label && kept
      ? el("button.primary", { type: "button", "data-command": "accept" }, label, " ", el("kbd", "Enter"))
      : el("span.muted", "Choose an entry with a digit, or search with ", el("kbd", "/")),
  );
  const target = pulled.size ? `the ${counted(pulled.size, "line")} pulled out` : `the ${counted(group.words.length, "word")} of this group`;
  one("#target").textContent = `Link ${target} to`;
}

function groupLabel({ suggestion }) {
  return suggestion ? entryLabel(choicesOfSuggestion(suggestion)) : el("span.entry-line", "Pulled out");
}

export function drawUpcoming(forms) {
  fill(one("#upcoming"), forms.slice(0, 8).map(({ id, form, open }) => el("li", el("a.headword", { href: `../${id}/` }, script(form)), " ", el("span.hint", number(open)))));
}

/** In place of a form. */
export function drawMessage(...message) {
  fill(one("#group-head"), el("p.grow", { role: "status" }, message));
  fill(one("#form"), "Review by form");
  for (const id of ["form-count", "target", "candidates", "groups"]) fill(one(`#${id}`));
}
