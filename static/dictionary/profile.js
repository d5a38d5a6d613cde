// An entry's forms, spread and collocates. They read all its links, so they come after the page.

import { get, project } from "../js/api.js";
import { el, fill, headword, one, script } from "../js/dom.js";

const SVG = "http://www.w3.org/2000/svg";
const number = (count) => count.toLocaleString("en");

export async function showProfile(entry) {
  const { forms, spread, collocates } = await get(`projects/${project}/entries/${entry.id}/profile/`);
  const peak = Math.max(...spread.map((text) => text.per_thousand));
  const form = ({ id, form, count }) => el("li", el("a", { href: `?form=${id}#concordance` }, script(form)), " ", el("span.hint", number(count)));
  const text = ({ document, title, count, per_thousand: rate }) =>
    el("tr", el("th.clipped", { scope: "row" }, el("a", { href: `?document=${document}#concordance` }, el("bdi", title))), el("td", bar(rate, peak)), el("td", number(count)));
  const collocate = ({ entry: other, count }) =>
    el("tr", el("th", { scope: "row" }, el("a", { href: `../${other.id}/` }, headword(other))), el("td.clipped", el("bdi", other.gloss)), el("td", number(count)));
  const rows = (items) => el(".profile-rows", el("table", items));
  fill(
    one("#profile"),
    el("section", el("h2", "Forms"), el("ul.chips", forms.map(form))),
    el("section", el("h2", "Spread"), el("p.hint", "A bar is the rate for each thousand words."), rows(spread.map(text))),
    collocates.length > 0 && el("section", el("h2", "Collocates"), el("p.hint", "Within four words, the most telling first."), rows(collocates.map(collocate))),
  );
  offer("form", forms.map(({ id, form }) => [id, form]));
  offer("document", spread.map(({ document, title }) => [document, title]));
}

function bar(rate, peak) {
  const [chart, title, box] = ["svg", "title", "rect"].map((tag) => document.createElementNS(SVG, tag));
  chart.setAttribute("role", "img");
  title.textContent = `${rate.toFixed(2)} in a thousand words`;
  box.setAttribute("width", `${Math.max(1, (100 * rate) / peak)}%`);
  box.setAttribute("height", "100%");
  chart.append(title, box);
  return chart;
}

function offer(name, options) {
  const select = one(`#filters [name=${name}]`, HTMLSelectElement);
  const chosen = select.value;
  const others = options.filter(([value]) => String(value) !== chosen);
  select.append(...others.map(([value, label]) => el("option", { value }, label)));
}
