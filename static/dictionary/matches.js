// The curator's queue. A settled match leaves the page at once, and the focus goes to the next.

import { act, undo } from "../js/api.js";
import { all, one, targetOf } from "../js/dom.js";
import { reloadAfter, showError, toast } from "../js/toast.js";
import { placeArticle } from "./placing.js";

const waiting = () => all(".match:not([hidden])");

/**
 * @param {HTMLElement} card
 * @param {boolean} isSettled
 */
function mark(card, isSettled) {
  const counter = one("#doubtful");
  const next = isSettled ? (waiting()[waiting().indexOf(card) + 1] ?? waiting()[0]) : card;
  card.hidden = isSettled;
  counter.textContent = (Number(counter.textContent?.replaceAll(",", "")) + (isSettled ? -1 : 1)).toLocaleString("en");
  next.querySelector("button")?.focus();
}

/**
 * @param {HTMLElement} card
 * @param {string} choice An entry's id, "new" or "search".
 */
async function settle(card, choice) {
  const article = Number(card.dataset.article);
  const action = await (choice === "search"
    ? placeArticle(article, card.dataset.headword ?? "")
    : act({ kind: "place_article", article, entry: choice === "new" ? null : Number(choice) }));
  if (!action) return;
  if (waiting().length === 1) return reloadAfter(action, location.pathname);
  mark(card, true);
  toast(action.summary, { buttons: { Undo: () => undo(action.id).then(() => mark(card, false), showError) } });
}

document.addEventListener("click", async (event) => {
  const card = targetOf(event, ".match");
  const choice = targetOf(event, "button[data-entry]")?.dataset.entry;
  if (!card || !choice || card.hasAttribute("aria-busy")) return;
  card.setAttribute("aria-busy", "true");
  await settle(card, choice).catch(showError);
  card.removeAttribute("aria-busy");
});
