import { act } from "../js/api.js";
import { all } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";

const [form] = all("#rootless", HTMLFormElement);

document.getElementById("choose-first")?.addEventListener("click", () => {
  for (const row of all("#rootless .root-choices")) {
    const choices = all("input", HTMLInputElement, row);
    if (choices.length && !choices.some((choice) => choice.checked)) choices[0].checked = true;
  }
});

form?.addEventListener("submit", (event) => {
  event.preventDefault();
  const roots = [...new FormData(form)].map(([entry, root]) => ({ entry: +entry, root }));
  if (roots.length) act({ kind: "set_roots", roots }).then(reloadAfter, showError);
  else showError(new Error("Choose a root for at least one entry."));
});
