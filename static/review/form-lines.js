// The concordance of the open group. Lines are fetched and drawn as the reading reaches them.

import { project, request } from "../js/api.js";
import { chance, concordanceCells, el, fill } from "../js/dom.js";
import { pointAt } from "./parts.js";

const AT_A_TIME = 40;
const LEAST_ROW_PIXELS = 40;
const DOUBTFUL_BELOW = 0.9;
const RETRY_MS = 2000;
const REST_AFTER_MS = 30;

export class FormLines {
  #scroller;
  #body;
  #end;
  /** @type {any} A `FormWork`, or null between forms. */
  #work = null;
  #isFetching = false;

  /** `onClick(index, isOnBox)` */
  constructor(scroller, onClick) {
    this.#scroller = scroller;
    this.#body = scroller.querySelector("tbody");
    this.#end = scroller.querySelector("#more-lines");
    scroller.addEventListener("scroll", () => this.#extendIfNear(), { passive: true });
    this.#body.addEventListener("click", ({ target }) => {
      if (!target.closest("a")) onClick(target.closest("tr").sectionRowIndex, Boolean(target.closest(".pull")));
    });
  }

  get count() {
    return this.#body.rows.length;
  }

  get onAScreen() {
    return Math.max(1, Math.floor(this.#scroller.clientHeight / (this.#body.rows[0]?.offsetHeight || 1)) - 2);
  }

  show(work) {
    this.#work = work;
    fill(this.#body);
    this.#end.textContent = "";
    if (!work) return;
    // One screen is drawn before the next frame, and the rest after it.
    this.#extend(work.cursor + Math.ceil(innerHeight / LEAST_ROW_PIXELS));
    this.#scroller.scrollTop = 0;
    pointAt(this.#body.rows[work.cursor], this.#body);
    requestAnimationFrame(() => setTimeout(() => work === this.#work && this.#extend(work.cursor + AT_A_TIME), REST_AFTER_MS));
  }

  point() {
    if (!this.#work) return;
    if (this.#work.cursor > this.count - AT_A_TIME / 2) this.#extend(this.count + AT_A_TIME);
    pointAt(this.#body.rows[this.#work.cursor], this.#body);
  }

  scrollCursorToTop() {
    this.#body.rows[this.#work.cursor]?.scrollIntoView({ block: "start" });
  }

  drawPulled(index) {
    const row = this.#body.rows[index];
    const isPulled = this.#work.pulled.has(this.#work.group.words[index]);
    row.classList.toggle("pulled", isPulled);
    row.querySelector("input").checked = isPulled;
  }

  #extendIfNear() {
    const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
    if (this.#work && scrollTop + 2 * clientHeight > scrollHeight) this.#extend(this.count + AT_A_TIME);
  }

  #extend(wanted) {
    const { group, lines } = this.#work;
    for (const word of group.words.slice(this.count, wanted)) {
      if (!lines.has(word.token)) break;
      this.#body.append(row(word, lines.get(word.token)));
      this.drawPulled(this.count - 1);
    }
    const unseen = group.words.length - this.count;
    this.#end.textContent = unseen ? `${unseen.toLocaleString("en")} more, each more typical than these` : "";
    this.#fetch(group.words.slice(this.count, this.count + 2 * AT_A_TIME).filter(({ token }) => !lines.has(token)), wanted);
  }

  async #fetch(words, wanted) {
    if (!words.length || this.#isFetching) return;
    const work = this.#work;
    this.#isFetching = true;
    try {
      const { results } = await request("GET", `projects/${project}/review/lines/?${words.map(({ token }) => `token=${token}`).join("&")}`);
      // A word that has left the text since has no line.
      for (const { token } of words) work.lines.set(token, results.find((line) => line.token === token) ?? null);
    } catch (error) {
      if (error.status === undefined) throw error;
      if (work === this.#work) this.#end.textContent = `More lines cannot be shown just now. ${error.message}`;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    this.#isFetching = false;
    if (!this.#work) return;
    const wasEmpty = this.count === 0;
    this.#extend(work === this.#work ? wanted : AT_A_TIME);
    if (wasEmpty) this.point();
  }
}

function row({ p }, line) {
  const box = el("input", { type: "checkbox", tabindex: -1, "aria-label": "Pull this line out" });
  const cells = line ? concordanceCells(line) : el("td.muted", { colspan: 2 }, "This word is no longer in the text.");
  return el("tr", { tabindex: -1 }, el("td.pull", box), cells, el(p < DOUBTFUL_BELOW ? "td.chance.low" : "td.chance", chance(p)));
}
