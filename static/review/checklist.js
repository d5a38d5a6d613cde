// A list of lines to give a verdict on, one after another. Verdicts show at once and go through the outbox.

import { all, el, fill, targetOf } from "../js/dom.js";
import { outbox } from "../js/outbox.js";
import { toast } from "../js/toast.js";
import { pointAt, unsentTokens } from "./parts.js";

/**
 * @typedef {{ name: string, text: any }} Verdict
 * @typedef {{ line: Parameters<typeof import("../js/dom.js").concordanceCells>[0] & { token: number }, verdict?: Verdict | null }} Item
 */

/**
 * Sends "change" when a verdict is given or taken back. Each item has a `line`, and gets a `verdict`.
 * The page's `[data-count]` figures go down with the verdicts, and its `#page-done` shows when all are given.
 * @template {Item} T
 */
export class Checklist extends EventTarget {
  #table;
  #rows;
  #index = 0;
  /** @type {{ items: T[], key: string | null }[]} This page's verdicts, oldest first, with the keys of their actions. */
  #given = [];
  #counts = new Map(all("[data-count]", HTMLElement).map((figure) => [figure, Number(figure.textContent?.replace(/\D/g, ""))]));

  /**
   * @param {HTMLTableElement} table
   * @param {T[]} items
   * @param {(item: T) => any} cells draws a row, up to its verdict
   */
  constructor(table, items, cells) {
    super();
    this.items = items;
    this.#table = table;
    this.#rows = items.map((item) => el("tr", { tabindex: -1 }, cells(item), el("td.verdict")));
    fill(table.tBodies[0], this.#rows);
    const unsent = unsentTokens();
    this.#set(items.filter(({ line }) => unsent.has(line.token)), { name: "decided", text: "decided" });
    table.addEventListener("click", (event) => {
      const row = targetOf(event, "tbody tr", HTMLTableRowElement);
      if (row && !targetOf(event, "a", HTMLElement)) this.moveTo(row.sectionRowIndex);
    });
    outbox.addEventListener("refused", (event) => this.#withdraw(/** @type {CustomEvent} */ (event).detail.item.key));
    this.#rows[0]?.setAttribute("aria-current", "true");
  }

  get current() {
    return this.items[this.#index];
  }

  /** The keys that every checklist has. */
  get commands() {
    return {
      arrows: { keyName: "↑ ↓", hint: "Move by a line" },
      down: { key: "ArrowDown", repeats: true, run: () => this.moveTo(this.#index + 1) },
      up: { key: "ArrowUp", repeats: true, run: () => this.moveTo(this.#index - 1) },
      open: { key: "KeyO", keyName: "O", label: "Open in the text", run: () => location.assign(this.current.line.url) },
      undo: { key: "KeyU", keyName: "U", label: "Undo", run: () => this.#undo() },
    };
  }

  /**
   * Wraps a command that needs a line without a verdict.
   * @param {(item: T) => unknown} run
   */
  onUndecided(run) {
    return () => (this.current.verdict ? toast("This line has its verdict. Undo takes back the last one.") : run(this.current));
  }

  moveTo(index = this.#index) {
    this.#index = Math.max(0, Math.min(index, this.items.length - 1));
    pointAt(this.#rows[this.#index], this.#table);
  }

  /**
   * @param {Verdict} verdict
   * @param {object} [action]
   */
  give(verdict, action, items = [this.current]) {
    this.#given.push({ items, key: action ? outbox.send(action).key : null });
    this.#set(items, verdict);
    const next = this.items.findIndex((item, index) => index > this.#index && !item.verdict);
    this.moveTo(next < 0 ? this.#index : next);
  }

  #undo() {
    const last = this.#given.pop();
    if (!last) return toast("There is nothing to undo on this page. The project’s history has the rest.");
    if (last.key) outbox.undoLast();
    this.#set(last.items, null);
    return this.moveTo(this.items.indexOf(last.items[0]));
  }

  /** @param {string} key */
  #withdraw(key) {
    const at = this.#given.findIndex((given) => given.key === key);
    if (at >= 0) this.#set(this.#given.splice(at, 1)[0].items, null);
  }

  /**
   * @param {T[]} items
   * @param {Verdict | null} verdict
   */
  #set(items, verdict) {
    for (const item of items) {
      const row = this.#rows[this.items.indexOf(item)];
      item.verdict = verdict;
      row.className = verdict ? `settled ${verdict.name}` : "";
      fill(row.cells[row.cells.length - 1], verdict?.text);
    }
    const settled = this.items.filter((item) => item.verdict);
    for (const [figure, count] of this.#counts) {
      const { count: kind } = figure.dataset;
      figure.textContent = (count - settled.filter((item) => !kind || ("kind" in item && item.kind === kind)).length).toLocaleString("en");
    }
    document.getElementById("page-done")?.toggleAttribute("hidden", settled.length < this.items.length);
    this.dispatchEvent(new Event("change"));
  }
}
