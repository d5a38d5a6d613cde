// Say what the project records, and choose where its tagset comes from.

import { act } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { all, el, fieldsOf, one, pageData } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";
import { TagsetEditor } from "./tagset-editor.js";

const SCHEMES = {
  links: "the project’s links",
  universal: "Universal Dependencies",
  unimorph: "UniMorph",
  pyrrha: "Pyrrha’s control lists, chosen below",
};

const recordsForm = one("#records", HTMLFormElement);
recordsForm.addEventListener("submit", (event) => {
  event.preventDefault();
  const records = Object.fromEntries(all("input", HTMLInputElement, recordsForm).map(({ name, checked }) => [name, checked]));
  act({ kind: "record", ...records }).then((action) => reloadAfter(action), showError);
});

async function startAgain() {
  const option = ([value, label], at) => el("p", el("label", el("input", { type: "radio", name: "scheme", value, checked: at === 0, autofocus: at === 0 }), " ", label));
  const onchange = () => all("input[value=pyrrha]", HTMLInputElement)[0].click();
  const lists = [el("input", { type: "file", onchange }), el("input", { type: "file", onchange })];
  const content = [
    el("fieldset", el("legend.muted", "This replaces the tagset. No link changes."), Object.entries(SCHEMES).map(option)),
    el(".field", el("label", "Pyrrha’s POS list", lists[0])),
    el(".field", el("label", "Pyrrha’s morphology list", lists[1])),
  ];
  const submit = async (form) => {
    const [posList, morphList] = await Promise.all(lists.map(({ files }) => files?.[0]?.text()));
    return act({ kind: "start_tagset", scheme: fieldsOf(form).scheme, pos_list: posList, morph_list: morphList });
  };
  const action = await openDialog("Start again from", content, { submitLabel: "Replace the tagset", submit });
  if (action) reloadAfter(action);
}

if (document.getElementById("tagset")) {
  const editor = new TagsetEditor(one("#tagset-editor", HTMLFormElement), pageData("tagset"));
  one("#start-tagset").addEventListener("click", startAgain);
  document.getElementById("rename-stray")?.addEventListener("click", () => editor.rename());
}
