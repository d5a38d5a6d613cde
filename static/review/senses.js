// Give senses to the words of one entry. Only the lines on the screen are ever decided.

import { openDialog } from "../js/dialog.js";
import { chance, concordanceCells, el, fill, one, pageData } from "../js/dom.js";
import { toast } from "../js/toast.js";
import { Checklist } from "./checklist.js";
import { commandButtons, useCommands } from "./commands.js";

/**
 * @typedef {{ id: number, number: string, gloss: string }} Sense
 * @typedef {import("./checklist.js").Item & { sense: number, p: number }} Word
 */

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const DOUBTFUL_BELOW = 0.8;

/** @type {Sense[]} */
const senses = pageData("sense-list");
/** @type {Checklist<Word>} */
const list = new Checklist(one("#words", HTMLTableElement), pageData("sense-words"), ({ line, p }) => [
  concordanceCells(line),
  el(p < DOUBTFUL_BELOW ? "td.chance.low" : "td.chance", chance(p)),
]);
const likely = senses.find(({ id }) => id === list.current.sense);

/**
 * @param {Word[]} words
 * @param {Sense | undefined} sense
 */
function give(words, sense) {
  if (!sense || !words.length) return;
  const verdict = { name: sense === likely ? "right" : "changed", text: [sense === likely && "✓ ", el("bdi", `${sense.number} ${sense.gloss.slice(0, 24)}`)] };
  list.give(verdict, { kind: "give_sense", sense: sense.id, tokens: words.map(({ line }) => line.token) }, words);
}

function acceptUpToHere() {
  const read = list.items.slice(0, list.items.indexOf(list.current) + 1).filter(({ verdict }) => !verdict);
  if (read.length) give(read, likely);
  else toast("Every line down to here has its sense.");
}

/** @param {Word} word */
async function choose(word) {
  const select = el("select", { size: Math.min(senses.length, 12), "aria-label": "Sense" }, senses.map((sense) => el("option", { selected: sense === likely }, `${sense.number} ${sense.gloss}`)));
  give([word], await openDialog("Which sense?", el(".field", select), { submitLabel: "Give it", submit: () => senses[select.selectedIndex], wide: true }));
}

const commands = {
  accept: { key: "Enter", keyName: "Enter", label: "Right", hint: "The line has the likely sense", run: list.onUndecided((word) => give([word], likely)) },
  acceptRead: { key: "Shift+Enter", keyName: "Shift+Enter", label: "All down to here", hint: "The same for all the lines down to this one", run: acceptUpToHere },
  digits: { keyName: "1–9", hint: "Give the line that sense" },
  ...Object.fromEntries(DIGITS.map((digit) => [`give${digit}`, { key: `Digit${digit}`, run: list.onUndecided((word) => give([word], senses[digit - 1])) }])),
  choose: { key: "Slash", keyName: "/", label: "Another sense", run: list.onUndecided(choose) },
  ...list.commands,
};
useCommands(commands, () => list.moveTo());
fill(one("#tools"), commandButtons(commands, ["accept", "acceptRead", "choose", "open", "undo"]));
