// Choose an analysis feature by feature, or by typing abbreviations.

import { field, openDialog } from "../js/dialog.js";
import { el, fill, one } from "../js/dom.js";
import { readTyped, withPos } from "./abbreviations.js";
import { records, tagset } from "./project.js";
import { ALTERNATIVES } from "./tagset.js";

/**
 * Resolves with the analysis, or with undefined.
 * @param {any} intro says which word this is
 * @param {import("./tagset.js").Analysis & { entry_pos: string }} link
 * @returns {Promise<import("./tagset.js").Analysis | undefined>}
 */
export function pickAnalysis(intro, link) {
  const typing = field("Type it", "typed", "", { placeholder: "acc pl f", oninput: draw, dir: "ltr" });
  const input = one("input", HTMLInputElement, typing);
  const rows = el(".picker");
  const outcome = el("p.picked", { role: "status" });
  let picked = { pos: link.pos || posOfEntry(link.entry_pos), values: tagset.valuesOf(link) };

  const current = () => readTyped(tagset, picked, input.value, { isFree: !records.keeps_to_tagset });

  function pick(name, value) {
    const parse = current();
    if (name && value) parse.values.set(name, value);
    else parse.values.delete(name);
    picked = name ? parse : withPos(tagset, parse, value);
    input.value = "";
    draw();
    rows.querySelector(`[name="${CSS.escape(`feature ${name}`)}"]:checked`)?.closest("label")?.control?.focus();
  }

  function row({ name, label, values }, chosen = "") {
    const known = values.some(({ value }) => value === chosen) || !chosen;
    const either = chosen.split(ALTERNATIVES).map((one) => values.find(({ value }) => value === one)?.label || one).join("/");
    const option = ({ value, label }) =>
      el(
        "label",
        { title: value },
        el("input.visually-hidden", { type: "radio", name: `feature ${name}`, checked: value === chosen, onchange: () => pick(name, value) }),
        el("span", label || value),
      );
    const options = [{ value: "", label: "none" }, ...values, ...(known ? [] : [{ value: chosen, label: either }])];
    return el("fieldset", el("legend", label || name), el("div", options.map(option)));
  }

  function draw() {
    const { pos, values, problem } = current();
    const taken = tagset.takenBy(pos);
    const strays = [...values.keys()].filter((name) => !taken.some((feature) => feature.name === name));
    const features = [...taken, ...strays.map((name) => ({ name, label: name, values: [] }))];
    fill(rows, row({ name: "", label: "part of speech", values: [...tagset.parts.values()] }, pos), features.map((each) => row(each, values.get(each.name))));
    fill(outcome, problem ? el("span.hint", problem) : [tagset.posLabel(pos), " ", el("i", tagset.label({ pos, tags: tagset.written(values) }))]);
  }

  function submit() {
    const { pos, values, problem } = current();
    if (problem) throw new Error(problem);
    const tags = tagset.written(values);
    if (pos === link.pos && tags === tagset.written(tagset.valuesOf(link))) return { pos, tags: link.tags };
    // UniMorph repeats the part of speech among the tags.
    const repeatsPos = pos && link.pos && link.tags.split(/[|;]/).includes(link.pos);
    return { pos, tags: repeatsPos ? [pos, tags].filter(Boolean).join(tagset.separator) : tags };
  }

  draw();
  const hint = el("p.hint", "Type only what is to change. A dash (-) clears the rest.");
  return openDialog("Grammar", [el("p.muted", intro), typing, hint, rows, outcome], { submitLabel: "Choose", submit });
}

function posOfEntry(name) {
  const isNamed = ({ value, label }) => [value, label].some((each) => each.toLowerCase() === name.toLowerCase());
  return [...tagset.parts.values()].find(isNamed)?.value ?? "";
}
