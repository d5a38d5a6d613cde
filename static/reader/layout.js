// How this person likes the page set: as text or as a table, with the translation or without. The browser remembers.

import { one } from "../js/dom.js";
import { TableView } from "./table.js";
import { TextView } from "./text.js";

const STORED = "headword:layout";

/** Sends "change" when there is a new `view` to draw in. */
export class Layout extends EventTarget {
  #root;
  #direction;
  #choices = { isTable: false, isTranslated: true, ...JSON.parse(localStorage.getItem(STORED) ?? "{}") };

  constructor(root, direction) {
    super();
    this.#root = root;
    this.#direction = direction;
    this.view = this.#newView();
  }

  get isTable() {
    return this.#choices.isTable;
  }

  toggleTable() {
    this.#change({ isTable: !this.isTable });
  }

  toggleTranslation() {
    this.#change({ isTranslated: !this.#choices.isTranslated });
  }

  #change(choices) {
    Object.assign(this.#choices, choices);
    this.view = this.#newView();
    this.dispatchEvent(new Event("change"));
    try {
      localStorage.setItem(STORED, JSON.stringify(this.#choices));
    } catch {
      // The storage is full. The choice holds until the page is left.
    }
  }

  #newView() {
    const { isTable, isTranslated } = this.#choices;
    one("[data-command=table]").setAttribute("aria-pressed", isTable);
    one("[data-command=translation]").setAttribute("aria-pressed", isTranslated);
    this.#root.toggleAttribute("data-untranslated", !isTranslated);
    return new (isTable ? TableView : TextView)(this.#root, this.#direction);
  }
}
