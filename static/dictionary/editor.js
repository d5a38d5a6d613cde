// Edit an entry: its head, its tree of senses, and its listed forms.

import { act } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { all, el } from "../js/dom.js";

const button = (text, label, onclick) => el("button.quiet", { type: "button", title: label, "aria-label": label, onclick }, text);
const input = (name, label, value = "") => el("input", { name, value, "aria-label": label, placeholder: label, dir: "auto" });
const area = (name, label, value = "") => el("textarea", { name, rows: 1, "aria-label": label, placeholder: label, dir: "auto" }, value);

/** The fields of a row that were changed, so that the server keeps the others exactly as they were imported. */
function edited(row) {
  const changed = [...row.querySelectorAll("input, textarea")].filter((each) => each.value !== each.defaultValue);
  return Object.fromEntries(changed.map(({ name, value }) => [name, name === "examples" ? value.split("\n").filter((line) => line.trim()) : value]));
}

function shift(row, levels) {
  row.dataset.depth = Number(row.dataset.depth) + levels;
}

class SenseList {
  root = el("div");

  constructor(senses) {
    senses.forEach((sense) => this.add(sense));
  }

  add({ id = null, depth = 0, label = "", gloss = "", definition = "", examples = [] } = {}) {
    const row = el(
      ".editor-row",
      { "data-id": id, "data-depth": depth },
      input("label", "No.", label), area("gloss", "Gloss", gloss), area("definition", "Definition", definition), area("examples", "Examples", examples.join("\n")),
      button("↑", "Move up", () => this.#change(() => row.previousSibling?.before(row))),
      button("↓", "Move down", () => this.#change(() => row.nextSibling?.after(row))),
      button("←", "Raise a level", () => this.#change(() => shift(row, -1))),
      button("→", "Put beneath the sense above", () => this.#change(() => shift(row, 1))),
      button("✕", "Remove this sense", () => this.#change(() => row.remove())),
    );
    this.#change(() => this.root.append(row));
    return row;
  }

  get value() {
    const senses = all(".editor-row", HTMLElement, this.root).map((row) => ({ id: Number(row.dataset.id) || null, depth: Number(row.dataset.depth), ...edited(row) }));
    return senses.filter((sense, index) => sense.id || sense.gloss || sense.definition || senses[index + 1]?.depth > sense.depth);
  }

  /** Whatever is moved, no sense is left more than one level beneath the one before it. */
  #change(edit) {
    const focused = document.activeElement;
    edit();
    let deepest = 0;
    for (const row of all(".editor-row", HTMLElement, this.root)) {
      const depth = Math.max(0, Math.min(Number(row.dataset.depth), deepest));
      row.dataset.depth = String(depth);
      row.style.marginInlineStart = `${depth * 1.5}rem`;
      deepest = depth + 1;
    }
    if (focused instanceof HTMLElement) focused.focus();
  }
}

const valuesOf = (row) => Object.fromEntries([...row.querySelectorAll("[name]")].map(({ name, value }) => [name, value]));

function formRow({ form = "", kind = "variant", tags = "" } = {}) {
  const kinds = ["variant", "inflected"].map((each) => el("option", { selected: each === kind }, each));
  const row = el(
    ".editor-row",
    input("form", "Form", form), el("select", { name: "kind", "aria-label": "Kind" }, kinds), input("tags", "Tags", tags),
    button("✕", "Remove this form", () => row.remove()),
  );
  return row;
}

export function editEntry(entry) {
  const senses = new SenseList(entry.senses);
  const forms = el("div", entry.forms.map(formRow));
  const adder = (label, add) => el("button.small", { type: "button", onclick: () => add().querySelector("textarea, [name=form]").focus() }, label);
  const head = el(
    ".editor-fields",
    field("Headword", "headword", entry.headword, { class: "script", required: true }),
    field("Homograph", "homograph", entry.homograph ?? "", { type: "number", min: 0, max: 9999 }),
    field("Part of speech", "pos", entry.pos),
    field("Root", "root", entry.root, { class: "script" }),
    field("Short gloss, to stand under a word", "short_gloss", entry.chosen_gloss, { placeholder: entry.short_gloss, maxlength: 24 }),
    field("Tags", "tags", entry.tags, { placeholder: "Gender=Fem" }),
  );
  const content = [
    head,
    el("h3", "Senses"), senses.root, adder("Add a sense", () => senses.add()),
    el("h3", "Variants and inflected forms"), forms, adder("Add a form", () => forms.appendChild(formRow())),
  ];
  const submit = () => {
    const changes = edited(head);
    if ("homograph" in changes) changes.homograph = changes.homograph === "" ? null : +changes.homograph;
    const listed = [...forms.children].map(valuesOf);
    return act({ kind: "edit_entry", entry: entry.id, version: entry.version, ...changes, senses: senses.value, forms: listed.filter(({ form }) => form.trim()) });
  };
  return openDialog("Edit the entry", content, { submit, wide: true });
}
