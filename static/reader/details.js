// The panel's sections for what a project records beside entries: parts, grammar, senses and expressions.

import { records } from "../grammar/project.js";
import { chance, el, headword, script } from "../js/dom.js";
import { analysesInHand } from "./amending.js";
import { lettersOf, partInHand, shownChoices } from "./choices.js";
import { analysisText } from "./page-view.js";

const EDGE_KEYS = ["startLeft", "startRight", "endLeft", "endRight"];

export function commandButton(commands, name) {
  const { label, keyName, hint } = commands[name];
  return el("button.small", { type: "button", "data-command": name, title: hint }, el("kbd", keyName), " ", label);
}

function section(name, title, tools, ...content) {
  return el(`section.detail.${name}`, el("header", el("h3", title), el(".tools", tools)), content);
}

export function partsSection(token, { direction }, commands) {
  if (!records.parts) return null;
  const choices = shownChoices(token);
  const part = (choice, at) =>
    el("button", { type: "button", "data-command": "takeInHand", "data-argument": at, "aria-pressed": String(at === partInHand(token)) }, script(lettersOf(choice) || choice.headword));
  const isCut = choices.length > 1;
  const tools = [...EDGE_KEYS, "cutOff", ...(isCut ? ["uncut", "nextPart", "nextEntry"] : [])];
  return section(
    "cutting",
    "Parts",
    isCut && el("span.pieces", { dir: direction }, choices.map(part)),
    el(".tools", tools.map((name) => commandButton(commands, name))),
  );
}

export function grammarSection(token, commands) {
  const choice = shownChoices(token)[partInHand(token)];
  if (!records.grammar || !choice) return null;
  const option = (analysis, index) =>
    el(
      "li",
      el(
        "button.analysis",
        { type: "button", "data-command": `analysis${index + 1}`, title: analysis.tags, "aria-pressed": String(analysis.pos === choice.pos && analysis.tags === choice.tags) },
        el("kbd", `⇧${index + 1}`),
        el("span.grow", analysisText(analysis)),
        // Until grammar has been learned, an analysis has no probability.
        el("span.chance", analysis.p > 0 && chance(analysis.p)),
      ),
    );
  return section("analyses", "Grammar", commandButton(commands, "grammar"), el("ol", analysesInHand(token).map(option)));
}

export function senseSection(token, commands) {
  const choice = shownChoices(token)[partInHand(token)];
  if (!records.senses || !choice?.sense || (choice.senses?.length ?? 0) < 2) return null;
  const p = choice.sense_p === undefined ? "chosen" : chance(choice.sense_p);
  return section("sensing", "Sense", commandButton(commands, "sense"), el("p.row", el("bdi.grow", choice.sense_gloss), el("span.chance", p)));
}

export function expressionsSection(token, { base, mayLink }) {
  const line = ({ id, entry }, index) =>
    el(
      "p.row",
      el("a.headword", { href: `${base}dictionary/${entry.id}/` }, headword(entry), id === null && "?"),
      el("bdi.grow", entry.gloss),
      mayLink && id === null && el("button.small", { type: "button", "data-command": "expression", "data-argument": index }, el("kbd", "W"), " Link it"),
      mayLink && id !== null && el("button.small.quiet", { type: "button", "data-command": "removeExpression", "data-argument": id }, "Remove"),
    );
  return token.expressions?.length > 0 && section("expressed", "Expression", null, token.expressions.map(line));
}
