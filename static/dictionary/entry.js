import { all, pageData, targetOf } from "../js/dom.js";
import { reloadAfter, showError } from "../js/toast.js";
import { editEntry } from "./editor.js";
import { placeArticle } from "./placing.js";
import { showProfile } from "./profile.js";
import { mergeEntry, splitEntry } from "./regroup.js";

const entry = pageData("entry-data");

for (const [id, ask] of Object.entries({ edit: editEntry, merge: mergeEntry, split: splitEntry })) {
  document.getElementById(id)?.addEventListener("click", async () => {
    const action = await ask(entry).catch(showError);
    if (action) reloadAfter(action, action.result.entry && `../${action.result.entry}/`);
  });
}

document.addEventListener("click", async (event) => {
  const unfold = targetOf(event, "[data-unfold]");
  if (unfold) {
    const parts = all("details", HTMLDetailsElement, unfold.closest("section") ?? document);
    const opens = parts.some((part) => !part.open);
    for (const part of parts) part.open = opens;
    unfold.textContent = opens ? "Show the outline" : "Open all";
  }
  const article = targetOf(event, "[data-move]")?.dataset.move;
  const action = article && (await placeArticle(Number(article), entry.headword, entry.id).catch(showError));
  if (action) reloadAfter(action, `../${action.result.entry}/`);
});

if (entry.links) showProfile(entry).catch(showError);
