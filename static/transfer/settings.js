// The Settings page: the font, and what needs a confirmation.

import { act, project, request } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { counted, el } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";
import { sendFiles } from "./progress.js";

const reload = () => location.reload();

function renameText({ document: id, title }) {
  return openDialog("Rename the text", field("Title", "title", title, { required: true, maxlength: 500 }), {
    submitLabel: "Rename",
    submit: async (form) => reloadAfter(await act({ kind: "rename_text", document: Number(id), title: form.elements.title.value })),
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
      await request("POST", `projects/${project}/deletion/`, { confirm: form.elements.confirm.value });
      location.assign("/");
    },
  });
}

document.getElementById("texts")?.addEventListener("click", ({ target }) => {
  ({ rename: renameText, delete: deleteText })[target.name]?.(target.closest("tr").dataset);
});
document.getElementById("delete-project").addEventListener("click", deleteProject);
document.getElementById("font").addEventListener("change", ({ target }) => {
  if (target.files.length) sendFiles(`projects/${project}/font/`, "font", [...target.files]).then(reload, showError);
  target.value = "";
});
document.getElementById("remove-font")?.addEventListener("click", () => {
  request("DELETE", `projects/${project}/font/`).then(reload, showError);
});
