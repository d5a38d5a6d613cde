// Edit a tagset: its parts of speech, its features, their order and their labels. Edits are saved together, as one action.

import { act } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { all, el, fieldsOf, fill } from "../js/dom.js";
import { reloadAfter, showError, toast } from "../js/toast.js";

export class TagsetEditor {
  #form;
  #content;
  #saved;

  /**
   * @param {HTMLFormElement} form
   * @param {import("./tagset.js").Content} content
   */
  constructor(form, content) {
    this.#form = form;
    this.#content = content;
    this.#saved = JSON.stringify(content);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#save().catch(showError);
    });
    addEventListener("beforeunload", (event) => this.#isEdited && event.preventDefault());
    this.#draw();
  }

  get #isEdited() {
    return JSON.stringify(this.#content) !== this.#saved;
  }

  /** With no `value`, one that lies outside the tagset. `feature` is empty for a part of speech. */
  async rename(feature = "", value = "") {
    if (this.#isEdited) return toast("Save your other edits first.");
    const features = [["", "part of speech"], ...this.#content.features.map(({ name }) => [name, name])];
    const content = [
      el("p.muted", "It changes in the tagset, in every link and in the dictionary’s forms, with one undo. Two values of one name become one."),
      el(".field", el("label", "Feature", el("select", { name: "feature" }, features.map(([name, label]) => el("option", { value: name, selected: name === feature }, label))))),
      field("Old name", "value", value, { required: true }),
      field("New name", "to", value, { required: true, autofocus: Boolean(value) }),
    ];
    const action = await openDialog("Rename a value", content, { submitLabel: "Rename", submit: (form) => act({ kind: "rename_tag", ...fieldsOf(form) }) });
    if (action) reloadAfter(action);
  }

  async #save() {
    const action = await act({ kind: "edit_tagset", tagset: this.#content });
    this.#saved = JSON.stringify(this.#content);
    reloadAfter(action);
  }

  /** What was open stays open, and the focus stays on its button. */
  #draw() {
    const open = all("details[open]", HTMLElement, this.#form).map(({ dataset }) => dataset.name);
    const focused = document.activeElement?.getAttribute("aria-label");
    const { parts_of_speech: parts, features } = this.#content;
    const addPart = (value, label) => parts.push({ value, label, takes: [] });
    const addFeature = (name, label) => features.push({ name, label, bare: this.#content.separator === ";", values: [] });
    fill(
      this.#form,
      el("section", el("h3", "Parts of speech"), parts.map((part) => this.#part(part)), el(".row", this.#adder("Add a part of speech", addPart))),
      el("section", el("h3", "Features"), features.map((feature) => this.#feature(feature)), el(".row", this.#adder("Add a feature", addFeature))),
      el("p.saving", el("button.primary", "Save the tagset")),
    );
    for (const details of all("details", HTMLDetailsElement, this.#form)) details.open = open.includes(details.dataset.name);
    if (focused) all("button", HTMLElement, this.#form).find((button) => button.getAttribute("aria-label") === focused)?.focus();
  }

  #part(part) {
    const { parts_of_speech: parts, features } = this.#content;
    const taken = part.takes.flatMap(({ feature }) => features.filter(({ name }) => name === feature));
    const take = (feature) => part.takes.push({ feature: feature.name, values: feature.values.map(({ value }) => value) });
    const others = features.filter((feature) => !taken.includes(feature));
    return el(
      "details",
      { "data-name": `part ${part.value}` },
      el("summary", el("b", part.label || part.value), " ", el("span.hint", taken.map(({ label, name }) => label || name).join(", "))),
      el(
        "div",
        this.#named(part, part.value, parts, { rename: () => this.rename("", part.value) }),
        part.takes.map((takes, at) => this.#takes(part, takes, taken[at])),
        others.length > 0 && el(".row", el("span.hint", "Also takes"), others.map((feature) => this.#button(feature.label || feature.name, `Give ${part.value} ${feature.name}`, () => take(feature)))),
      ),
    );
  }

  #takes(part, takes, feature) {
    const box = ({ value, label }) => {
      const onchange = ({ target }) => {
        takes.values = target.checked ? [...takes.values, value] : takes.values.filter((other) => other !== value);
      };
      return el("label", el("input", { type: "checkbox", checked: takes.values.includes(value), onchange }), " ", label || value);
    };
    const name = `${feature.name} of ${part.value}`;
    return el("fieldset.row", { "aria-label": name }, el("span.name", feature.label || feature.name), el("span.values.grow", feature.values.map(box)), this.#arranging(takes, name, part.takes));
  }

  #feature(feature) {
    const { parts_of_speech: parts, features } = this.#content;
    const takers = () => parts.flatMap(({ takes }) => takes.filter((each) => each.feature === feature.name));
    const addValue = (value, label) => {
      feature.values.push({ value, label });
      for (const takes of takers()) takes.values.push(value);
    };
    const forgetValue = ({ value }) => takers().forEach((takes) => remove(value, takes.values));
    const forget = () => parts.forEach((part) => remove(part.takes.find((each) => each.feature === feature.name), part.takes));
    const value = (each) => this.#named(each, each.value, feature.values, { rename: () => this.rename(feature.name, each.value), forget: () => forgetValue(each), of: feature.name });
    return el(
      "details",
      { "data-name": `feature ${feature.name}` },
      el("summary", el("b", feature.label || feature.name), " ", el("span.hint", feature.values.map(({ label, value }) => label || value).join(" "))),
      el("div", this.#named(feature, feature.name, features, { forget }), feature.values.map(value), el(".row", this.#adder(`Add a value of ${feature.name}`, addValue))),
    );
  }

  /**
   * @param {any} item
   * @param {string} stored
   * @param {any[]} list
   * @param {{ rename?: () => unknown, forget?: () => unknown, of?: string }} options `forget` takes it from those that use it
   */
  #named(item, stored, list, { rename, forget, of }) {
    const name = of ? `${of}=${stored}` : stored;
    const oninput = ({ target }) => Object.assign(item, { label: target.value });
    return el(
      ".row",
      el("code.name", stored),
      el("input", { value: item.label, "aria-label": `Label of ${name}`, oninput }),
      this.#arranging(item, name, list, forget),
      rename && el("button.small.quiet", { type: "button", "aria-label": `Rename ${name}`, onclick: rename }, "Rename"),
    );
  }

  #arranging(item, name, list, forget) {
    const move = (step) => list.splice(Math.max(0, list.indexOf(item) + step), 0, ...remove(item, list));
    return el(
      "span",
      this.#button("↑", `Move ${name} up`, () => move(-1)),
      this.#button("↓", `Move ${name} down`, () => move(1)),
      this.#button("Remove", `Remove ${name}`, () => [remove(item, list), forget?.()]),
    );
  }

  #adder(title, add) {
    const submit = (form) => {
      const { name, label } = fieldsOf(form);
      add(name.trim(), label.trim() || name.trim());
    };
    const content = () => [field("Name, as files write it", "name", "", { required: true, pattern: "[^\\|;,=]+" }), field("Label, as a grammar prints it", "label")];
    return this.#button(`${title}…`, title, () => openDialog(title, content(), { submitLabel: "Add", submit }));
  }

  #button(text, label, change) {
    const onclick = async () => {
      await change();
      this.#draw();
    };
    return el("button.small.quiet", { type: "button", "aria-label": label, onclick }, text);
  }
}

/** Gives what was removed, as a list. */
function remove(item, list) {
  return list.includes(item) ? list.splice(list.indexOf(item), 1) : [];
}
