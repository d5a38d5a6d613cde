import { act } from "../js/api.js";
import { fieldsOf } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";

document.addEventListener("submit", (event) => {
  if (!(event.target instanceof HTMLFormElement) || event.target.id !== "colophon") return;
  event.preventDefault();
  const fields = fieldsOf(event.target);
  act({ kind: "describe_edition", ...fields, with_translations: Boolean(fields.with_translations) }).then(reloadAfter, showError);
});
