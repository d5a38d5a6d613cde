// What is left to decide of one form. A decision gives a new FormWork, so undo is only to go back to the old one.

import { areSameEntries, choicesOfSuggestion, linkFields } from "../reader/choices.js";

export class FormWork {
  index = 0;
  cursor = 0;
  pulled = new Set();

  /** `decided` are tokens to leave out. */
  static of(review, decided) {
    const groups = review.groups.map(({ suggestion, tokens, p, readings }) => ({
      suggestion: review.readings[suggestion],
      words: tokens
        .map((token, at) => ({ token, p: p[at], reading: review.readings[readings[at]] }))
        .filter(({ token }) => !decided.has(token)),
    }));
    const lines = new Map(review.lines.map((line) => [line.token, line]));
    return new FormWork(review, lines, groups, review.choices);
  }

  /** A group's `suggestion` is null if its words were pulled out of another. */
  constructor(review, lines, groups, choices, index = 0) {
    this.review = review;
    this.lines = lines;
    this.choices = choices;
    this.groups = groups.filter(({ words }) => words.length);
    this.turnTo(index);
  }

  get group() {
    return this.groups[this.index];
  }

  get left() {
    return this.groups.reduce((sum, { words }) => sum + words.length, 0);
  }

  /** The words that a chosen entry goes to: those pulled out, or else the whole group. */
  get target() {
    return this.pulled.size ? this.group.words.filter((word) => this.pulled.has(word)) : this.group.words;
  }

  /** The words that Enter accepts. */
  get kept() {
    return this.group.words.filter((word) => !this.pulled.has(word));
  }

  turnTo(index) {
    this.index = Math.max(0, Math.min(index, this.groups.length - 1));
    this.cursor = 0;
    this.pulled = new Set();
  }

  /** The work that remains once these words of the group are decided. */
  without(words, { restIsDoubted = false } = {}) {
    const gone = new Set(words);
    const rest = { suggestion: restIsDoubted ? null : this.group.suggestion, words: this.group.words.filter((word) => !gone.has(word)) };
    const next = new FormWork(this.review, this.lines, this.groups.with(this.index, rest), this.choices, this.index);
    // Reading goes on where it had got to.
    const read = this.group.words.slice(0, this.cursor).filter((word) => !gone.has(word)).length;
    if (rest.words.length && !restIsDoubted) next.cursor = Math.min(read, rest.words.length - 1);
    return next;
  }
}

/** The words that were suggested these entries count as accepted. All get the cut that the screen shows. */
export function linkAction(words, choices) {
  // An entry that was typed in is made once, with what was typed, whatever was proposed.
  const isTyped = choices[0].entry === null && !choices[0].draft.reuse;
  const wasSuggested = ({ reading }) => !isTyped && areSameEntries(choices, choicesOfSuggestion(reading));
  const item = (suggested) => ({ tokens: words.filter((word) => wasSuggested(word) === suggested).map(({ token }) => token), ...linkFields(choices), suggested });
  const items = [true, false].map(item).filter(({ tokens }) => tokens.length);
  return { ...(items.length === 1 ? { kind: "link", ...items[0] } : { kind: "link_each", items }), on_conflict: "skip" };
}
