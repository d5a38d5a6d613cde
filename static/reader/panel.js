// The word under the cursor: its state, its candidates, and the tools.

import { records } from "../grammar/project.js";
import { chance, counted, el, fill, headword, script } from "../js/dom.js";
import { choicesOfSuggestion, isSameReading, shownChoices } from "./choices.js";
import { commandButton, expressionsSection, grammarSection, partsSection, senseSection } from "./details.js";
import { isUnsure } from "./doubt.js";
import { grammarLine } from "./page-view.js";

const UNLIKELY_BELOW = 0.01;
const ORIGINS = { imported: "imported as gold", unseen: "accepted unseen: Enter confirms it" };
const BLIND = {
  mine: "A blind passage: only you see your links. Hand it in under",
  closed: "This word is in a blind passage, and closed until that is settled. See",
};

/** The place of the first candidate that waits behind "more". */
export function candidatesShown({ suggestions, showsAll }) {
  const unlikely = suggestions.findIndex(({ p }, index) => index > 0 && p !== null && p < UNLIKELY_BELOW);
  return showsAll || unlikely < 0 ? suggestions.length : unlikely;
}

export function drawWord(root, token, setup, commands) {
  if (!token) return fill(root, el("p.muted", "There are no words on this page."));
  const { myWork, isMember, mayLink, mayCurate } = setup;
  const isMoreOpen = root.querySelector("details")?.open;
  const placed = (place) => Object.keys(commands).filter((name) => commands[name].place === place).map((name) => commandButton(commands, name));
  const offered = isMember && candidates(token, setup);
  const details = mayLink && token.blind !== "closed" && [partsSection(token, setup, commands), grammarSection(token, commands), senseSection(token, commands)];
  fill(
    root,
    heading(token, setup),
    token.blind && el("p.notice", BLIND[token.blind], " ", el("a", { href: myWork }, "My work")),
    token.state !== "open" && decision(token, setup),
    token.proposal && proposal(token, setup),
    // The details are those of the reading in hand, and stand next to it.
    token.proposal ? [details, offered] : [offered, details],
    expressionsSection(token, setup),
    token.notes.map((each) => note(each, mayCurate || (mayLink && each.author === document.body.dataset.user))),
    mayLink && el(".tools", placed("panel")),
    mayLink && el("details.more-tools", { open: isMoreOpen }, el("summary", "More"), el(".tools", placed("more"))),
  );
}

function heading(token, { base, direction }) {
  const pieces = records.parts ? piecesShown(shownChoices(token)) : [];
  return el(
    "header.word-head",
    el("h2", script(token.form)),
    pieces.length > 1 && el("span.segmentation.script", { dir: direction }, pieces.map((piece, at) => [at > 0 && " · ", el("bdi", piece)])),
    el("a.occurrences", { href: `${base}search/?${new URLSearchParams({ form: token.form })}` }, counted(token.occurrences, "occurrence")),
  );
}

function decision(token, setup) {
  const source = ORIGINS[token.origin] ?? (token.author ? ["by ", el("bdi", token.author)] : "");
  return el(
    `.decision${token.origin === "unseen" ? ".unseen" : ""}`,
    el(".hint", token.state === "skipped" ? "Not to be linked" : "✓ Linked", source && [", ", source]),
    token.links.length > 0 && reading(token.links, setup),
  );
}

function proposal(token, setup) {
  const keys = [el("kbd", "Enter"), " accepts it, ", el("kbd", "Esc"), " drops it"];
  return el(".decision.proposal", { role: "status" }, el(".hint", "Not saved yet: ", keys), reading(token.proposal, setup));
}

/** All that these choices would store: in a line, or for a word of several parts in a column for each. */
function reading(choices, { direction }, reason = "") {
  const gloss = (choice) => {
    const text = (records.senses && choice.sense_gloss) || choice.gloss || (choice.entry === null && choice.headword ? "new entry" : "");
    return el(`bdi.gloss${isUnsure(choice.sense_p) ? ".unsure" : ""}`, { title: text }, text);
  };
  const grammar = (choice) => records.grammar && Boolean(choice.pos || choice.tags) && grammarLine(choice);
  const [first] = choices;
  const analysis = choices.length === 1 && grammar(first);
  const pieces = records.parts ? piecesShown(choices) : [];
  const notes = [analysis, pieces.length > 1 && el("span.letters", script(pieces.join("·"))), reason && el("span.reason", reason)].filter(Boolean);
  const column = (choice) => el("span.part", choice.headword ? headword(choice) : "…", gloss(choice), grammar(choice));
  return el(
    "span.entries",
    choices.length > 1
      ? el("span.parts", { dir: direction }, choices.map(column))
      : el("span.entry-line", headword(first), !analysis && el("span.pos", first.entry_pos), gloss(first)),
    el("span.remarks", notes),
  );
}

function piecesShown(choices) {
  return choices.flatMap(({ prefix, stem, suffix }) => [prefix, stem, suffix]).filter(Boolean);
}

function candidates(token, setup) {
  const shown = candidatesShown(token);
  const hidden = token.suggestions.length - shown;
  return [
    el("ol.candidates", token.suggestions.slice(0, shown).map((suggestion, index) => candidate(token, suggestion, index, setup))),
    hidden > 0 && el("button.quiet.small.more-candidates", { type: "button", "data-command": "showAll" }, el("kbd", "0"), ` ${hidden} more, under 1%`),
  ];
}

function candidate(token, suggestion, index, setup) {
  const choices = choicesOfSuggestion(suggestion);
  const isChosen = isSameReading(choices, token.links);
  const isFirst = index === 0 && token.state === "open" && !token.proposal;
  return el(
    "li",
    el(
      `button.candidate${isFirst ? ".first" : ""}`,
      { type: "button", "data-command": `choose${index + 1}`, disabled: !setup.mayLink, "aria-pressed": String(isChosen) },
      el("kbd", isChosen ? "✓" : String(index + 1)),
      reading(choices, setup, suggestion.reason),
      el("span.chance", suggestion.p === null ? "" : chance(suggestion.p)),
    ),
  );
}

function note({ id, author, text, is_flag: isFlag }, mayRemove) {
  return el(
    ".note.row",
    el("span.grow", isFlag && el("b", "⚑ Flagged "), el("bdi", text), author && el("span.hint", " — ", el("bdi", author))),
    mayRemove && el("button.small.quiet", { type: "button", "data-command": "removeNote", "data-argument": id }, "Remove"),
  );
}
