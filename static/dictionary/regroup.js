// Merge an entry into another, and split one. Both show what they will move before they do it.

import { act } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { all, counted, el, headword } from "../js/dom.js";
import { chooseEntry } from "../js/entry-search.js";

const described = (entry) => [headword(entry), entry.gloss && [" “", el("bdi", entry.gloss), "”"]];

async function confirmMove(action, title, sentence) {
  const { result } = await act({ ...action, preview: true });
  const content = [el("p", sentence), el("p", `${counted(result.links, "link")} and ${counted(result.senses, "sense")} will move. You can undo this.`)];
  return openDialog(title, content, { submitLabel: title, submit: () => act(action) });
}

export async function mergeEntry(entry) {
  const target = await chooseEntry({ title: "Merge this entry into…", query: entry.headword, except: entry.id });
  if (!target) return undefined;
  const sentence = [described(entry), " becomes part of ", described(target), "."];
  return confirmMove({ kind: "merge_entries", entry: entry.id, into: target.id }, "Merge", sentence);
}

export async function splitEntry(entry) {
  const tokens = all("[name=tick]:checked", HTMLInputElement).map((box) => +box.value);
  const box = (type, name, value, label, checked) => el("div", el("label", el("input", { type, name, value, checked }), " ", label));
  const senses = entry.senses.map((sense) => box("checkbox", "sense", sense.id, `${sense.number} ${sense.gloss || sense.definition.slice(0, 80)}`));
  const content = [
    el("p", tokens.length ? `${counted(tokens.length, "ticked occurrence")} will move.` : "To move single occurrences, tick them in the concordance first."),
    senses.length > 1 && el("fieldset.field", el("legend", "Move these senses, with their occurrences"), senses),
    el("fieldset.field", el("legend", "To"), box("radio", "to", "other", "an entry that I will choose"), box("radio", "to", "new", "a new entry:", true)),
    field("Headword", "headword", entry.headword, { class: "script", required: true }),
    field("Gloss", "gloss"),
    field("Part of speech", "pos", entry.pos),
  ];
  const submit = (form) => {
    const data = new FormData(form);
    if (!tokens.length && !data.has("sense")) throw new Error("Tick the occurrences or the senses to move.");
    return data;
  };
  const data = await openDialog("Split this entry", content, { submitLabel: "Go on", submit });
  if (!data) return undefined;
  const draft = { headword: data.get("headword"), gloss: data.get("gloss"), pos: data.get("pos"), root: entry.root };
  const target = data.get("to") === "new" ? draft : await chooseEntry({ title: "Move them to…", query: entry.headword, except: entry.id });
  if (!target) return undefined;
  const action = {
    kind: "split_entry", entry: entry.id, tokens: tokens.length ? tokens : undefined, senses: data.getAll("sense").map(Number),
    ...(target === draft ? { new_entry: draft } : { into: target.id }),
  };
  return confirmMove(action, "Split", ["From ", described(entry), target === draft ? " to the new entry " : " to ", described(target), "."]);
}
