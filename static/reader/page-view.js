// What the interlinear text and the table share: a cell for each word, the cursor among them, and what each must say.

import { grammarLabel, records, tagset } from "../grammar/project.js";
import { all, chance, el, fill, headword, script } from "../js/dom.js";
import { lettersOf, shownChoices } from "./choices.js";
import { hasDoubtfulEntry, isOpen, isUnsure, isWord } from "./doubt.js";

const SCREEN_PIXELS_FOR_A_WORD = 25_000;
const STATE_NAMES = { open: "not linked", linked: "linked", skipped: "not to be linked" };

/** A subclass gives `setSentences` and `drawWord`, and fills `cells` in the order in which the arrows pass them. */
export class PageView {
  /** @type {Map<number, HTMLElement>} */
  cells = new Map();
  #layout = "";
  /** @type {number | undefined} */
  #number;
  #wasTurned = false;
  /** @type {HTMLElement | undefined} */
  #current;

  /**
   * @param {HTMLElement} root
   * @param {string} direction that of the text
   */
  constructor(root, direction) {
    this.root = root;
    this.direction = direction;
  }

  /** Set the whole page if its wording is new, or else draw the words that have `changed`. */
  show({ tokens, translations, number }, changed) {
    const layout = JSON.stringify([tokens.map(({ id, sentence, reference, form }) => [id, sentence, reference, form]), translations]);
    if (layout === this.#layout) return this.draw(changed);
    this.#layout = layout;
    this.#wasTurned = (this.#number ?? number) !== number;
    this.#number = number;
    this.cells.clear();
    const sentences = [];
    for (const token of tokens) {
      if (sentences.at(-1)?.[0].sentence === token.sentence) sentences.at(-1).push(token);
      else sentences.push([token]);
    }
    this.setSentences(sentences.map((own) => ({ tokens: own, heading: headingOf(own), translations: (translations[own[0].sentence] ?? []).map(translation) })));
    this.draw(tokens);
  }

  draw(tokens) {
    for (const token of tokens) {
      const cell = this.cells.get(token.id);
      if (!cell) continue;
      const isUnseen = token.origin === "unseen";
      const classes = {
        word: true, [token.state]: true, doubtful: hasDoubtfulEntry(token), proposed: token.proposal, closed: token.blind === "closed",
        unseen: isUnseen, flagged: token.notes.some((note) => note.is_flag), noted: token.notes.length,
      };
      cell.className = Object.keys(classes).filter((name) => classes[name]).join(" ");
      cell.title = isUnseen ? "accepted unseen" : "";
      this.drawWord(cell, token, isUnseen ? "accepted unseen" : STATE_NAMES[token.state]);
    }
  }

  /** @param {{ tokens: any[], heading: string, translations: HTMLElement[] }[]} _sentences */
  setSentences(_sentences) {}

  drawWord(_cell, _token, _stateName) {}

  select(token) {
    this.#current?.setAttribute("aria-selected", "false");
    this.#current = this.cells.get(token?.id);
    this.#current?.setAttribute("aria-selected", "true");
    if (this.#current) this.root.setAttribute("aria-activedescendant", this.#current.id);
    else this.root.removeAttribute("aria-activedescendant");
  }

  /** @param {ScrollLogicalPosition} block */
  scrollToSelected(block = "nearest") {
    if (this.#wasTurned && this.#current) this.#putOffDistantSentences(this.#current);
    this.#wasTurned = false;
    this.#current?.scrollIntoView({ block });
  }

  /**
   * Laying out a page takes several frames, so what is off the screen waits until the rest has been painted.
   * @param {HTMLElement} current
   */
  #putOffDistantSentences(current) {
    const cells = [...this.cells.values()];
    const [at, reach] = [cells.indexOf(current), Math.ceil((innerWidth * innerHeight) / SCREEN_PIXELS_FOR_A_WORD)];
    const near = new Set(cells.slice(Math.max(0, at - reach), at + reach).map((cell) => cell.closest(".sentence")));
    const distant = all(".sentence", HTMLElement, this.root).filter((sentence) => !near.has(sentence));
    const reveal = () => {
      const { top } = current.getBoundingClientRect();
      for (const sentence of distant) sentence.hidden = false;
      this.root.closest(".reader-page")?.scrollBy(0, current.getBoundingClientRect().top - top);
    };
    for (const sentence of distant) sentence.hidden = true;
    requestAnimationFrame(() => setTimeout(reveal));
  }

  /** The id of the next word in the text's own direction (1) or against it (-1). */
  wordBeside(step) {
    const ids = [...this.cells.keys()];
    return ids[ids.indexOf(Number(this.#current?.dataset.token)) + step];
  }

  /** The id of the nearest word on the line above (-1) or below (1). */
  wordOnAdjacentLine(step) {
    const middle = (box) => (box.left + box.right) / 2;
    const from = this.#current?.getBoundingClientRect();
    if (!from) return undefined;
    const places = [...this.cells].map(([id, cell]) => {
      const box = cell.getBoundingClientRect();
      return { id, away: Math.round((box.top - from.top) * step), aside: Math.abs(middle(box) - middle(from)) };
    });
    return places.filter(({ away }) => away > 0).sort((a, b) => a.away - b.away || a.aside - b.aside)[0]?.id;
  }

  /** The attributes by which a word is clicked and selected. */
  cellAttributes(token, role) {
    return { id: `word-${token.id}`, "data-token": token.id, role, "aria-selected": "false" };
  }
}

/** What parts a token from the next: nothing, a space, or a sign such as the point between the words of an inscription. */
export const divider = ({ after }) => after.replace(/\s+/g, " ");
export const runningText = (tokens) => tokens.map((token) => token.form + divider(token)).join("");

/** An editor's heading has letters, but no word to link. */
function headingOf(tokens) {
  return !tokens.some(isWord) && /\p{L}/u.test(runningText(tokens)) ? runningText(tokens).trim() : "";
}

function translation({ language, text }) {
  return el("p.translation", { lang: language, dir: "auto" }, text);
}

/** For each of a word's links or guesses, the lines that say it. Only what the project records is among them. */
export function linesOf(token) {
  const choices = shownChoices(token);
  const isGuess = isOpen(token) || token.proposal;
  const mark = isGuess ? "?" : token.origin === "unseen" && "≈";
  return choices.map((choice, at) => ({
    letters: records.parts && el("span.letters", script(cutText(choice) || (choices.length > 1 ? "–" : token.form))),
    lemma: el("span.lemma", choice.headword ? headword(choice) : "…", mark && at === choices.length - 1 && el("span.mark", mark)),
    gloss: glossLine(choice, isGuess),
    grammar: records.grammar && grammarLine(choice),
  }));
}

/** "leg·it" */
export function cutText(choice) {
  return lettersOf(choice) && [choice.prefix, choice.stem, choice.suffix].filter(Boolean).join("·");
}

function glossLine(choice, isGuess) {
  const sense = records.senses && choice.sense_gloss;
  const text = isGuess && choice.entry === null && choice.headword ? "new entry" : sense || choice.short_gloss || choice.gloss;
  return withDoubt(el("bdi.gloss", { lang: "" }, text), sense ? choice.sense_p : undefined);
}

/** @param {import("./choices.js").Choice} choice */
export function grammarLine(choice) {
  return withDoubt(el("span.grammar", { lang: "en", dir: "ltr" }, analysisText(choice)), choice.grammar_p);
}

/** @param {import("../grammar/tagset.js").Analysis} analysis */
export function analysisText(analysis) {
  const label = grammarLabel(analysis);
  return [el("span", tagset.posLabel(analysis.pos)), label && [" ", el("i", label)]];
}

function withDoubt(line, p) {
  if (p === undefined) return line;
  line.classList.add("guess");
  line.title = `${line.textContent}: ${chance(p)}`;
  line.classList.toggle("unsure", isUnsure(p));
  return line;
}

/** Under its first word an expression has its headword, and under the others a mark that leads back to it. */
export function drawExpressions(root, token) {
  const line = ({ id, entry, tokens }) =>
    el(`span.expression${id === null ? ".guess" : ""}`, { title: `${entry.headword}: ${entry.gloss}` }, tokens[0] === token.id ? headword(entry) : "⋯", id === null && el("span.mark", "?"));
  fill(root, (token.expressions ?? []).map(line));
}
