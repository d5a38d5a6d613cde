// One page of a document: what the server last said of its tokens, with the unsent decisions laid over it.

import { isWord } from "./doubt.js";

/**
 * The way to the server: `get` of `js/api.js` and the outbox. An answer that was made before the action `lastSaved` is
 * out of date, however late it arrives.
 * @typedef {{ get: (path: string, query?: object) => Promise<any>, outbox: any, lastSaved: number }} Server
 */

export const PAGE_TOKENS = 240;
const LONGEST_SENTENCE_KEPT_WHOLE = 60;

export class Passage {
  tokens = [];
  words = [];
  /** By sentence. */
  translations = {};
  /** @type {any} Its counts; null until the page has come. */
  document = null;
  /** @type {any} */
  learning = null;
  #server;
  /** @type {number | null} */
  #since = null;
  #byId = new Map();
  /** @type {any} */
  #still = null;
  #withheld = null;
  #expressionsAreStale = true;

  /** @param {Server} server */
  constructor(server, documentId, number) {
    this.#server = server;
    this.documentId = documentId;
    this.number = number;
  }

  get isLast() {
    return (this.number + 1) * PAGE_TOKENS >= this.document.tokens;
  }

  token(id) {
    return this.#byId.get(id);
  }

  /** Fetch what has changed, or `everything`. Resolves with the tokens that were replaced, or null if it came late. */
  async refresh({ everything = false } = {}) {
    const since = everything ? null : this.#since;
    const page = await this.#server.get(`documents/${this.documentId}/tokens/`, { ...this.#stretch, since, entries_apart: true });
    if (this.document && page.last_action < Math.max(this.#server.lastSaved, this.#since ?? 0)) return null;
    if (!page.complete && page.learning.model_version !== this.learning.model_version) {
      return this.refresh({ everything: true });
    }
    for (const suggestion of page.results.flatMap((token) => token.suggestions)) Object.assign(suggestion, page.entries[suggestion.entry]);
    this.#since = page.last_action;
    this.document = page.document;
    this.learning = page.learning;
    const fresh = page.complete ? this.#trimmed(page.results) : page.results.filter((token) => this.#byId.has(token.id));
    // A word that takes its first suggestion makes and unmakes no expression.
    this.#expressionsAreStale ||= page.complete || fresh.some(({ links, suggestions }) => links.length && links[0].entry !== suggestions[0]?.entry);
    const updated = fresh.map((token) => this.#update(token));
    if (page.complete) {
      this.translations = page.translations;
      this.tokens = updated;
      this.words = updated.filter(isWord);
      this.#byId = new Map(updated.map((token) => [token.id, token]));
    }
    this.layPending();
    return updated;
  }

  /** Expressions are fetched apart, so that the page does not wait for them. Resolves with the words that have changed. */
  async refreshExpressions() {
    if (!this.#expressionsAreStale) return [];
    const { results } = await this.#server.get(`documents/${this.documentId}/expressions/`, this.#stretch);
    this.#expressionsAreStale = false;
    return this.words.filter((word) => {
      const old = word.expressions ?? [];
      word.expressions = results.filter(({ tokens }) => tokens.includes(word.id));
      return JSON.stringify(old) !== JSON.stringify(word.expressions);
    });
  }

  get #stretch() {
    const offset = Math.max(0, this.number * PAGE_TOKENS - LONGEST_SENTENCE_KEPT_WHOLE);
    return { offset, limit: (this.number + 1) * PAGE_TOKENS + 1 - offset };
  }

  /** A list never reorders under the cursor. Returns the word left behind, if it now has other suggestions. */
  holdStill(token) {
    const released = this.#withheld ? [Object.assign(this.#still, { suggestions: this.#withheld })] : [];
    this.#still = token;
    this.#withheld = null;
    return released;
  }

  #update(fresh) {
    const token = this.#byId.get(fresh.id) ?? {};
    if (token !== this.#still) return Object.assign(token, fresh);
    this.#withheld = fresh.suggestions;
    return Object.assign(token, fresh, token.form === fresh.form ? { suggestions: token.suggestions } : { proposal: undefined });
  }

  layPending() {
    this.#server.outbox.pending.forEach((item) => this.lay(item));
  }

  /** Show an item of the outbox as if it were saved. Returns the tokens of this page that it touches. */
  lay({ action, local }) {
    const decisions = Object.entries((action ? local?.after : local?.before) ?? {});
    return decisions.flatMap(([id, decision]) => (this.token(+id) ? [Object.assign(this.token(+id), decision)] : []));
  }

  /** Pages break at the start of a sentence, unless that is far back. */
  #trimmed(tokens) {
    const pageStart = (number) => {
      const position = number * PAGE_TOKENS;
      const atBreak = tokens.find((token) => token.position >= position);
      if (!atBreak) return Infinity;
      const start = tokens.find((token) => token.sentence === atBreak.sentence).position;
      return position - start < LONGEST_SENTENCE_KEPT_WHOLE ? start : position;
    };
    const [start, end] = [pageStart(this.number), pageStart(this.number + 1)];
    return tokens.filter((token) => token.position >= start && token.position < end);
  }
}
