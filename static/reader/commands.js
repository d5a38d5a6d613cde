// All that the reader can do, with its key. The keys, the panel's buttons and the help all come from this one table.

import { records } from "../grammar/project.js";
import { act } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { el } from "../js/dom.js";
import { outbox } from "../js/outbox.js";
import { toast } from "../js/toast.js";
import { Amending } from "./amending.js";
import { applyElsewhere } from "./apply.js";
import { choicesOfSuggestion, isSameReading, offeredChoices, partInHand, shownChoices } from "./choices.js";
import { acceptExpression, makeExpression } from "./expressions.js";
import { makeEntry, searchForChoice } from "./link-dialogs.js";
import { Linking } from "./linking.js";
import { candidatesShown } from "./panel.js";
import { askForPlace, editWord, writeNote } from "./text-dialogs.js";

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

/**
 * @param {import("./cursor.js").Cursor} cursor
 * @param {import("./layout.js").Layout} layout
 */
export function readerCommands(cursor, layout, setup) {
  const linking = new Linking(cursor);
  const amending = new Amending(cursor, linking);
  const rightwards = setup.direction === "rtl" ? -1 : 1;

  /** For changes whose outcome only the server knows: wait for it, then show it. */
  async function perform(action) {
    const done = await act(action);
    outbox.remember({ id: done.id });
    toast(done.summary, { buttons: { "Undo (U)": () => linking.undo() } });
    await cursor.saved(done);
  }

  function showAll() {
    cursor.token.showsAll = true;
    cursor.changed([cursor.token]);
  }

  function choose(index) {
    const { token } = cursor;
    if (index >= token.suggestions.length) return undefined;
    // A key takes only what the screen shows.
    if (index >= candidatesShown(token)) return showAll();
    const choices = choicesOfSuggestion(token.suggestions[index]);
    if (!isSameReading(choices, token.links)) return amending.take(choices);
    // Choosing the entry that a word has already must not drop its sense or its corrected grammar.
    cursor.propose(undefined);
    return linking.accept();
  }

  function apply(offer) {
    const { token, choices } = offer ?? { token: cursor.token, choices: offeredChoices(cursor.token) };
    return choices.length ? applyElsewhere(token, choices, perform) : toast("Link this word first.");
  }
  linking.onOfferTaken = apply;

  function toggleFlag() {
    const flag = cursor.token.notes.find((note) => note.is_flag && note.author === document.body.dataset.user && !note.text);
    outbox.send(flag ? { kind: "remove_note", note: flag.id } : { kind: "note", token: cursor.token.id, is_flag: true });
  }

  async function leaveNote() {
    const note = await writeNote(cursor.token);
    if (note) outbox.send(note);
  }

  async function goTo() {
    const place = await askForPlace(setup.document, cursor.token?.position);
    if (place?.document === setup.document) await cursor.goTo(place.position);
    else if (place) location.assign(place.url);
  }

  function moveOrTurn(id, step) {
    return id ? cursor.moveTo(cursor.passage.token(id)) : cursor.turnPage(step);
  }

  const sideways = (right) => {
    const step = layout.isTable ? right : right * rightwards;
    return moveOrTurn(layout.view.wordBeside(step), step);
  };

  function openEntry() {
    const entry = shownChoices(cursor.token)[partInHand(cursor.token)]?.entry;
    if (entry) location.assign(`${setup.base}dictionary/${entry}/`);
  }

  function help() {
    const rows = Object.values(commands).filter(({ keyName, label }) => keyName && label);
    const row = ({ keyName, label, hint }) => el("div", el("dt", el("kbd", keyName)), el("dd", hint ?? label));
    return openDialog("Keys", [el("dl.keys", rows.map(row)), el("p.hint", "Keys go by their place on a US keyboard, whatever your layout.")], { wide: true });
  }

  /** Where the project does not record a thing, its keys say so, and it has no buttons. */
  function ifRecorded(what, table) {
    const run = () => toast(`This project does not record ${what}. A manager can change that under Settings.`);
    return records[what] ? table : Object.fromEntries(Object.entries(table).map(([name, { key }]) => [name, { key, run }]));
  }

  const edge = (name, key, keyName, right) => ({
    key, keyName, whileCutting: true, label: `${name} ${right > 0 ? "→" : "←"}`, hint: `Move the ${name} of the part to the ${right > 0 ? "right" : "left"}`,
    run: () => amending.moveEdge(name, right * rightwards),
  });

  const decide = {
    accept: { key: "Enter", keyName: "Enter", label: "Accept", hint: "Accept, and go to the next unlinked word", place: "panel", run: () => linking.accept() },
    ...Object.fromEntries(DIGITS.map((n) => [`choose${n}`, { key: `Digit${n}`, run: () => choose(n - 1) }])),
    choose: { keyName: "1–9", label: "Choose that candidate, and go on" },
    search: { key: "Slash", keyName: "/", label: "Search", hint: "Search the dictionary", place: "panel", run: () => amending.replaceEntry(searchForChoice) },
    newEntry: { key: "KeyN", keyName: "N", label: "New entry", place: "panel", run: () => amending.replaceEntry(makeEntry) },
    skip: { key: "KeyX", keyName: "X", label: "No link", hint: "Mark as not to be linked", place: "panel", run: () => linking.skip() },
    apply: { key: "KeyA", keyName: "A", label: "Apply elsewhere", hint: "Apply to the same form elsewhere, after a preview", place: "panel", run: () => apply(linking.offer) },
    acceptRest: { key: "Shift+Enter", keyName: "Shift+Enter", label: "Accept the sure ones", hint: "Accept the rest of the sentence, up to a doubtful word", place: "more", run: () => linking.acceptRestOfSentence() },
    unlink: { key: "Delete", keyName: "Delete", label: "Unlink", place: "more", run: () => linking.unlink() },
    unlinkByBackspace: { key: "Backspace", run: () => linking.unlink() },
    dropProposal: { whileCutting: true, key: "Escape", run: () => cursor.propose(undefined) },
    ...ifRecorded("grammar", {
      ...Object.fromEntries(DIGITS.map((n) => [`analysis${n}`, { key: `Shift+Digit${n}`, run: () => amending.chooseAnalysis(n - 1) }])),
      analysis: { keyName: "Shift+1–5", label: "Choose that analysis" },
      grammar: { key: "KeyT", keyName: "T", label: "Other…", hint: "Type or pick the grammar", run: () => amending.pickAnalysis() },
    }),
    ...ifRecorded("senses", {
      sense: { key: "KeyS", keyName: "S", label: "Choose a sense", place: "more", run: () => amending.pickSense() },
      linkSense: { run: ([sense, gloss]) => amending.toggleSense(sense, gloss) },
    }),
    ...ifRecorded("parts", {
      startLeft: edge("start", "BracketLeft", "[", -1),
      startRight: edge("start", "BracketRight", "]", 1),
      endLeft: edge("end", "Comma", ",", -1),
      endRight: edge("end", "Period", ".", 1),
      cutOff: { whileCutting: true, key: "Minus", keyName: "-", label: "Cut", hint: "Cut the first letter off the part", run: () => amending.cutOffLetter() },
      uncut: { whileCutting: true, key: "Equal", keyName: "=", label: "Join", hint: "Take away all cuts", run: () => amending.uncut() },
      nextPart: { key: "KeyP", keyName: "P", label: "Next part", hint: "Take the next part in hand; with Shift, the one before", run: () => amending.stepPart(1) },
      previousPart: { key: "Shift+KeyP", run: () => amending.stepPart(-1) },
      takeInHand: { run: (part) => cursor.takeInHand(part) },
      nextEntry: { key: "KeyR", keyName: "R", label: "Other entry", hint: "Give the part its next candidate; with Shift, the one before", run: () => amending.nextEntry(1) },
      previousEntry: { key: "Shift+KeyR", run: () => amending.nextEntry(-1) },
      typeCuts: { key: "KeyB", keyName: "B", label: "Type the cuts", place: "more", run: () => amending.typeCuts() },
    }),
    addEntry: { key: "KeyC", keyName: "C", label: "Add an entry", hint: "Add a further entry, for a contraction", place: "more", run: () => amending.addEntry() },
    expression: { key: "KeyW", keyName: "W", label: "Expression", hint: "Link the suggested expression, or make one", place: "more", run: (index) => acceptExpression(cursor.token, cursor.passage, perform, index) },
    otherExpression: { key: "Shift+KeyW", keyName: "Shift+W", label: "Another expression", hint: "Make an expression other than the one suggested", place: "more", run: () => makeExpression(cursor.token, cursor.passage, perform) },
    removeExpression: { run: (expression) => perform({ kind: "unlink_expression", expression }) },
    edit: { key: "KeyE", keyName: "E", label: "Edit the text", hint: "Correct, split or join words and sentences", place: "more", run: () => editWord(cursor.token, cursor.passage, perform) },
    note: { key: "KeyM", keyName: "M", label: "Leave a note", place: "more", run: leaveNote },
    removeNote: { run: (note) => outbox.send({ kind: "remove_note", note }) },
    flag: { key: "KeyF", keyName: "F", label: "Flag", hint: "Flag the word, or take the flag away", place: "more", run: toggleFlag },
    history: { key: "KeyH", keyName: "H", label: "History", hint: "Show the word’s history", place: "more", run: () => location.assign(`${setup.base}history/?token=${cursor.token.id}`) },
    doubtful: { key: "KeyJ", keyName: "J", label: "Next doubtful word", place: "more", run: async () => (await cursor.toNextDoubtful()) || toast("There is no doubtful word from here on.") },
    undo: { whileCutting: true, key: "KeyU", keyName: "U", label: "Undo", anywhere: true, run: () => linking.undo() },
  };
  const move = {
    showAll: { key: "Digit0", keyName: "0", label: "Show the candidates under 1%", run: showAll },
    arrows: { keyName: "← ↑ ↓ →", label: "Move" },
    right: { key: "ArrowRight", run: () => sideways(1) },
    left: { key: "ArrowLeft", run: () => sideways(-1) },
    down: { key: "ArrowDown", run: () => moveOrTurn(layout.view.wordOnAdjacentLine(1), 1) },
    up: { key: "ArrowUp", run: () => moveOrTurn(layout.view.wordOnAdjacentLine(-1), -1) },
    previousPage: { key: "PageUp", keyName: "Page Up", label: "Earlier page", anywhere: true, run: () => cursor.turnPage(-1) },
    nextPage: { key: "PageDown", keyName: "Page Down", label: "Later page", anywhere: true, run: () => cursor.turnPage(1) },
    goTo: { key: "KeyG", keyName: "G", label: "Go to a reference", anywhere: true, run: goTo },
    openEntry: { key: "KeyO", keyName: "O", label: "Open the entry", run: openEntry },
    table: { key: "KeyV", keyName: "V", label: "Change between the text and the table", anywhere: true, run: () => layout.toggleTable() },
    translation: { key: "KeyL", keyName: "L", label: "Show or hide the translation", anywhere: true, run: () => layout.toggleTranslation() },
    help: { key: "Shift+Slash", keyName: "?", label: "Show the keys", anywhere: true, run: help },
  };
  /** @type {Record<string, any>} */
  const commands = setup.mayLink ? { ...decide, ...move } : move;
  return commands;
}
