// The reader: wires the cursor to the text, the panel, the keys and the address.

import { get, request } from "../js/api.js";
import { el, fill, one, pageData, targetOf } from "../js/dom.js";
import { bindKeys } from "../js/keys.js";
import { outbox } from "../js/outbox.js";
import { showError, toast } from "../js/toast.js";
import { NO_SENSE, partInHand, shownChoices } from "./choices.js";
import { readerCommands } from "./commands.js";
import { Cursor } from "./cursor.js";
import { EntryPanel } from "./entry-panel.js";
import { Layout } from "./layout.js";
import { drawWord } from "./panel.js";
import { PAGE_TOKENS } from "./passage.js";

const REMEMBER_AFTER_MS = 800;
const SYNC = { shortestPauseMs: 2500, longestPauseMs: 30_000, pauseForEachMs: 30 };
const byId = (id) => one(`#${id}`);

const setup = pageData("reader-setup");
const cursor = new Cursor(setup.document, { get, outbox });
const layout = new Layout(byId("text"), setup.direction);
const entryPanel = new EntryPanel(byId("entry"), setup);
const commands = readerCommands(cursor, layout, setup);
let remembering;

async function run(command, argument) {
  if (!cursor.passage || cursor.isBusy || !(cursor.token || command.anywhere)) return;
  // While the entries of a new cut are on their way, it can be moved again, but not decided.
  if (cursor.token?.proposal?.some(({ headword }) => !headword) && !command.whileCutting) return;
  try {
    await command.run(argument);
  } catch (error) {
    if (error.status === undefined) throw error;
    showError(error);
  }
}

function drawPanel() {
  const { token } = cursor;
  drawWord(byId("word"), token, setup, commands);
  // The entry to read is that of the part in hand, and a sense that is only guessed is not ticked in it.
  const unticked = (choice) => (choice.sense_p === undefined ? choice : { ...choice, ...NO_SENSE });
  entryPanel.show(token && { ...token, proposal: shownChoices(token).slice(partInHand(token)).map(unticked) });
  byId("reference").textContent = cursor.token?.reference || "Go to";
}

function drawBar() {
  const { document: counts, learning, number, isLast, translations, words } = cursor.passage;
  const done = counts.words - counts.open;
  Object.assign(byId("progress"), { max: counts.words || 1, value: done });
  byId("progress-text").textContent = `${Math.floor((100 * done) / (counts.words || 1))}% done`;
  byId("page-number").textContent = `Page ${number + 1} of ${Math.ceil(counts.tokens / PAGE_TOKENS) || 1}`;
  byId("previous-page").hidden = number === 0;
  byId("next-page").hidden = isLast;
  const [from, to] = [words[0]?.reference, words.at(-1)?.reference];
  one("#vocabulary", HTMLAnchorElement).search = String(new URLSearchParams({ document: setup.document, ...(from && to && { from, to }) }));
  one("[data-command=translation]").hidden = !Object.keys(translations).length;
  document.getElementById("next-document")?.toggleAttribute("hidden", !isLast);
  if (setup.isMember) fill(byId("learning"), learningState(learning));
}

function learningState({ worker, training, trained_at: trainedAt }) {
  if (!worker) return el("span.tag.warning", "No worker is running: the linker is not being retrained");
  if (training === "running") return "retraining…";
  if (!trainedAt) return "not trained yet";
  const when = new Date(trainedAt);
  const isToday = when.toDateString() === new Date().toDateString();
  return `retrained ${isToday ? `at ${when.toLocaleTimeString([], { timeStyle: "short" })}` : `on ${when.toLocaleDateString()}`}`;
}

function rememberPlace() {
  const { position } = cursor.token;
  history.replaceState(null, "", `?at=${position}`);
  // Losing a bookmark to a lost connection is no harm.
  if (setup.isMember) request("PUT", `documents/${setup.document}/bookmark/`, { position }).catch(() => {});
}

function drawPage(tokens) {
  if (!cursor.passage) return;
  layout.view.show(cursor.passage, tokens);
  layout.view.select(cursor.token);
  drawBar();
  if (!cursor.token || tokens.includes(cursor.token)) drawPanel();
}

cursor.addEventListener("change", (event) => drawPage(/** @type {Event & { tokens: any[] }} */ (event).tokens));

layout.addEventListener("change", () => {
  drawPage([]);
  layout.view.scrollToSelected("center");
});

cursor.addEventListener("move", () => {
  layout.view.select(cursor.token);
  drawPanel();
  layout.view.scrollToSelected(); // Last, as it lays out all that has changed.
  clearTimeout(remembering);
  if (cursor.token) remembering = setTimeout(rememberPlace, REMEMBER_AFTER_MS);
});

bindKeys(Object.fromEntries(Object.values(commands).filter(({ key }) => key).map((command) => [command.key, () => run(command)])));

document.addEventListener("click", (event) => {
  const word = targetOf(event, "#text .word");
  if (word) cursor.moveTo(cursor.passage.token(Number(word.dataset.token)));
  const button = targetOf(event, "[data-command]");
  if (!button && !targetOf(event, ".more-tools summary")) return;
  // After a click, Enter must accept the word and not press that button again.
  if (button || event.detail) byId("text").focus({ preventScroll: true });
  if (button) run(commands[button.dataset.command ?? ""], JSON.parse(button.dataset.argument ?? "null"));
});

const titles = one("#document", HTMLSelectElement);
titles.addEventListener("change", () => location.assign(titles.value));

/** The longer an answer takes, the less often the page asks, so that a busy server has time for saves. */
async function keepInStep() {
  const started = performance.now();
  try {
    if (!document.hidden) await cursor.sync();
  } finally {
    const pause = (performance.now() - started) * SYNC.pauseForEachMs;
    setTimeout(keepInStep, Math.min(Math.max(pause, SYNC.shortestPauseMs), SYNC.longestPauseMs));
  }
}
setTimeout(keepInStep, SYNC.shortestPauseMs);

async function open() {
  try {
    await cursor.goTo(setup.position);
  } catch (error) {
    return toast(error.message, { tone: "error", buttons: { "Try again": open } });
  }
  layout.view.scrollToSelected("center");
  byId("text").focus({ preventScroll: true });
}

open();
