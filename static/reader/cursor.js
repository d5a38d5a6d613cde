// The open page and the word under the cursor, kept in step with the server.

import { isWaiting, needsALook } from "./doubt.js";
import { PAGE_TOKENS, Passage } from "./passage.js";

const PAGES_SEARCHED_FOR_DOUBT = 40;

/** An accepted entry is on the screen already, and reorders no suggestions, so the next regular sync will do. */
const isShownWhole = ({ action }) => action?.suggested && [action, ...(action.also ?? [])].every(({ entry }) => entry);

/** Sends "move" when the cursor is on another word, and "change" with the tokens that look different. */
export class Cursor extends EventTarget {
  /** @type {any} The open `Passage`; null until the first has come. */
  passage = null;
  /** @type {any} */
  token = null;
  /** The decision that the word had when the cursor reached it: the only one that its reader knowingly replaces. */
  seenAction = null;
  /** While something is being fetched that will change the screen, keys must wait. */
  isBusy = false;
  #documentId;
  #server;
  /** @type {Passage | null} */
  #ahead = null;
  /** @type {Passage | null} The page that was open last, where an undo is likely to lead. */
  #left = null;
  /** @type {Promise<void> | null} */
  #syncing = null;
  /** @type {object | null} */
  #syncAgain = null;

  /**
   * @param {number} documentId
   * @param {Omit<import("./passage.js").Server, "lastSaved">} server
   */
  constructor(documentId, { get, outbox }) {
    super();
    this.#documentId = documentId;
    this.#server = { get, outbox, lastSaved: 0 };
    outbox.addEventListener("queued", ({ detail }) => this.changed(this.passage?.lay(detail.item) ?? []));
    outbox.addEventListener("saved", ({ detail: { item, action } }) => (isShownWhole(item) ? this.#noteSaved(action) : this.saved(action)));
    outbox.addEventListener("refused", () => this.sync({ everything: true }));
  }

  moveTo(token) {
    if (token === this.token) return;
    const left = this.token;
    const dropped = left?.proposal || left?.part !== undefined ? [left] : [];
    if (left) Object.assign(left, { proposal: undefined, part: undefined, showsAll: false });
    this.token = token ?? null;
    this.seenAction = token?.action ?? null;
    const released = [...dropped, ...this.passage.holdStill(this.token)];
    if (released.length) this.changed(released);
    this.dispatchEvent(new Event("move"));
  }

  /**
   * Show a reading of this word in place of its own, until Enter takes it or the cursor leaves.
   * @param {import("./choices.js").Choice[] | undefined} choices
   * @param {number} [part] the one to have in hand
   */
  propose(choices, part) {
    this.token.proposal = choices;
    this.takeInHand(part);
  }

  takeInHand(part) {
    this.token.part = part;
    this.changed([this.token]);
  }

  changed(tokens) {
    this.dispatchEvent(Object.assign(new Event("change"), { tokens }));
  }

  saved(action) {
    this.#noteSaved(action);
    return this.sync();
  }

  #noteSaved(action) {
    this.#server.lastSaved = Math.max(this.#server.lastSaved, action.id);
  }

  /** Go to the first word at or after a position. */
  async goTo(position) {
    await this.holdingKeys(async () => {
      // A page starts with its first sentence, which may be before its own share of the positions.
      const held = this.#held.find(({ tokens }) => tokens.some((token) => token.position === position));
      let passage = await this.#fetch(held?.number ?? Math.floor(position / PAGE_TOKENS));
      const isThere = (word) => word.position >= position;
      if (!passage.words.some(isThere) && !passage.isLast) passage = await this.#fetch(passage.number + 1);
      this.#open(passage, passage.words.find(isThere) ?? passage.words.at(-1));
    });
  }

  async turnPage(step) {
    if (step > 0 ? this.passage.isLast : this.passage.number === 0) return;
    await this.holdingKeys(async () => {
      const passage = await this.#fetch(this.passage.number + step);
      this.#open(passage, passage.words.at(step > 0 ? 0 : -1));
    });
  }

  /** Resolves with false if every word from here on is decided. */
  async toNextOpen() {
    if (await this.#toNext(isWaiting, 1)) return true;
    if (this.passage.isLast) return false;
    // Neither this page nor the next has one; the next reaches at least this far.
    const start = (this.passage.number + 1.5) * PAGE_TOKENS;
    const { place } = await this.holdingKeys(() => this.#server.get(`documents/${this.#documentId}/place/`, { start }));
    if (place) await this.goTo(place.position);
    return Boolean(place);
  }

  /** Resolves with false if there is none up to the end of the text. A long search stops where it has got to. */
  toNextDoubtful() {
    return this.#toNext(needsALook, PAGES_SEARCHED_FOR_DOUBT, { stopsAtLimit: true });
  }

  async #toNext(isWanted, pages, { stopsAtLimit = false } = {}) {
    const here = this.passage.words.find((word) => word.position > (this.token?.position ?? -1) && isWanted(word));
    if (here) {
      this.moveTo(here);
      return true;
    }
    return this.holdingKeys(async () => {
      let passage = this.passage;
      for (let left = pages; left > 0 && !passage.isLast; left--) {
        passage = await this.#fetch(passage.number + 1);
        const word = passage.words.find(isWanted) ?? (stopsAtLimit && left === 1 && passage.words.at(-1));
        if (!word) continue;
        this.#open(passage, word);
        return true;
      }
      return false;
    });
  }

  async holdingKeys(work) {
    this.isBusy = true;
    try {
      return await work();
    } finally {
      this.isBusy = false;
    }
  }

  get #held() {
    return [this.passage, this.#ahead, this.#left].filter((passage) => passage?.document);
  }

  async #fetch(number) {
    const held = this.#held.find((passage) => passage.number === number);
    const passage = held ?? new Passage(this.#server, this.#documentId, number);
    if (held) held.layPending();
    else await passage.refresh();
    return passage;
  }

  #open(passage, word) {
    if (passage === this.passage) return this.moveTo(word);
    this.#left = this.passage;
    this.passage = passage;
    this.changed(passage.tokens);
    this.moveTo(word);
    const next = this.#held.find(({ number }) => number === passage.number + 1);
    this.#ahead = passage.isLast ? null : (next ?? new Passage(this.#server, this.#documentId, passage.number + 1));
    this.sync();
  }

  /** Fetch others' work and fresh suggestions. One request at a time; a failed one waits for the next turn. */
  sync(options) {
    if (this.#syncing) {
      this.#syncAgain = options ?? this.#syncAgain ?? {};
    } else if (this.passage) {
      this.#syncing = this.#syncUntilCurrent(options).finally(() => (this.#syncing = null));
    }
    return this.#syncing;
  }

  async #syncUntilCurrent(options) {
    try {
      for (let next = options ?? {}; next; next = this.#syncAgain) {
        this.#syncAgain = null;
        await this.#refreshPage(next);
      }
      // The next page is kept ready, so that turning to it is instant and needs no connection.
      const isNearEnd = this.token && this.passage.tokens.at(-1).position - this.token.position < PAGE_TOKENS / 8;
      if (this.#ahead && (!this.#ahead.document || isNearEnd)) this.#ahead.refresh().catch(() => {});
    } catch (error) {
      if (error.status === undefined) throw error;
    }
  }

  async #refreshPage(options) {
    const { passage } = this;
    const updated = await passage.refresh(options);
    if (!updated || passage !== this.passage) return;
    this.changed(updated);
    if (this.token && !passage.words.includes(this.token)) {
      this.moveTo(passage.words.findLast((word) => word.position <= this.token.position) ?? passage.words[0]);
    }
    const expressed = await passage.refreshExpressions();
    if (expressed.length && passage === this.passage) this.changed(expressed);
  }
}
