// The forms to come. The next few are kept ready, so that going on is instant and needs no connection.

import { get, project } from "../js/api.js";

const KEPT_READY = 5;
const ASKED_FOR = 40;

/** Sends "change" when `upcoming` has changed. */
export class FormQueue extends EventTarget {
  upcoming = [];
  #passed = new Set();
  #fetched = new Map();
  /** @type {Promise<void> | null} */
  #refilling = null;

  /** Do not offer this form again, unless it is put back. */
  pass(id) {
    this.#passed.add(id);
    this.#fetched.delete(id);
    this.#set(this.upcoming.filter((form) => form.id !== id));
    this.#prepare().catch(() => {}); // `next` tries again, and reports.
  }

  /** With its `review`, if that still holds. */
  putBack(form, review) {
    if (review) this.#fetched.set(form.id, Promise.resolve(review));
    this.#set([form, ...this.upcoming.filter(({ id }) => id !== form.id)]);
  }

  /** Resolves with the next form's review, or with null at the end of the queue. */
  async next() {
    if (!this.upcoming.length) await this.#refill();
    return this.upcoming.length ? this.#fetch(this.upcoming[0].id) : null;
  }

  async #prepare() {
    if (this.upcoming.length <= KEPT_READY) await this.#refill();
    for (const { id } of this.upcoming.slice(0, KEPT_READY)) if (this.upcoming.some((form) => form.id === id)) await this.#fetch(id);
  }

  #refill() {
    this.#refilling ??= this.#fetchUpcoming().finally(() => {
      this.#refilling = null;
    });
    return this.#refilling;
  }

  async #fetchUpcoming() {
    // Forms that were passed over stay at the head of the server's queue.
    for (let offset = 0, isEnd = false; !isEnd && this.upcoming.length <= KEPT_READY; offset += ASKED_FOR) {
      const page = await get(`projects/${project}/review/forms/`, { offset, limit: ASKED_FOR });
      const isNew = ({ id }) => !this.#passed.has(id) && !this.upcoming.some((form) => form.id === id);
      this.#set([...this.upcoming, ...page.results.filter(isNew)]);
      isEnd = !page.next;
    }
  }

  #fetch(id) {
    if (!this.#fetched.has(id)) {
      this.#fetched.set(id, get(`projects/${project}/review/forms/${id}/`));
      this.#fetched.get(id).catch(() => this.#fetched.delete(id));
    }
    return this.#fetched.get(id);
  }

  #set(upcoming) {
    this.upcoming = upcoming;
    this.dispatchEvent(new Event("change"));
  }
}
