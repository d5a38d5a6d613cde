import { undo } from "../js/api.js";
import { field } from "../js/dialog.js";
import { all, counted, el, one, pageData } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";
import { previewedDialog, select } from "./controls.js";

for (const button of all("[data-undo]")) {
  button.addEventListener("click", () => undo(Number(button.dataset.undo)).then((action) => reloadAfter(action), showError));
}

document.getElementById("revert")?.addEventListener("click", async () => {
  const { author, since, until, zone } = one("#revert").dataset;
  const moment = (label, name, value) => field(label, name, value, { type: "datetime-local" });
  const content = [
    select("Person", "author", pageData("authors").map((name) => [name, name]), author),
    el(".pair", moment("From", "since", since && `${since}T00:00`), moment("To", "until", until && `${until}T23:59`)),
    el("p.hint", `Times are in ${zone}, as in the history. Leave one empty for no limit.`),
  ];
  const actionOf = (data) => ({
    kind: "revert",
    author: data.get("author"),
    since: data.get("since") || null,
    // The history shows minutes, so all of the last one is meant.
    until: data.get("until") ? `${data.get("until")}:59.999999` : null,
  });
  const describe = ({ result: { actions, words, restored, kept } }) => [
    `The span holds ${counted(actions, "action")}. This takes back ${counted(restored, "change")}, on ${counted(words, "word")}. `,
    kept > 0 && `It leaves ${counted(kept, "item")} changed again or handed in since. `,
    "The revert can itself be undone.",
  ];
  const action = await previewedDialog("Revert a person’s work", content, { submitLabel: "Revert", actionOf, describe });
  if (action) reloadAfter(action, location.pathname);
});
