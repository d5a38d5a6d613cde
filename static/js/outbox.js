// The outboxes of whoever is signed in, and all that a page says about them. Every page sends what any tab has left
// behind, for any project, but only ever in the name of the person who decided it.

import { newKey, project, request, tab, user } from "./api.js";
import { openDialog } from "./dialog.js";
import { counted, el, one } from "./dom.js";
import { Outbox, storedItems } from "./outbox-queue.js";
import { toast, undoneMessage } from "./toast.js";

const GATHER_EVERY_MS = 5000;
const TOLD_OF_OTHERS = "headword:told-of-others";

/** @type {Map<string, Outbox>} */
const outboxes = new Map();
/** @type {import("./outbox-queue.js").Surroundings} */
const surroundings = {
  post: (path, body, options) => request("POST", path, body, options),
  shared: localStorage,
  own: sessionStorage,
  tab,
  newKey,
};

/** @param {string} slug */
export function outboxOf(slug) {
  const known = outboxes.get(slug);
  if (known) return known;
  const box = new Outbox(user, slug, surroundings);
  outboxes.set(slug, box);
  let toldOf = 0;
  box.addEventListener("change", () => {
    if (!box.failures) toldOf = 0;
    showState();
  });
  box.addEventListener("unsettled", ({ detail }) => showRefusal(box, slug, detail.item));
  box.addEventListener("saved", ({ detail: { action } }) => action.undoes && toast(undoneMessage(action)));
  box.addEventListener("delayed", ({ detail: { error } }) => {
    if (!error.status || error.status === toldOf) return;
    toldOf = error.status;
    const problem = error.status === 401 ? `Sign in again as ${user}.` : error.message;
    toast(`${problem} Your decisions are kept in this browser until they can be saved.`, { tone: "error" });
  });
  box.gather();
  return box;
}

const countPending = () => [...outboxes.values()].reduce((sum, box) => sum + box.pending.length, 0);
const isAllStored = () => [...outboxes.values()].every((box) => box.isStored || !box.pending.length);

function showState() {
  const state = one("#save-state");
  const count = countPending();
  const isHeld = [...outboxes.values()].some((box) => box.pending.length && box.failures);
  const where = isAllStored() ? "kept in this browser" : "keep this page open";
  state.classList.toggle("held", isHeld);
  if (isHeld) state.textContent = `${counted(count, "decision")} not yet saved: ${where}`;
  else state.textContent = count ? "saving…" : "saved ✓";
}

/**
 * A refused decision stays in view, across reloads too, until its author has settled it.
 * @param {Outbox} box
 * @param {string} slug
 * @param {import("./outbox-queue.js").Item} item
 */
function showRefusal(box, slug, item) {
  const { message, replaces, isOwn } = item.refusal ?? { message: "" };
  const [keep, use] = isOwn ? ["Keep that", "Use this"] : ["Keep theirs", "Use mine"];
  const drop = () => box.drop(item);
  const insist = () => box.insist(item);
  const buttons = replaces ? { [keep]: drop, [use]: insist } : { ...(item.action && { "Try again": insist }), Close: drop };
  const said = item.action ? `Not saved${slug === project ? "" : ` in ${slug}`}. ${message}` : message;
  toast(said, { tone: "warning", sticky: true, slot: item.key, buttons });
}

function gather() {
  for (const stored of storedItems(localStorage)) if (stored.user === user) outboxOf(stored.project);
  for (const box of outboxes.values()) box.gather();
}

/** On a shared computer, only the next person can know that someone has left work behind. */
function tellOfOthers() {
  const owners = storedItems(localStorage).flatMap((stored) => (stored.user === user || stored.item.refusal ? [] : [stored.user]));
  if (!owners.length || sessionStorage.getItem(TOLD_OF_OTHERS) === user) return;
  sessionStorage.setItem(TOLD_OF_OTHERS, user);
  for (const owner of new Set(owners)) {
    const decisions = counted(owners.filter((each) => each === owner).length, "unsaved decision");
    const message = `This browser holds ${decisions} of ${owner}, to be saved when ${owner} signs in here.`;
    toast(message, { tone: "warning", sticky: true, slot: `left by ${owner}` });
  }
}

/** @param {SubmitEvent} event */
async function askBeforeSigningOut(event) {
  const form = event.target;
  if (!(form instanceof HTMLFormElement && form.id === "sign-out" && countPending())) return;
  event.preventDefault();
  const fate = isAllStored() ? "They stay in this browser, and are saved when you next sign in here." : "They will be lost.";
  const content = el("p", `${counted(countPending(), "decision is", "decisions are")} not yet saved. ${fate}`);
  await openDialog("Sign out now?", content, { submitLabel: "Sign out", submit: () => form.submit() });
}

/** That of this page's project. */
export const outbox = outboxOf(project);

gather();
tellOfOthers();
setInterval(gather, GATHER_EVERY_MS);
addEventListener("online", gather);
addEventListener("pagehide", () => outboxes.forEach((box) => box.sendAtParting()));
addEventListener("beforeunload", (event) => isAllStored() || event.preventDefault());
document.addEventListener("submit", askBeforeSigningOut);
