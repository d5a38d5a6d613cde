// Settle a blind passage: one disputed word at a time, with each person's decision side by side.

import { get, project } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { concordanceCells, counted, el, fill, headword, one, script } from "../js/dom.js";
import { chooseEntry } from "../js/entry-search.js";
import { bindKeys } from "../js/keys.js";
import { outbox } from "../js/outbox.js";
import { showError, toast } from "../js/toast.js";

const PAGE = 500;
const ROWS_BEFORE = 2;
const ROWS = 8;

const byId = (id) => one(`#${id}`);
const assignment = Number(byId("case").dataset.assignment);
let words = [];
let at = 0;

const isOpen = (verdict) => verdict.state === "open";
const fingerprint = ({ state, links }) =>
  JSON.stringify([state, links.map((link) => [link.entry, link.sense, link.pos, link.tags, link.prefix, link.stem, link.suffix])]);
const dispute = (word) => JSON.stringify([word.line.form, word.opinions.map(fingerprint)]);
const alike = (word) => words.filter((other) => other === word || (isOpen(other.settled) && other.dispute === word.dispute));

async function load() {
  const loaded = [];
  for (let more = true; more; ) {
    const page = await get(`projects/${project}/assignments/${assignment}/comparison/`, { offset: loaded.length, limit: PAGE });
    loaded.push(...page.results.map((word) => ({ ...word, dispute: dispute(word) })));
    more = page.next;
  }
  const shown = words[at]?.line.token;
  words = loaded;
  outbox.pending.forEach(apply);
  const place = words.findIndex((word) => (shown ? word.line.token === shown : isOpen(word.settled)));
  go(Math.max(0, place));
}

/**
 * Show a decision, or its undoing, before the server has it. Gives the first word that it touches, or -1.
 * @param {import("../js/outbox-queue.js").Item} item
 */
function apply({ action, local }) {
  if (local?.assignment !== assignment) return -1;
  const touched = words.filter((word) => word.line.token in local.before);
  for (const word of touched) word.settled = action ? local.verdict : local.before[word.line.token];
  return words.indexOf(touched[0]);
}

function settle(chosen, choice, { state, links }) {
  const tokens = chosen.map((word) => word.line.token);
  const replaces = chosen.map((word) => word.settled.action).filter(Boolean);
  const before = Object.fromEntries(chosen.map((word) => [word.line.token, word.settled]));
  outbox.send({ kind: "settle", assignment, tokens, replaces, ...choice }, { assignment, before, verdict: { state, links } });
  goToOpen();
}

function take(index, everywhere) {
  const word = words[at], opinion = word?.opinions[index];
  if (opinion && !isOpen(opinion)) settle(everywhere ? alike(word) : [word], { take: opinion.user }, opinion);
}

function skip() {
  if (words[at]) settle([words[at]], { skip: true }, { state: "skipped", links: [] });
}

async function search() {
  const word = words[at];
  const entry = word && (await chooseEntry({ query: word.line.form, mayCreate: true }));
  if (!entry) return;
  const made = entry.create && (await describeEntry(entry.create));
  if (entry.create && !made) return;
  const { headword, homograph, gloss } = made || entry;
  const links = [{ entry: entry.id, headword, homograph, gloss }];
  settle([word], { link: made ? { new_entry: made } : { entry: entry.id } }, { state: "linked", links });
}

function describeEntry(text) {
  const fields = [field("Headword", "headword", text, { required: true }), field("Part of speech", "pos"), field("Gloss", "gloss")];
  return openDialog("New entry", fields, { submitLabel: "Make and link", submit: (form) => Object.fromEntries(new FormData(form)) });
}

function undo() {
  const item = outbox.undoLast();
  if (!item) return toast("There is nothing to undo in this tab.");
  const first = apply(item);
  go(first < 0 ? at : first);
}

function goToOpen() {
  const open = [...words.keys()].filter((index) => isOpen(words[index].settled));
  go(open.find((index) => index > at) ?? open[0] ?? at);
}

function go(index) {
  at = Math.max(0, Math.min(index, words.length - 1));
  const settled = words.filter((word) => !isOpen(word.settled)).length;
  Object.assign(byId("progress"), { max: words.length || 1, value: words.length ? settled : 1 });
  fill(byId("count"), `${settled.toLocaleString("en")} of ${counted(words.length, "disagreement")} settled`);
  byId("finished").hidden = settled < words.length;
  fill(byId("case"), words[at] && caseOf(words[at]));
  const start = Math.max(0, at - ROWS_BEFORE);
  fill(byId("around"), words.slice(start, start + ROWS).map((word, offset) => rowOf(word, start + offset)));
}

function caseOf(word) {
  const { line, opinions, settled } = word;
  const others = alike(word).length - 1;
  return [
    el("a.hint", { href: line.url }, el("bdi", line.title), " ", el("bdi", line.reference)),
    el("p.context.script", { dir: line.direction, lang: document.body.dataset.language }, line.before, el("mark", line.form), line.after),
    el(".opinions", opinions.map((opinion, index) => opinionOf(word, opinion, index))),
    !isOpen(settled) && el("p", "✓ Settled: ", brief(settled)),
    others > 0 && el("p.hint", "With ", el("kbd", "Shift"), `, a choice also settles ${counted(others, "other word")} with this form and the same disagreement.`),
  ];
}

function opinionOf(word, opinion, index) {
  const stands = !isOpen(opinion) && fingerprint(opinion) === fingerprint(word.settled);
  const attributes = { type: "button", disabled: isOpen(opinion), "aria-pressed": String(stands), onclick: (event) => take(index, event.shiftKey) };
  const head = el("span.row", index < 9 && el("kbd", String(index + 1)), el("bdi.grow", opinion.user), stands && el("span.tag.success", "✓ stands"));
  const links = opinion.links.map((link, place) => linkOf(link, word.opinions.map((other) => other.links[place])));
  return el("button.opinion", attributes, head, links.length ? links : el("span.muted", isOpen(opinion) ? "not decided" : "needs no link"));
}

/** Where people have the same entry, the details on which they differ are marked. */
function linkOf(link, counterparts) {
  const sameEntry = counterparts.filter((other) => other?.entry === link.entry);
  function detail(pick, show = (value) => el("bdi", value)) {
    const value = pick(link);
    const differs = sameEntry.some((other) => pick(other) && pick(other) !== value);
    return value ? el("span.hint", el(differs ? "span.differs" : "span", show(value))) : null;
  }
  return [
    el("span.lemma", headword(link), " ", el("span.pos", link.entry_pos)),
    el("span", el("bdi", link.gloss)),
    detail((each) => each.sense && `sense: ${each.sense_gloss}`),
    detail((each) => each.pos !== each.entry_pos && each.pos),
    detail((each) => each.tags),
    detail((each) => [each.prefix, each.stem, each.suffix].filter(Boolean).join("·"), script),
  ];
}

function brief({ links }) {
  return links.length ? links.map((link, place) => [place > 0 && " + ", headword(link)]) : "needs no link";
}

function rowOf(word, index) {
  const state = isOpen(word.settled) ? el("span.muted", "to settle") : ["✓ ", brief(word.settled)];
  return el("tr", { "aria-current": index === at && "true", onclick: () => go(index) }, concordanceCells(word.line), el("td.state", state));
}

const COMMANDS = [
  ["/", "Another entry", search, "Slash"],
  ["X", "Needs no link", skip, "KeyX"],
  ["↑", "Previous", () => go(at - 1), "ArrowUp"],
  ["↓", "Next", () => go(at + 1), "ArrowDown"],
  ["J", "Next to settle", goToOpen, "KeyJ"],
  ["U", "Undo", undo, "KeyU"],
];
const keys = Object.fromEntries(COMMANDS.map(([, , run, code]) => [code, run]));
for (let index = 0; index < 9; index += 1) {
  keys[`Digit${index + 1}`] = () => take(index, false);
  keys[`Shift+Digit${index + 1}`] = () => take(index, true);
}
bindKeys(keys);
fill(byId("commands"), COMMANDS.map(([key, label, run]) => el("button.small", { type: "button", onclick: run }, el("kbd", key), " ", label)));

outbox.addEventListener("queued", ({ detail: { item } }) => {
  if (!item.action) return;
  apply(item);
  go(at);
});
outbox.addEventListener("refused", () => load().catch(showError));
outbox.addEventListener("saved", ({ detail }) => detail.action.result.kept && load().catch(showError));
load().catch(showError);
