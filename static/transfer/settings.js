// The Settings page: the font, and what needs a confirmation.

import { act, project, request } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { counted, el, fieldsOf, one, targetOf } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";
import { sendFiles } from "./progress.js";

const reload = () => location.reload();

function renameText({ document: id, title }) {
  return openDialog("Rename the text", field("Title", "title", title, { required: true, maxlength: 500 }), {
    submitLabel: "Rename",
    submit: async (form) => reloadAfter(await act({ kind: "rename_text", document: Number(id), title: fieldsOf(form).title })),
  });
}

function deleteText({ document: id, title, words, linked }) {
  const content = [
    el("p", el("bdi", title), ` has ${counted(Number(words), "word")}, ${Number(linked).toLocaleString("en")} of them linked.`),
    el("p", "The text goes to the bin, on the Files page, with its links, notes and assignments. The dictionary stays."),
  ];
  return openDialog("Delete the text", content, {
    submitLabel: "Move it to the bin",
    submit: async () => reloadAfter(await act({ kind: "delete_text", document: Number(id) })),
  });
}

function deleteProject() {
  const content = [
    el("p", "Its texts, links, dictionary and history go for good, for everyone."),
    field(`Type ${project} to confirm`, "confirm", "", { required: true }),
  ];
  return openDialog("Delete the project", content, {
    submitLabel: "Delete the project",
    async submit(form) {
      await request("POST", `projects/${project}/deletion/`, { confirm: fieldsOf(form).confirm });
      location.assign("/");
    },
  });
}

document.getElementById("texts")?.addEventListener("click", (event) => {
  const button = targetOf(event, "button", HTMLButtonElement);
  const text = /** @type {any} */ (button?.closest("tr")?.dataset);
  if (text) (button?.name === "rename" ? renameText : deleteText)(text);
});
one("#delete-project").addEventListener("click", deleteProject);
const font = one("#font", HTMLInputElement);
font.addEventListener("change", () => {
  if (font.files?.length) sendFiles(`projects/${project}/font/`, "font", [...font.files]).then(reload, showError);
  font.value = "";
});
document.getElementById("remove-font")?.addEventListener("click", () => {
  request("DELETE", `projects/${project}/font/`).then(reload, showError);
});
