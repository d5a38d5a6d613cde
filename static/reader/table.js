// The text as a table, a row for each word, as Pyrrha sets it.

import { records } from "../grammar/project.js";
import { el, fill } from "../js/dom.js";
import { isWord } from "./doubt.js";
import { PageView, divider, drawExpressions, linesOf, runningText } from "./page-view.js";

/** Tokens on either side of the word. */
const CONTEXT = 4;

const COLUMNS = [
  ["place", "Place"],
  ["form", "Form"],
  ["letters", "Parts", records.parts],
  ["lemma", "Entry"],
  ["grammar", "Grammar", records.grammar],
  ["gloss", records.senses ? "Sense" : "Gloss"],
  ["context", "Context"],
  ["alike", "Alike"],
].flatMap(([name, title, isShown = true]) => (isShown ? [{ name: String(name), title }] : []));

export class TableView extends PageView {
  setSentences(sentences) {
    Object.assign(this.root, { className: "word-table", dir: "ltr" });
    this.root.setAttribute("role", "grid");
    const head = el("tr", { role: "row", lang: "en" }, COLUMNS.map(({ name, title }) => el(`th.column-${name}`, { role: "columnheader" }, title)));
    fill(this.root, el("table", { role: "presentation" }, el("thead", head), sentences.map((sentence) => this.#sentence(sentence))));
  }

  drawWord(row, token, stateName) {
    const cell = (name) => row.querySelector(`.column-${name}`);
    const parts = linesOf(token);
    for (const name of ["letters", "lemma", "grammar", "gloss"].filter(cell)) {
      fill(cell(name), parts.map((lines) => el(".line", lines[name])));
    }
    const expressions = el(".expressions");
    drawExpressions(expressions, token);
    cell("lemma").append(token.state === "skipped" ? el("span.lemma", "—") : "", expressions, el("span.visually-hidden", { lang: "en" }, stateName));
    fill(cell("alike"), token.occurrences > 1 && (token.occurrences - 1).toLocaleString("en"));
  }

  #sentence({ tokens, heading, translations }) {
    const across = (kind, content) => el(`tr.${kind}`, { role: "row" }, el("td", { role: "gridcell", colspan: COLUMNS.length }, content));
    const rows = tokens.flatMap((token, at) => (isWord(token) ? [this.#row(token, tokens, at)] : []));
    return el("tbody", heading && across("title", el("p.heading.script", { dir: this.direction }, heading)), rows, translations.length > 0 && across("translated", translations));
  }

  #row(token, sentence, at) {
    const before = runningText(sentence.slice(Math.max(0, at - CONTEXT), at));
    const after = divider(token) + runningText(sentence.slice(at + 1, at + 1 + CONTEXT));
    const content = {
      place: token === sentence.find(isWord) && el("bdi.reference", token.reference || String(token.position + 1)),
      form: el("span.form.script", el("bdi", token.form)),
      context: el(".context.script", { dir: this.direction }, el("span.before", el("span", before)), el("mark", token.form), el("span.after", after)),
    };
    const row = el("tr.word", this.cellAttributes(token, "row"), COLUMNS.map(({ name }) => el(`td.column-${name}`, { role: "gridcell" }, content[name])));
    this.cells.set(token.id, row);
    return row;
  }
}
