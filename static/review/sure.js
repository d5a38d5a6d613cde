// Check a sample of the sure words, then accept the rest unseen.

import { act, project, request } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { concordanceCells, counted, el, fieldsOf, fill, headword, one, pageData } from "../js/dom.js";
import { outbox } from "../js/outbox.js";
import { reloadAfter, toast } from "../js/toast.js";
import { areSameEntries, choicesOfSuggestion, linkFields } from "../reader/choices.js";
import { searchForChoice } from "../reader/link-dialogs.js";
import { Checklist } from "./checklist.js";
import { commandButtons, useCommands } from "./commands.js";
import { entryLabel } from "./parts.js";

/** A sample is alarming if the expected rate would give so many errors less often than this. */
const SIGNIFICANCE = 0.05;

const sure = pageData("sure");
const text = fieldsOf(one("#scope", HTMLFormElement)).document;
const scope = { threshold: sure.threshold, ...(text && { document: Number(text) }) };
/** @type {Checklist<import("./checklist.js").Item & { suggestion: any, form_id: number }>} */
const sample = new Checklist(one("#sample", HTMLTableElement), sure.sample, ({ line, suggestion }) => [
  concordanceCells(line),
  el("td.entry", entryLabel(choicesOfSuggestion(suggestion))),
]);
const judged = (...names) => sample.items.filter(({ verdict }) => names.includes(verdict?.name));

function link({ line, suggestion }, choices) {
  const suggested = areSameEntries(choices, choicesOfSuggestion(suggestion));
  const verdict = suggested ? { name: "right", text: "✓ right" } : { name: "wrong", text: ["✗ now ", headword(choices[0])] };
  sample.give(verdict, { kind: "link", tokens: [line.token], ...linkFields(choices), suggested, on_conflict: "skip" });
}

async function correct(item) {
  const choice = await searchForChoice({ form: item.line.form, suggestions: [item.suggestion] });
  if (choice) link(item, [choice]);
}

/** The binomial tail. */
function probabilityOfAtLeast(errors, trials, rate) {
  let fewer = 0;
  for (let count = 0, term = (1 - rate) ** trials; count < errors; count++) {
    fewer += term;
    term *= ((trials - count) / (count + 1)) * (rate / (1 - rate));
  }
  return 1 - fewer;
}

function findings() {
  const checked = judged("right", "wrong").length, wrong = judged("wrong").length;
  const isAlarming = probabilityOfAtLeast(wrong, checked, sure.expected_wrong / sure.words) < SIGNIFICANCE;
  const advice = isAlarming ? " That is more than expected. Consider a higher threshold." : "";
  return el(isAlarming ? "span.alarming" : "span", `${checked} of ${sample.items.length} checked, ${wrong} wrong.${advice}`);
}

async function acceptAll() {
  if (outbox.pending.length) toast("The sample’s decisions are saved first.");
  await outbox.settled();
  const exceptForms = [...new Set(judged("wrong").map((item) => item.form_id))];
  const query = new URLSearchParams([...Object.entries(scope), ...exceptForms.map((id) => ["except_forms", id])].map((pair) => pair.map(String)));
  const now = await request("GET", `projects/${project}/review/sure/?${query}`);
  if (!now.words) return toast("No word is left to accept at this threshold.");
  const wrong = now.expected_wrong < 1 ? "less than one" : `about ${Math.round(now.expected_wrong).toLocaleString("en")}`;
  const content = [
    el("p", `${counted(now.words, "word")} will be linked and marked as unseen. Expect ${wrong} of them to be wrong.`),
    el("p", "Of the sample, ", findings()),
    exceptForms.length > 0 && el("p", `Left open, because the sample found an error there: ${counted(exceptForms.length, "form")}.`),
    el("p.hint", "This is one action, and one undo takes it back."),
  ];
  const submit = () => act({ kind: "accept_sure", ...scope, except_forms: exceptForms });
  const action = await openDialog("Accept the sure ones", content, { submitLabel: `Accept ${counted(now.words, "word")}`, submit });
  if (action) reloadAfter(action);
}

const commands = {
  right: { key: "Enter", keyName: "Enter", label: "Right", hint: "The suggestion is right: link it", run: sample.onUndecided((item) => link(item, choicesOfSuggestion(item.suggestion))) },
  wrong: { key: "KeyW", keyName: "W", label: "Wrong", hint: "It is wrong: leave this form open", run: sample.onUndecided(() => sample.give({ name: "wrong", text: "✗ wrong" })) },
  search: { key: "Slash", keyName: "/", label: "Correct it", hint: "It is wrong: choose its entry", run: sample.onUndecided(correct) },
  ...sample.commands,
  acceptAll: { key: "KeyA", keyName: "A", hint: "Accept the sure ones, after a preview", run: acceptAll },
};
// There, the arrows choose a threshold.
one("#scope").addEventListener("keydown", (event) => event.stopPropagation());
useCommands(commands, () => sample.moveTo());
fill(one("#tools"), commandButtons(commands, ["right", "wrong", "search", "open", "undo"]));
sample.addEventListener("change", () => fill(one("#findings"), findings()));
fill(one("#findings"), findings());
