// A page shows only when its modules have run, so that no click comes before its handler. Browsers that ignore
// blocking="render" need this script, which is no module and therefore runs before anything is drawn.
if (!("blocking" in HTMLScriptElement.prototype)) {
  // Not `visibility` or `inert`, under which a module could not set the focus.
  const hidden = document.documentElement.style;
  hidden.opacity = "0";
  hidden.pointerEvents = "none";
  document.addEventListener("DOMContentLoaded", () => {
    hidden.opacity = hidden.pointerEvents = "";
  });
}
