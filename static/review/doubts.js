// Go through doubtful links: keep each, or change it.

import { chance, concordanceCells, el, fill, headword, one, pageData } from "../js/dom.js";
import { choiceOfEntry, linkFields } from "../reader/choices.js";
import { searchForChoice } from "../reader/link-dialogs.js";
import { Checklist } from "./checklist.js";
import { commandButtons, useCommands } from "./commands.js";
import { entryLabel } from "./parts.js";

const list = new Checklist(one("#doubts", HTMLTableElement), pageData("doubt-list"), cells);

function cells({ kind, line, link, author, rival, p, witness }) {
  const [place, text] = concordanceCells(line);
  if (witness) {
    const [otherPlace, otherText] = concordanceCells(witness);
    place.append(el(".witness", [...otherPlace.childNodes]));
    text.append(...otherText.childNodes);
  }
  const source = author ? el("bdi", author) : "imported";
  const strength = kind === "inconsistent" ? `${Math.round(100 * p)}% of these` : chance(p);
  const readings = [
    el(".reading", el("span.hint", "is"), entryLabel([link]), el("span.hint", source)),
    el(".reading", el("span.hint", "or"), rival ? entryLabel([choiceOfEntry(rival)]) : el("span.entry-line.muted", "a new entry, or several"), el("span.hint", strength)),
  ];
  return [place, text, el("td.entry", readings)];
}

const about = ({ line, action }) => ({ tokens: [line.token], replaces: action ? [action] : [] });

const UNSEEN_DETAILS = { sense: null, pos: "", tags: "", prefix: "", stem: "", suffix: "" };

/** A link that was accepted unseen becomes the person's own, without what this page does not show. */
function keep(doubt) {
  const { line, link } = doubt;
  const action = doubt.kind === "returned"
    ? { kind: "link", ...about(doubt), ...linkFields([{ ...link, ...UNSEEN_DETAILS }]) }
    : { kind: "dismiss_doubt", token: line.token, entry: link.entry };
  list.give({ name: "right", text: "✓ kept" }, action);
}

/** The segmentation stays, and so do the tags unless the part of speech changes. */
function change(doubt, choice) {
  const { entry, entry_pos: entryPos, pos, tags, prefix, stem, suffix } = doubt.link;
  if (choice.entry === entry) return keep(doubt);
  const isSpelled = prefix + stem + suffix === doubt.line.form;
  const kept = doubt.kind !== "returned" && { ...(isSpelled && { prefix, stem, suffix }), ...(choice.entry_pos === entryPos && { pos, tags }) };
  list.give({ name: "changed", text: ["now ", headword(choice)] }, { kind: "link", ...about(doubt), ...linkFields([{ ...choice, ...kept }]) });
}

async function search(doubt) {
  const choice = await searchForChoice({ form: doubt.line.form, suggestions: [] });
  if (choice) change(doubt, choice);
}

const unlink = (doubt) => list.give({ name: "changed", text: "unlinked" }, { kind: "unlink", ...about(doubt) });

const commands = {
  keep: { key: "Enter", keyName: "Enter", label: "Keep", hint: "The link is right: keep it, and do not ask again", run: list.onUndecided(keep) },
  change: { key: "KeyC", keyName: "C", label: "Change to the other", run: list.onUndecided((doubt) => (doubt.rival ? change(doubt, choiceOfEntry(doubt.rival)) : search(doubt))) },
  search: { key: "Slash", keyName: "/", label: "Search", hint: "Change it to an entry from the dictionary", run: list.onUndecided(search) },
  unlink: { key: "Delete", keyName: "Delete", label: "Unlink", run: list.onUndecided(unlink) },
  ...list.commands,
};
useCommands(commands, () => list.moveTo());
fill(one("#tools"), commandButtons(commands, ["keep", "change", "search", "unlink", "open", "undo"]));
