// The Files page: send an upload, ask for an export.

import { project, request } from "../js/api.js";
import { counted, el, one } from "../js/dom.js";
import { showError, toast } from "../js/toast.js";
import { Bar, follow, sendFiles } from "./progress.js";

const MOST_FILES = 2000;

function receiveFiles(drop) {
  const input = drop.querySelector("input");
  const bar = new Bar(one("#sending"));

  async function send(files) {
    if (!files.length || input.disabled) return;
    if (files.length > MOST_FILES) return toast(`Zip them first: one upload takes ${counted(MOST_FILES, "file")}.`, { tone: "error" });
    const message = files.length > 1 ? `Sending ${counted(files.length, "file")}` : `Sending ${files[0].name}`;
    input.disabled = true;
    bar.show(0, message);
    try {
      const upload = await sendFiles(`projects/${project}/uploads/`, "files", files, (share) => bar.show(share, message));
      location.assign(upload.url);
    } catch (error) {
      showError(error);
    } finally {
      bar.hide();
      input.disabled = false;
      input.value = "";
    }
  }

  input.addEventListener("change", () => send([...input.files]));
  // The whole page takes a drop: a near miss would otherwise open the file in its place.
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  document.addEventListener("dragleave", () => drop.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    send([...(event.dataTransfer?.files ?? [])]);
  });
}

function offerExport(form) {
  const bar = new Bar(form.querySelector(".progress"));
  const button = form.querySelector("button");
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const values = new FormData(form);
    button.disabled = true;
    bar.show(0, "Writing the file");
    try {
      const { id } = await request("POST", `projects/${project}/exports/`, {
        content: form.dataset.content,
        format: values.get("format"),
        documents: values.get("document") ? [Number(values.get("document"))] : [],
        without_unseen: values.has("without_unseen"),
        all_links: values.has("all_links"),
      });
      const made = await follow(`projects/${project}/exports/${id}/`, bar, (state) => state.url || state.error, "Writing the file");
      if (!made.url) throw new Error(made.error);
      el("a", { href: made.url, download: made.name }).click();
      toast(`${made.name} is ready.`);
    } catch (error) {
      showError(error);
    } finally {
      bar.hide();
      button.disabled = false;
    }
  });
}

const drop = document.getElementById("drop");
if (drop) receiveFiles(drop);
document.querySelectorAll("form.download").forEach(offerExport);
