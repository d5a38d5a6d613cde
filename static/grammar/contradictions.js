// Mend or keep a group of links whose grammar contradicts their entry.

import { act } from "../js/api.js";
import { one, targetOf } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";

document.addEventListener("click", (event) => {
  const button = targetOf(event, "button[data-kind]");
  if (!button?.parentElement) return;
  const group = JSON.parse(one("script", HTMLScriptElement, button.parentElement).text);
  act({ kind: button.dataset.kind, ...group }).then((action) => reloadAfter(action), showError);
});
