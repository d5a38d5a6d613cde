// One person's decisions on their way to one project. They are kept in the browser's storage until the server has
// them, so they outlive a lost connection, a reload or a closed tab. Each carries a key, so sending it twice is harmless.
// This module knows nothing of the page: see outbox.js.

const PREFIX = "headword:outbox:";
const HISTORY_LENGTH = 200;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 5000;
const REFUSALS = [400, 403, 404, 409, 413];
const CRASHES_BORNE = 5;
/** Others wait for the project while a batch is stored. The size is what a closing page may still send, as UTF-8. */
const BATCH = { actions: 50, characters: 20_000 };

/**
 * @typedef {object} Item Either an `action`, or the undo of the action `actionId`, once the item `undoes` has given one.
 * @property {string} key
 * @property {number} order
 * @property {any} [action]
 * @property {string | null} [undoes]
 * @property {number} [actionId]
 * @property {any} [local] What the page needs in order to show it before it is saved.
 * @property {{ message: string, replaces?: number[], isOwn?: boolean }} [refusal]
 *
 * @typedef {{ status: number, message: string, body: any }} Failure `status` is 0 when no answer came.
 * @typedef {{ action?: any, failure?: Failure }} Outcome
 *
 * @typedef {object} Surroundings
 * @property {(path: string, body?: object, options?: { keepalive?: boolean }) => Promise<any>} post
 * @property {Storage} shared What all tabs share.
 * @property {Storage} own This tab's own.
 * @property {string} tab
 * @property {() => string} newKey
 */

/**
 * Every stored item, of any person and project, oldest first.
 * @param {Storage} storage
 * @returns {{ user: string, project: string, item: Item }[]}
 */
export function storedItems(storage) {
  const names = Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "");
  const found = names.filter((name) => name.startsWith(PREFIX)).flatMap((name) => {
    const [user, project] = name.slice(PREFIX.length).split(":");
    const item = read(storage, name);
    return item?.key ? [{ user: decodeURIComponent(user), project, item }] : [];
  });
  return found.sort((a, b) => a.item.order - b.item.order);
}

/**
 * @param {Storage} storage
 * @param {string} name
 */
function read(storage, name) {
  try {
    return JSON.parse(storage.getItem(name) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Events, with `detail.item`: "queued"; "saved" (and `detail.action`); "refused" (and `detail.error`); and "unsettled",
 * for a refusal that its author has yet to answer. Without an item: "delayed" (with `detail.error`), and "change".
 */
export class Outbox extends EventTarget {
  /** @type {Item[]} */
  pending = [];
  /** How often in a row sending has failed. */
  failures = 0;
  /** False once the storage has been full. */
  isStored = true;
  #user;
  #project;
  #around;
  #prefix;
  /** @type {{ key?: string, id?: number, action?: any, local?: any }[]} */
  #history;
  /** The keys of the items that were found in the storage, which another tab may be sending too. */
  #adopted = new Set();
  #refusalsShown = new Set();
  #isSending = false;
  #crashes = 0;
  /** After a batch has failed as a whole, so many go one by one, to find which is at fault. */
  #singles = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;

  /**
   * @param {string} user
   * @param {string} project
   * @param {Surroundings} around
   */
  constructor(user, project, around) {
    super();
    this.#user = user;
    this.#project = project;
    this.#around = around;
    this.#prefix = `${PREFIX}${encodeURIComponent(user)}:${project}:`;
    this.#history = read(around.own, `${this.#prefix}history`) ?? [];
  }

  /**
   * @override
   * @param {string} name
   * @param {any} listener
   * @param {AddEventListenerOptions} [options]
   */
  addEventListener(name, listener, options) {
    super.addEventListener(name, listener, options);
  }

  /**
   * @param {object} action
   * @param {any} [local] any JSON
   */
  send(action, local = null) {
    const item = this.#add({ action: { ...action, tab: this.#around.tab }, local });
    this.remember({ key: item.key, action: item.action, local });
    return item;
  }

  /** Put an action that was done directly in the way of `undoLast`: `remember({ id })`. */
  remember(done) {
    this.#keepHistory([...this.#history, done].slice(-HISTORY_LENGTH));
  }

  /** Undo this tab's latest action, sent or not. Returns null if there is none. */
  undoLast() {
    const last = this.#history.at(-1);
    if (!last) return null;
    this.#keepHistory(this.#history.slice(0, -1));
    // Another tab has sent it while this one was away. Sending it again gives its id.
    if (!last.id && last.action && !this.pending.some(({ key }) => key === last.key)) {
      this.#add({ key: last.key, action: last.action, local: last.local });
    }
    return this.#add({ undoes: last.key ?? null, actionId: last.id, local: last.local ?? null });
  }

  /**
   * Send a refused decision again, in place of those that stood in its way.
   * @param {Item} item
   */
  insist(item) {
    const replaces = [...(item.action.replaces ?? []), ...(item.refusal?.replaces ?? [])];
    this.send({ ...item.action, replaces }, item.local);
    this.drop(item);
  }

  /** @param {Item} item */
  drop(item) {
    this.#around.shared.removeItem(this.#prefix + item.key);
  }

  /** Resolves once the server has everything. */
  async settled() {
    while (this.pending.length) await new Promise((resolve) => this.addEventListener("change", resolve, { once: true }));
  }

  /** Take on what other tabs have left in the storage, open or closed, and send all. */
  gather() {
    const known = new Set([...this.pending.map(({ key }) => key), ...this.#refusalsShown]);
    for (const { user, project, item } of storedItems(this.#around.shared)) {
      if (user !== this.#user || project !== this.#project || known.has(item.key)) continue;
      if (item.refusal) {
        this.#showRefusal(item);
      } else {
        this.#adopted.add(item.key);
        this.pending.push(item);
      }
    }
    this.pending.sort((a, b) => a.order - b.order);
    this.#flush();
  }

  /** The page is closing. What it sends now is never acknowledged, and so stays in the storage. */
  sendAtParting() {
    const batch = this.#nextBatch();
    if (batch[0]?.action && !this.failures) this.#postBatch(batch, { keepalive: true }).catch(() => {});
  }

  /** @param {Partial<Item>} fields */
  #add(fields) {
    const order = Math.max(Date.now(), (this.pending.at(-1)?.order ?? 0) + 1);
    const item = { key: this.#around.newKey(), order, ...fields };
    this.pending.push(item);
    this.#store(item);
    this.#emit("queued", { item });
    this.#emit("change");
    // Not at once: the caller may have more to queue, and has yet to draw this.
    queueMicrotask(() => this.#flush());
    return item;
  }

  async #flush() {
    if (this.#isSending) return;
    this.#isSending = true;
    clearTimeout(this.#retry);
    try {
      while (this.#catchUpWithOtherTabs() && (await this.#sendNext()));
    } finally {
      this.#isSending = false;
    }
  }

  /** Returns how many are left to send. */
  #catchUpWithOtherTabs() {
    const before = this.pending.length;
    this.pending = this.pending.filter((item) => {
      if (!this.#adopted.has(item.key)) return true;
      const stored = read(this.#around.shared, this.#prefix + item.key);
      item.actionId ??= stored?.actionId;
      return stored && !stored.refusal;
    });
    if (!this.pending.length) this.failures = 0;
    if (this.pending.length < before) this.#emit("change");
    return this.pending.length;
  }

  /** The first item, and the actions that directly follow an action. */
  #nextBatch() {
    const batch = [];
    let characters = 0;
    for (const item of this.pending.slice(0, this.#singles ? 1 : BATCH.actions)) {
      characters += JSON.stringify(item.action ?? null).length;
      if (batch.length && !(item.action && batch[0].action && characters <= BATCH.characters)) break;
      batch.push(item);
    }
    return batch;
  }

  /** Returns whether to go on. */
  async #sendNext() {
    const batch = this.#nextBatch();
    /** @type {Outcome[]} */
    let outcomes;
    try {
      outcomes = batch.length > 1 ? await this.#postBatch(batch) : [{ action: await this.#post(batch[0]) }];
    } catch (failure) {
      if (batch.length > 1 && (failure.status === 500 || isRefusal(failure))) {
        this.#singles = batch.length;
        return true;
      }
      // A decision that will never be taken is set aside, so that it does not hold up the rest.
      this.#crashes = failure.status === 500 ? this.#crashes + 1 : 0;
      if (this.#crashes < CRASHES_BORNE && !isRefusal(failure)) return this.#tryLater(failure);
      outcomes = [{ failure }];
    }
    this.failures = this.#crashes = 0;
    this.#singles = Math.max(0, this.#singles - 1);
    batch.forEach((item, index) => this.#conclude(item, outcomes[index]));
    this.#emit("change");
    return true;
  }

  /** @param {Item} item */
  async #post({ action, key, actionId }) {
    if (action) return this.#around.post(`projects/${this.#project}/actions/`, { ...action, key });
    return actionId ? this.#around.post(`actions/${actionId}/undo/`) : undefined;
  }

  /**
   * @param {Item[]} batch
   * @param {{ keepalive?: boolean }} [options]
   * @returns {Promise<Outcome[]>}
   */
  async #postBatch(batch, options) {
    const actions = batch.map(({ action, key }) => ({ ...action, key }));
    const { results } = await this.#around.post(`projects/${this.#project}/actions/batch/`, { actions }, options);
    return results.map(({ status, body }) => (status < 300 ? { action: body } : { failure: { status, message: body.detail, body } }));
  }

  /** @param {Failure} error */
  #tryLater(error) {
    this.#retry = setTimeout(() => this.#flush(), Math.min(FIRST_PAUSE_MS * 2 ** this.failures, LONGEST_PAUSE_MS));
    this.failures += 1;
    this.#emit("delayed", { error });
    this.#emit("change");
    return false;
  }

  /**
   * @param {Item} item
   * @param {Outcome} outcome
   */
  #conclude(item, { action, failure }) {
    this.pending = this.pending.filter((other) => other !== item);
    this.#adopted.delete(item.key);
    if (action) this.#noteSaved(item, action);
    else if (failure) this.#noteRefused(item, failure);
    else this.drop(item); // The undo of a decision that the server never took.
  }

  /** @param {Item} item */
  #noteSaved(item, action) {
    for (const later of this.pending.filter((other) => other.undoes === item.key)) {
      later.actionId = action.id;
      this.#store(later);
    }
    this.#keepHistory(this.#history.map((done) => (done.key === item.key ? { key: done.key, id: action.id, local: done.local } : done)));
    this.drop(item);
    this.#emit("saved", { item, action });
  }

  /**
   * @param {Item} item
   * @param {Failure} error
   */
  #noteRefused(item, error) {
    this.#keepHistory(this.#history.filter((done) => done.key !== item.key));
    if (this.pending.some((other) => other.undoes === item.key)) {
      this.drop(item);
    } else {
      item.refusal = { message: error.message, replaces: error.body.replaces, isOwn: error.body.is_own };
      this.#store(item);
      this.#showRefusal(item);
    }
    this.#emit("refused", { item, error });
  }

  /** @param {Item} item */
  #showRefusal(item) {
    this.#refusalsShown.add(item.key);
    this.#emit("unsettled", { item });
  }

  /** @param {Item} item */
  #store(item) {
    try {
      this.#around.shared.setItem(this.#prefix + item.key, JSON.stringify(item));
    } catch {
      this.isStored = false;
    }
  }

  #keepHistory(history) {
    this.#history = history;
    try {
      this.#around.own.setItem(`${this.#prefix}history`, JSON.stringify(history));
    } catch {
      // The storage is full. Undo still works until the page is left.
    }
  }

  /** @param {string} name */
  #emit(name, detail = {}) {
    this.dispatchEvent(Object.assign(new Event(name), { detail }));
  }
}

/**
 * A stale token against forged requests passes with the next sign-in, and says nothing of the decision.
 * @param {Failure} failure
 */
function isRefusal({ status, message }) {
  return REFUSALS.includes(status) && !message.startsWith("CSRF");
}
