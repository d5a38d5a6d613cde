// The Files page: take back an import, and empty the bin.

import { act, get, project } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { counted, el, targetOf } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";

/**
 * @typedef {{ on: string, description: string }} LaterWork
 * @typedef {{ id: number, summary: string, texts: number, entries: number, corrections: number,
 *   has_dictionary: boolean, later_work: LaterWork[] }} Import
 */

/** @param {Import} done */
function effects({ texts, entries, corrections, has_dictionary: hasDictionary }) {
  return [
    texts && `Its ${texts > 1 ? `${counted(texts, "text")} go` : "text goes"} to the bin.`,
    entries && `Its ${entries > 1 ? `${entries.toLocaleString("en")} new entries are` : "new entry is"} removed.`,
    corrections && `The ${corrections > 1 ? "texts that it corrected get their" : "text that it corrected gets its"} earlier wording back.`,
    hasDictionary && "Its articles go, and entries that it changed become as they were.",
  ].filter(Boolean);
}

/** @param {LaterWork[]} work */
function choices(work) {
  /** @type {(value: string, label: string) => HTMLElement} */
  const choice = (value, label) =>
    el("p", el("label", el("input", { type: "radio", name: "later", value, checked: value === "keep" }), ` ${label}`));
  if (!work.length) return el("p.muted", "No later work rests on it. Taking it back can be undone.");
  const hasTexts = work.some(({ on }) => on === "text");
  return [
    el(".notice.warning", el("strong", "Later work rests on it"), el("ul", work.map(({ description }) => el("li", description)))),
    hasTexts
      ? [
          choice("keep", "Keep all that this work rests on, and take back the rest"),
          choice("bin", "Move those texts to the bin too, with the work in them"),
        ]
      : el("p", "All that this work rests on stays. The rest is taken back."),
  ];
}

/** @param {string} id */
async function takeBack(id) {
  /** @type {Import} */
  const done = await get(`projects/${project}/imports/${id}/`);
  const content = [el("p", el("bdi", done.summary)), el("ul", effects(done).map((line) => el("li", line))), choices(done.later_work)];
  await openDialog("Take back the import", content, {
    submitLabel: "Take it back",
    async submit(form) {
      // Work that is done while this dialog is open has not been agreed to.
      const later = done.later_work.length ? (new FormData(form).get("later") ?? "keep") : "refuse";
      reloadAfter(await act({ kind: "take_back_import", import_id: done.id, later_work: later }));
    },
  });
}

/** @param {DOMStringMap} text */
function purge({ purge: id, title, linked }) {
  const content = [
    el("p", el("bdi", title), ` goes with its ${counted(Number(linked), "link")}, its notes and its assignments.`),
    el(".field", el("label.check", el("input", { type: "checkbox", required: true, autofocus: true }), " I know that this cannot be undone")),
  ];
  return openDialog("Delete the text for good", content, {
    submitLabel: "Delete it for good",
    submit: () => act({ kind: "purge_text", document: Number(id) }).then(() => location.reload()),
  });
}

document.addEventListener("click", (event) => {
  const data = targetOf(event, "button")?.dataset;
  if (data?.takeBack) takeBack(data.takeBack).catch(showError);
  if (data?.purge) purge(data);
});
