// Link a form's other unlinked occurrences alike, after a preview. Words that are decided are never touched.

import { records } from "../grammar/project.js";
import { get, project } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { all, concordanceCells, counted, el, headword, script } from "../js/dom.js";
import { outbox } from "../js/outbox.js";
import { toast } from "../js/toast.js";
import { NO_CUT, NO_GRAMMAR, NO_SENSE, linkFields } from "./choices.js";
import { analysisText, cutText } from "./page-view.js";

export async function applyElsewhere(token, choices, perform) {
  const { tokens, lines } = await get(`projects/${project}/tokens/${token.id}/alike/`);
  const unsent = new Set(outbox.pending.flatMap(({ action, local }) => (action ? Object.keys(local?.after ?? {}) : [])).map(Number));
  const open = tokens.filter((id) => !unsent.has(id));
  if (!open.length) return toast([script(token.form), " has no unlinked occurrences."]);
  const row = (line) => {
    const box = el("input", { type: "checkbox", value: line.token, checked: true, "aria-label": `Link it at ${line.title} ${line.reference}` });
    return el("tr", el("td", box), concordanceCells(line));
  };
  const shown = lines.filter((line) => !unsent.has(line.token));
  const target = choices.map((choice, index) => [index > 0 && " + ", headword(choice), choice.gloss && [" “", el("bdi", choice.gloss), "”"]]);
  const cut = records.parts && choices.map(cutText).filter(Boolean).join("·");
  const analysed = records.grammar ? choices.filter(({ pos, tags }) => pos || tags) : [];
  const withGrammar = el("input", { type: "checkbox" });
  const content = [
    el("p", `Link ${counted(open.length, "unlinked occurrence")} of `, script(cut || token.form), " to ", target, ". Untick the exceptions."),
    analysed.length > 0 && el("p", el("label", withGrammar, " They are all ", analysed.map((choice, index) => [index > 0 && " + ", analysisText(choice)]))),
    el(".apply-lines", el("table.concordance", shown.map(row))),
    open.length > shown.length && el("p.notice.warning", `${(open.length - shown.length).toLocaleString("en")} more will be linked that are not shown here.`),
  ];
  const submit = (form) => {
    const spared = new Set(all("table input:not(:checked)", HTMLInputElement, form).map((box) => +box.value));
    const chosen = open.filter((id) => !spared.has(id));
    if (!chosen.length) throw new Error("Tick at least one.");
    // A sense belongs to one occurrence.
    const fields = linkFields(choices.map((choice) => ({ ...choice, ...NO_SENSE, ...(!withGrammar.checked && NO_GRAMMAR), ...(!cut && NO_CUT) })));
    return perform({ kind: "link", tokens: chosen, ...fields, on_conflict: "skip" });
  };
  return openDialog("Apply elsewhere", content, { submitLabel: "Link them", submit, wide: true });
}
