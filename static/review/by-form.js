// Review by form. Each decision shows at once and goes through the outbox.

import { get, project } from "../js/api.js";
import { counted, el, fill, one, pageData, script, targetOf } from "../js/dom.js";
import { outbox } from "../js/outbox.js";
import { toast } from "../js/toast.js";
import { choicesOfSuggestion } from "../reader/choices.js";
import { makeEntry, searchForChoice } from "../reader/link-dialogs.js";
import { commandButtons, useCommands } from "./commands.js";
import { FormLines } from "./form-lines.js";
import { drawForm, drawMessage, drawTarget, drawUpcoming } from "./form-panel.js";
import { FormQueue } from "./form-queue.js";
import { FormWork, linkAction } from "./form-work.js";
import { entryLabel, unsentTokens } from "./parts.js";

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const RETRY_MS = 2000;

const queue = new FormQueue();
const lines = new FormLines(one("#lines"), (index, isOnBox) => {
  moveTo(index);
  if (isOnBox) togglePulled();
});
/** By the key of each decision, the work as it was before. */
const earlier = new Map();
/** @type {any} A `FormWork`, or null between forms. Commands run only while it has lines on the screen. */
let work = null;
/** Counts changes of screen, so that a slow answer never replaces a later one. */
let turn = 0;

function show(next) {
  if (next.review.id !== work?.review.id) {
    history.replaceState(null, "", `../${next.review.id}/`);
    document.title = document.title.replace(/^[^·]*/, () => `\u2068${next.review.form}\u2069 `);
    queue.pass(next.review.id);
  }
  turn += 1;
  work = next;
  drawForm(work);
  lines.show(work);
}

function showMessage(...message) {
  work = null;
  drawMessage(message);
  lines.show(null);
}

async function nextForm() {
  const mine = ++turn;
  showMessage("Fetching the next form…");
  while (mine === turn) {
    try {
      const review = await queue.next();
      if (mine !== turn) return;
      if (!review) return showMessage("No form is left in the queue. ", el("a", { href: "../../doubts/" }, "Look at the doubtful links"), ".");
      const next = FormWork.of(review, unsentTokens());
      if (next.group) return show(next);
      queue.pass(review.id);
    } catch (error) {
      if (error.status === undefined) throw error;
      if (mine === turn) showMessage(`The next form will come as soon as it can. ${error.message}`);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

function decide(words, action, outcome, options) {
  const { review } = work;
  const { key } = outbox.send(action, { form: review.id });
  earlier.set(key, work);
  fill(one("#last"), script(review.form), el("span", `× ${words.length.toLocaleString("en")}:`), outcome);
  const next = work.without(words, options);
  if (next.group) return show(next);
  if (review.more) outbox.settled().then(() => work?.review === review || queue.putBack({ ...review, open: review.open - words.length }));
  return nextForm();
}

function link(words, choices, options) {
  return decide(words, linkAction(words, choices), entryLabel(choices), options);
}

function accept() {
  const { group, kept } = work;
  if (!group.suggestion || !kept.length) return toast("These lines were pulled out. Choose their entry with a digit, or search with /.");
  return link(kept, choicesOfSuggestion(group.suggestion), { restIsDoubted: true });
}

async function linkToAnswer(ask) {
  const asked = work;
  const choice = await ask({ form: work.review.form, suggestions: work.choices });
  if (choice && work === asked) link(work.target, [choice]);
}

async function undo() {
  const item = outbox.undoLast();
  if (!item) return toast("There is nothing to undo in this tab. The project’s history has the rest.");
  fill(one("#last"));
  const before = earlier.get(item.undoes);
  if (before) {
    if (work && work.review.id !== before.review.id) queue.putBack(work.review, work.review);
    show(before);
  } else if (item.local?.form) {
    // The decision was made before this page was loaded.
    await outbox.settled();
    const restored = FormWork.of(await get(`projects/${project}/review/forms/${item.local.form}/`), unsentTokens());
    if (restored.group) show(restored);
  }
}

function moveTo(index) {
  work.cursor = Math.max(0, Math.min(index, lines.count - 1));
  lines.point();
}

function togglePulled() {
  const word = work.group.words[work.cursor];
  if (!work.pulled.delete(word)) work.pulled.add(word);
  lines.drawPulled(work.cursor);
  drawTarget(work);
}

function pullAndGoOn() {
  togglePulled();
  moveTo(work.cursor + 1);
}

function turnScreen(step) {
  moveTo(work.cursor + step * lines.onAScreen);
  lines.scrollCursorToTop();
}

function turnToGroup(index) {
  work.turnTo((index + work.groups.length) % work.groups.length);
  show(work);
}

function openInReader() {
  const line = work.lines.get(work.group.words[work.cursor].token);
  if (line) location.assign(line.url);
}

/** Nothing is decided that is not on the screen. */
const onLines = (run) => () => lines.count > 0 && run();
const choose = (index) => onLines(() => work.choices[index] && link(work.target, choicesOfSuggestion(work.choices[index])));
const markUnlinkable = () => decide(work.target, { kind: "skip", tokens: work.target.map(({ token }) => token), on_conflict: "skip" }, "not to be linked");

const commands = {
  accept: { key: "Enter", keyName: "Enter", hint: "Link the group, except the lines pulled out", run: onLines(accept) },
  pull: { key: "Space", keyName: "Space", label: "Pull out", hint: "Pull the line out, or put it back", repeats: true, run: onLines(pullAndGoOn) },
  choose: { keyName: "1–9", hint: "Link the lines pulled out, or else the group, to that candidate" },
  ...Object.fromEntries(DIGITS.map((digit) => [`choose${digit}`, { key: `Digit${digit}`, run: choose(digit - 1) }])),
  search: { key: "Slash", keyName: "/", label: "Search", hint: "The same, with an entry from the dictionary", run: onLines(() => linkToAnswer(searchForChoice)) },
  newEntry: { key: "KeyN", keyName: "N", label: "New entry", hint: "The same, with a new entry", run: onLines(() => linkToAnswer(makeEntry)) },
  skip: { key: "KeyX", keyName: "X", label: "No link", hint: "Mark them as not to be linked", run: onLines(markUnlinkable) },
  arrows: { keyName: "↑ ↓", hint: "Move by a line; Page Up and Page Down move by a screen" },
  down: { key: "ArrowDown", repeats: true, run: onLines(() => moveTo(work.cursor + 1)) },
  up: { key: "ArrowUp", repeats: true, run: onLines(() => moveTo(work.cursor - 1)) },
  screenDown: { key: "PageDown", repeats: true, run: onLines(() => turnScreen(1)) },
  screenUp: { key: "PageUp", repeats: true, run: onLines(() => turnScreen(-1)) },
  nextGroup: { key: "KeyG", keyName: "G", label: "Next group", run: () => work && turnToGroup(work.index + 1) },
  nextForm: { key: "KeyJ", keyName: "J", label: "Next form", hint: "Leave this form for later", run: () => work && nextForm() },
  open: { key: "KeyO", keyName: "O", label: "Open in the text", run: onLines(openInReader) },
  undo: { key: "KeyU", keyName: "U", label: "Undo", run: undo },
};

useCommands(commands, () => lines.point());
fill(one("#tools"), commandButtons(commands, ["pull", "search", "newEntry", "skip", "nextGroup", "nextForm", "open"]));
one("#groups").addEventListener("click", (event) => {
  const button = targetOf(event, "button");
  if (button) turnToGroup(Number(button.dataset.group));
});
queue.addEventListener("change", () => drawUpcoming(queue.upcoming));

outbox.addEventListener("saved", (event) => {
  const { item, action } = /** @type {CustomEvent} */ (event).detail;
  const left = earlier.has(item.key) && action.result.unchanged;
  if (left) toast(`${counted(left, "word")} had been decided meanwhile, and stayed so.`, { tone: "warning" });
});

const first = FormWork.of(pageData("review"), unsentTokens());
if (first.group) {
  show(first);
} else {
  queue.pass(first.review.id);
  toast(`\u2068${first.review.form}\u2069 has no unlinked occurrences.`);
  nextForm();
}
