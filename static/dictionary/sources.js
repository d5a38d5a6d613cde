// Describe, order and remove the project's source dictionaries.

import { act } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { el, fieldsOf, pageData, targetOf } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";

/**
 * @typedef {{ id: number, name: string, credit: string, licence: string, address: string,
 *   is_publishable: boolean, is_imported: boolean }} Source
 */

/** @type {Source[]} */
const sources = pageData("sources-data");
const WELL_KNOWN = {
  Logeion: "https://logeion.uchicago.edu/{headword}",
  SEDRA: "https://sedra.bethmardutho.org/api/word/{plain}.html",
};

const area = (label, name, value) => el(".field", el("label", label, el("textarea", { name, rows: 3, dir: "auto" }, value)));
const check = (label, name, checked) => el(".field", el("label.check", el("input", { type: "checkbox", name, checked }), " ", label));

function addressField(value = "", required = true) {
  return [
    field("Address of an entry on the web", "address", value, { required, placeholder: WELL_KNOWN.Logeion }),
    el("p.hint", "{headword} stands for the headword, {plain} for it without accents or points, and {id} for its id."),
  ];
}

/** @type {Record<string, (source: Source) => Promise<any>>} */
const COMMANDS = {
  add() {
    const presets = Object.entries(WELL_KNOWN).map(([name, address]) => {
      const onclick = ({ target }) => {
        target.form.elements.namedItem("name").value = name;
        target.form.elements.namedItem("address").value = address;
      };
      return el("button.small", { type: "button", onclick }, name);
    });
    const content = [field("Name", "name", "", { required: true }), addressField(), el("p.row", el("span.hint", "Fill in"), presets)];
    return openDialog("A dictionary on the web", content, { submit: (form) => act({ kind: "add_outside_source", ...fieldsOf(form) }) });
  },

  edit(source) {
    const terms = [
      area("Credit", "credit", source.credit),
      area("Licence", "licence", source.licence),
      check("Its articles may be published: in a reading edition, and to visitors of a public project", "is_publishable", source.is_publishable),
    ];
    const content = [field("Name", "name", source.name, { required: true }), source.is_imported && terms, addressField(source.address, !source.is_imported)];
    const submit = (form) => {
      const fields = fieldsOf(form);
      return act({ kind: "edit_source", source: source.id, ...fields, is_publishable: !source.is_imported || "is_publishable" in fields });
    };
    return openDialog("Edit the source", content, { submit });
  },

  raise(source) {
    const place = sources.indexOf(source);
    return act({ kind: "order_sources", sources: [...sources.slice(0, place - 1), source].map(({ id }) => id) });
  },

  remove(source) {
    const content = source.is_imported
      ? [
          el("p", "Its articles go. Every link stays, and so does every entry that is in use, with its senses."),
          check("Also remove the entries that it brought, where they are not linked, edited or in another source", "with_entries", true),
        ]
      : el("p", "Entries will no longer link to it.");
    const submit = (form) => act({ kind: "remove_source", source: source.id, with_entries: "with_entries" in fieldsOf(form) });
    return openDialog(`Remove ${source.name}`, content, { submitLabel: "Remove", submit });
  },
};

document.addEventListener("click", async (event) => {
  const command = COMMANDS[targetOf(event, "[data-source-command]")?.dataset.sourceCommand ?? ""];
  const id = Number(targetOf(event, "[data-source]")?.dataset.source);
  const action = await command?.(/** @type {Source} */ (sources.find((source) => source.id === id))).catch(showError);
  if (action) reloadAfter(action);
});
