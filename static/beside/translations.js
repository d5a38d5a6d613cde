// Import a translation after a preview, or remove one.

import { ApiError, act, csrfToken, project } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { all, counted, el, one } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";

const form = one("#translation", HTMLFormElement);

/** @param {boolean} preview */
async function send(preview) {
  const body = new FormData(form);
  if (!body.get("document")) body.delete("document");
  body.set("preview", String(preview));
  const options = { method: "POST", headers: { "X-CSRFToken": csrfToken() }, body };
  const response = await fetch(`/api/v1/projects/${project}/translations/`, options).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (!response?.ok || !answer) throw new ApiError(response?.status ?? 0, answer ?? {});
  return answer;
}

async function importAfterPreview() {
  /** @type {{ verses: number, sentences: number, books: string[][], unmatched: number, examples: string[] }} */
  const { verses, sentences, books, unmatched, examples } = await send(true);
  const content = [
    el("p", `The file has ${counted(verses, "verse")}. ${counted(sentences, "sentence")} will get a translation, in place of any in this language.`),
    books.length > 0 && el("p", "Names taken for the same book: ", books.map(([theirs, ours], at) => [at > 0 && "; ", el("bdi", theirs), " = ", el("bdi", ours)]), "."),
    unmatched > 0 && el("p.notice.warning", `No sentence matches ${counted(unmatched, "reference")}: `, el("bdi", examples.join(", ")), unmatched > examples.length && " …"),
    el("p.hint", "This is one action, and one undo takes it back."),
  ];
  const action = await openDialog("Import the translation", content, { submitLabel: "Import", submit: () => send(false) });
  if (action) reloadAfter(action);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  importAfterPreview().catch(showError);
});

for (const button of all("#coverage button", HTMLButtonElement)) {
  const removal = { kind: "remove_translation", document: Number(button.dataset.document), language: button.dataset.language };
  button.addEventListener("click", () => act(removal).then(reloadAfter, showError));
}
