// Beneath the candidates: the entry that the word is linked to or would be, with its articles and other uses.

import { get, project } from "../js/api.js";
import { all, chance, counted, el, fill, headword, targetOf } from "../js/dom.js";
import { shownChoices } from "./choices.js";

const LINGER_MS = 180;
const KEPT_MS = 30_000;
/** @type {Map<string, Promise<any>>} */
const cache = new Map();

function getCached(path, query) {
  const key = `${path} ${JSON.stringify(query)}`;
  if (!cache.has(key)) {
    const answer = get(`projects/${project}/${path}`, query);
    const forget = () => cache.delete(key);
    answer.then(() => setTimeout(forget, KEPT_MS), forget);
    cache.set(key, answer);
  }
  return cache.get(key);
}

const senseText = (sense) => sense.gloss || sense.definition;

/**
 * The server has written every tag of it, and has escaped all of the dictionary's text.
 * @param {HTMLElement} element
 * @param {string} html
 */
function withArticle(element, html) {
  element.innerHTML = html;
  // The reader stays where it is.
  for (const link of all("a", HTMLAnchorElement, element)) link.target = "_blank";
  return element;
}

export class EntryPanel {
  #root;
  #setup;
  #timer = 0;
  #shown = "";

  constructor(root, setup) {
    this.#root = root;
    this.#setup = setup;
  }

  /** Waits a moment, so that running through the text asks the server for nothing. A long article comes as an outline. */
  show(token) {
    const [link] = token ? shownChoices(token) : [];
    const wanted = `${token?.id} ${link?.entry} ${link?.sense}`;
    if (wanted === this.#shown) return;
    this.#shown = wanted;
    clearTimeout(this.#timer);
    fill(this.#root);
    if (!link?.entry) return;
    this.#timer = setTimeout(async () => {
      try {
        const [entry, sources] = await Promise.all([
          getCached(`entries/${link.entry}/`, { brief: true }),
          getCached(`entries/${link.entry}/articles/`, { brief: true, token: token.id }),
        ]);
        if (wanted === this.#shown) this.#draw(entry, sources, token, link);
      } catch {
        if (wanted === this.#shown) this.#shown = "";
      }
    }, LINGER_MS);
  }

  #draw(entry, { articles, outside, points_to: target }, token, link) {
    const uses = entry.occurrences.filter((line) => line.token !== token.id).slice(0, 4);
    const entryLink = (each) => el("a.headword", { href: `${this.#setup.base}dictionary/${each.id}/` }, headword(each));
    const hasOwnSenses = !articles.some((article) => article.has_the_entrys_senses);
    fill(
      this.#root,
      el(
        "h3",
        entryLink(entry),
        el("span.pos", entry.pos),
        entry.status === "draft" && el("span.tag.warning", "draft"),
        entry.root && el("span.hint", "root ", headword({ headword: entry.root })),
      ),
      target && el("p.notice", "It only points to ", entryLink(target), " ", el("bdi", target.short_gloss)),
      hasOwnSenses && el("ol.senses", entry.senses.map((sense) => this.#sense(sense, entry, link))),
      articles.map((article) => this.#article(article, entry, token, link)),
      outside.length > 0 && el("p.row.hint", "Look it up in", outside.map(({ name, url }) => el("a", { href: url, target: "_blank", rel: "noopener noreferrer" }, name))),
      uses.length > 0 && [el("p.hint", `Linked ${counted(entry.links, "time")}, as in`), uses.map(use)],
    );
  }

  /** The attributes of a button that chooses a sense, or null where none may be chosen. */
  #choosing(sense, entry, link) {
    if (!(this.#setup.mayLink && this.#setup.records.senses && entry.senses.length > 1)) return null;
    const argument = JSON.stringify([sense.id, senseText(sense)]);
    return { type: "button", "data-command": "linkSense", "data-argument": argument, "aria-pressed": String(link.sense === sense.id) };
  }

  #sense(sense, entry, link) {
    const p = link.senses?.find(({ id }) => id === sense.id)?.p;
    const content = [el("span.hint", link.sense === sense.id ? "✓" : sense.number), el("bdi.grow", senseText(sense)), p !== undefined && el("span.chance", chance(p))];
    const choosing = this.#choosing(sense, entry, link);
    const item = el("li", choosing ? el("button.sense", choosing, content) : el(".sense", content));
    item.style.marginInlineStart = `${sense.depth}rem`;
    return item;
  }

  #article(article, entry, token, link) {
    const body = withArticle(el("div"), article.html);
    for (const row of article.has_the_entrys_senses ? all(".lex-sense", HTMLElement, body) : []) {
      const sense = entry.senses[Number(row.dataset.number)];
      const label = row.querySelector(":scope > .lex-label");
      const choosing = sense && this.#choosing(sense, entry, link);
      const name = { "aria-label": `Choose sense ${label?.textContent}` };
      if (choosing) label?.replaceWith(el("button.lex-label", { ...choosing, ...name }, label.textContent, link.sense === sense.id && " ✓"));
    }
    // A toggle does not bubble.
    body.addEventListener("toggle", (event) => fillPart(targetOf(event, "details", HTMLDetailsElement), article, token), true);
    const name = el("h4.source-name", el("bdi", article.source_name), article.cites_here && el("span.tag.success", "cites this passage"));
    return el("section.source-article", name, body);
  }
}

/** Fetches a sense of an outline when it is first opened. */
async function fillPart(part, article, token) {
  const text = part?.lastElementChild;
  if (!part?.open || text.hasChildNodes()) return;
  try {
    withArticle(text, (await getCached(`articles/${article.id}/`, { part: part.dataset.part, token: token.id })).html);
  } catch {
    part.open = false;
  }
}

function use(line) {
  const text = el("span.script", { dir: line.direction, lang: document.body.dataset.language }, line.before, el("mark", line.form), line.after);
  return el("a.use", { href: line.url }, text, el("span.hint", el("bdi", line.title), " ", el("bdi", line.reference)));
}
