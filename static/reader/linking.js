// Decisions. Each shows at once and is sent in the background.

import { records } from "../grammar/project.js";
import { counted, script } from "../js/dom.js";
import { outbox } from "../js/outbox.js";
import { toast } from "../js/toast.js";
import { NO_CUT, NO_GRAMMAR, NO_SENSE, areSameEntries, choicesOfSuggestion, decided, isSameReading, linkFields, offeredChoices, shownChoices } from "./choices.js";
import { isOpen, isWaiting, lacksGrammar, sureRun } from "./doubt.js";

const OUTWEIGHED_BY_ONE_LINK = 3;
const OFFER_MS = 8000;

/** A person vouches for what the screen showed, and that is what the project records. */
function asShown(choices) {
  return choices.map((choice) => ({ ...choice, ...(!records.grammar && NO_GRAMMAR), ...(!records.senses && NO_SENSE), ...(!records.parts && NO_CUT) }));
}

export class Linking {
  #cursor;
  /** @type {{ token: any, choices: any[], until: number, close?: () => void } | null} */
  #offer = null;
  /** @type {(offer: any) => unknown} Called when the scholar takes up an offer to link like occurrences. */
  onOfferTaken = () => {};

  constructor(cursor) {
    this.#cursor = cursor;
  }

  /** The word and choices of the last correction, while the offer to repeat it stands. */
  get offer() {
    return this.#offer && Date.now() < this.#offer.until ? this.#offer : null;
  }

  /** Enter: take what the screen shows. A decision that stands already is left alone. */
  accept() {
    const { token } = this.#cursor;
    const choices = shownChoices(token);
    if (choices.length && (isWaiting(token) || token.origin === "unseen" || token.proposal || lacksGrammar(token))) this.link(choices);
    return this.goOn();
  }

  acceptRestOfSentence() {
    const { token, passage } = this.#cursor;
    const rest = passage.words.filter((word) => word.sentence === token.sentence && word.position >= token.position);
    const { sure, stop } = sureRun(rest);
    if (sure.length) {
      const decisions = sure.map((word) => [word, "linked", asShown(shownChoices(word))]);
      const items = decisions.map(([word, , choices]) => ({ tokens: [word.id], ...linkFields(choices), suggested: true }));
      this.#send({ kind: "link_each", items }, decisions);
    }
    if (stop === token) return toast("This word is in doubt. Enter accepts it alone.");
    this.#cursor.moveTo(stop ?? rest.at(-1));
    return stop ? undefined : this.goOn();
  }

  link(shown) {
    const { token } = this.#cursor;
    // What a person or a file has said of a word stays, even where the project no longer records it.
    const choices = isOpen(token) || token.origin === "unseen" ? asShown(shown) : shown;
    const [first] = token.suggestions;
    const suggested = Boolean(first) && areSameEntries(choices, choicesOfSuggestion(first));
    const isCorrection = !areSameEntries(choices, offeredChoices(token));
    const others = token.open_occurrences - (isOpen(token) ? 1 : 0);
    this.#send({ kind: "link", tokens: [token.id], ...linkFields(choices), suggested }, [[token, "linked", choices]]);
    if (!isCorrection) return;
    this.#suggestElsewhere(token, choices);
    if (others > 0) this.#offerElsewhere(token, choices, others);
  }

  skip() {
    const { token } = this.#cursor;
    this.#send({ kind: "skip", tokens: [token.id] }, [[token, "skipped", []]]);
    return this.goOn();
  }

  unlink() {
    const { token } = this.#cursor;
    if (!isOpen(token)) this.#send({ kind: "unlink", tokens: [token.id] }, [[token, "open", []]]);
  }

  async undo() {
    const { token } = this.#cursor;
    // A new cut or part is the last thing that was done, though it is not saved.
    const isUnsaved = token?.proposal && !isSameReading(token.proposal, token.links);
    if (token?.proposal) this.#cursor.propose(undefined);
    if (isUnsaved) return;
    this.#withdrawOffer();
    const item = outbox.undoLast();
    if (!item) return toast("There is nothing to undo in this tab. The project’s history has the rest.");
    if (item.local?.document === this.#cursor.passage.documentId) await this.#cursor.goTo(item.local.position);
  }

  async goOn() {
    if (!(await this.#cursor.toNextOpen())) toast("Every word from here to the end of this text is decided.");
  }

  #send(action, decisions) {
    this.#withdrawOffer();
    const { token, passage, seenAction } = this.#cursor;
    const before = {}, after = {};
    token.proposal = undefined;
    for (const [word, state, links] of decisions) {
      const isDecided = state !== "open";
      before[word.id] = { state: word.state, links: word.links, origin: word.origin, author: word.author };
      after[word.id] = {
        state, links: decided(links),
        origin: isDecided ? "person" : "", author: isDecided ? document.body.dataset.user : null,
      };
    }
    const local = { before, after, document: passage.documentId, position: token.position };
    outbox.send({ ...action, replaces: seenAction ? [seenAction] : [] }, local);
  }

  /** The server's ranking follows in a moment, but the next occurrence may be the very next word. */
  #suggestElsewhere(token, choices) {
    const twins = this.#cursor.passage.words.filter((word) => word !== token && word.key === token.key);
    for (const twin of twins) {
      // Grammar and sense belong to one occurrence.
      const [first, ...also] = decided(choices).map((choice) => ({ ...choice, ...NO_GRAMMAR, ...NO_SENSE, ...(twin.form !== token.form && NO_CUT) }));
      const others = twin.suggestions.filter((each) => !areSameEntries(choices, choicesOfSuggestion(each)));
      if (others.length < twin.suggestions.length && others[0] !== twin.suggestions[0]) continue;
      const entries = also.map((choice) => ({ ...choice, id: choice.entry, pos: choice.entry_pos, link: choice }));
      const suggestion = { ...first, also: entries, p: null, seen: 1, reason: "just linked so" };
      twin.suggestions = others.toSpliced(others[0]?.seen > OUTWEIGHED_BY_ONE_LINK ? 1 : 0, 0, suggestion);
    }
    this.#cursor.changed(twins);
  }

  #offerElsewhere(token, choices, count) {
    const offer = { token, choices: decided(choices), until: Date.now() + OFFER_MS };
    const message = [script(token.form), ` has ${counted(count, "more unlinked occurrence")}.`];
    const close = toast(message, { slot: "offer", buttons: { "Link them alike… (A)": () => this.onOfferTaken(offer) } });
    this.#offer = { ...offer, close };
  }

  #withdrawOffer() {
    this.#offer?.close?.();
    this.#offer = null;
  }
}
