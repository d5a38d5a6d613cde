// What every page does.

import { act } from "./api.js";
import { all, targetOf } from "./dom.js";
import "./outbox.js"; // Any page sends the decisions that another has left behind.
import { announceCarriedAction, reloadAfter, showError } from "./toast.js";

announceCarriedAction();

document.addEventListener("click", (event) => {
  for (const menu of all("details.menu[open]", HTMLDetailsElement)) {
    if (targetOf(event, "summary")?.parentElement !== menu) menu.open = false;
  }
  // <button data-action='{"kind": …}'> does that action, then shows the page afresh with an offer to undo.
  const button = targetOf(event, "button[data-action]")?.dataset;
  if (button?.action) act(JSON.parse(button.action)).then((action) => reloadAfter(action, button.next), showError);
});

document.addEventListener("change", (event) => {
  const control = /** @type {HTMLInputElement | HTMLSelectElement | null} */ (targetOf(event, "[data-submits]"));
  control?.form?.requestSubmit();
});
