// The interlinear text: each word above its headword, its gloss, and whatever else the project records.

import { el, fill, one } from "../js/dom.js";
import { partInHand } from "./choices.js";
import { runsOf } from "./direction.js";
import { isWord } from "./doubt.js";
import { PageView, divider, drawExpressions, linesOf } from "./page-view.js";

export class TextView extends PageView {
  setSentences(sentences) {
    Object.assign(this.root, { className: "script interlinear", dir: this.direction });
    this.root.setAttribute("role", "listbox");
    fill(this.root, sentences.map((sentence) => this.#sentence(sentence)));
  }

  drawWord(cell, token, stateName) {
    const parts = linesOf(token).map(({ letters, lemma, gloss, grammar }) => el("span.part", letters, lemma, gloss, grammar));
    const nothing = el("span.part", el("span.lemma", token.state === "skipped" && "—"), el("span.gloss"));
    fill(one(".parts", HTMLElement, cell), parts.length ? parts : nothing);
    if (parts.length > 1) parts[partInHand(token)].classList.add("in-hand");
    drawExpressions(one(".expressions", HTMLElement, cell), token);
    cell.lastChild.textContent = stateName;
  }

  #sentence({ tokens, heading, translations }) {
    const { reference } = tokens[0];
    const words = heading ? el("p.heading", heading) : el(".words", runsOf(tokens, this.direction).map((run) => this.#run(run)));
    return el(
      ".sentence",
      { role: "group" },
      el("span.reference", { "aria-hidden": "true", title: reference }, el("bdi", !heading && reference)),
      el("div", words, translations),
    );
  }

  /** Punctuation stands on the line of the word that it touches. */
  #run({ direction, tokens }) {
    const cells = [];
    let leading = "";
    tokens.forEach((token, index) => {
      if (isWord(token)) {
        cells.push(this.#word(token, leading));
        // The text writes these two as one word.
        if (!token.after && tokens[index + 1] && isWord(tokens[index + 1])) cells.at(-1).firstChild.append(el("span.muted", "-"));
        leading = "";
      } else if (cells.length && !leading && (tokens[index - 1].after === "" || token.after !== "")) {
        cells.at(-1).firstChild.append(tokens[index - 1].after && " ", token.form);
      } else {
        leading += token.form + (token.after && " ");
      }
    });
    const isContrary = direction !== this.direction;
    for (const cell of isContrary ? cells.toReversed() : cells) this.cells.set(Number(cell.dataset.token), cell);
    const content = [cells, leading && el("span.form", leading)];
    return isContrary ? el(".words", { dir: direction }, content) : content;
  }

  #word(token, leading) {
    return el(
      "span.word",
      this.cellAttributes(token, "option"),
      el("span.form", leading, el("bdi", token.form), divider(token).trim()),
      el("span.parts"),
      el("span.expressions"),
      el("span.visually-hidden", { lang: "en" }),
    );
  }
}
