// The pages of a reading edition. This is no module, as a browser loads none from a disk.

/**
 * @param {string} tag
 * @param {object} properties
 * @param {...(Node | string)} children
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A citation names a text and a reference. Go on to the page where that stands today. */
function followCitation() {
  /** @type {Record<string, string[]>} */
  const pages = globalThis.pages ?? {};
  const [anchor] = decodeURIComponent(location.hash.slice(1)).split("/");
  const file = Object.keys(pages).find((name) => pages[name].includes(anchor));
  if (file) location.replace(file + location.hash);
}

/** @param {HTMLElement} text */
function showCards(text) {
  const GAP = 6;
  /** @type {string[][][]} for each kind of word, the headword, gloss, parsing and address of each of its parts */
  const readings = JSON.parse(document.querySelector("script#readings")?.textContent || "[]");
  const card = make("aside", { className: "word-card", hidden: true, ariaLive: "polite" });
  /** @type {HTMLElement | null} the word that was clicked, whose card stays until the next click */
  let pinned = null;
  document.body.append(card);

  /** @param {HTMLElement} word */
  function aboutWord(word) {
    const lang = word.parentElement?.lang;
    const parts = readings[Number(word.dataset.readings)].map(([headword, gloss, parsing, href]) =>
      make("p", {}, make("a", { href }, make("bdi", { className: "script", lang }, headword)), " ", make("bdi", {}, gloss), make("small", {}, parsing)),
    );
    return word.matches(".unseen") ? [...parts, make("small", {}, "Suggested by a model, and not checked.")] : parts;
  }

  /** @param {HTMLElement} reference */
  function citation(reference) {
    const { title, file = "", site } = text.dataset;
    const href = new URL(file + reference.getAttribute("href"), site ? site.replace(/(\/index\.html|\/)?$/, "/") : location.href).href;
    return [make("p", {}, "Cite as ", make("bdi", {}, `${title} ${reference.parentElement?.id}`), make("small", {}, make("a", { href }, href)))];
  }

  /** @param {HTMLElement | null} target */
  function show(target) {
    text.querySelector(".open")?.classList.remove("open");
    card.hidden = !target;
    if (!target) return;
    target.classList.add("open");
    card.replaceChildren(...(target.dataset.readings ? aboutWord(target) : citation(target)));
    card.classList.toggle("pinned", target === pinned);
    const box = target.getBoundingClientRect();
    const left = Math.max(GAP, Math.min(box.left + (box.width - card.offsetWidth) / 2, document.documentElement.clientWidth - card.offsetWidth - GAP));
    const top = box.bottom + card.offsetHeight + GAP > innerHeight ? box.top - card.offsetHeight - GAP : box.bottom + GAP;
    Object.assign(card.style, { left: `${left + scrollX}px`, top: `${top + scrollY}px` });
  }

  /**
   * @param {Event} event
   * @param {string} selector
   * @returns {HTMLElement | null}
   */
  const targetOf = (event, selector) => (event.target instanceof Element ? event.target.closest(selector) : null);

  text.addEventListener("pointerover", (event) => {
    if (!pinned && event.pointerType === "mouse") show(targetOf(event, "[data-readings]"));
  });
  text.addEventListener("pointerleave", () => pinned || show(null));
  text.addEventListener("focusin", (event) => pinned || show(targetOf(event, "[data-readings]")));
  document.addEventListener("click", (event) => {
    if (targetOf(event, ".word-card") || event.ctrlKey || event.metaKey) return;
    const target = targetOf(event, "[data-readings], .passage > .reference");
    // Enter on a word, whose card is open already, goes to its entry.
    if (target?.dataset.readings && !event.detail) return;
    if (target) event.preventDefault();
    pinned = target === pinned ? null : target;
    show(pinned);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    pinned = null;
    show(null);
  });
}

/**
 * @param {HTMLElement} found
 * @param {{ titles: string[], replacements: string[][], entries: string[][], forms: [string, number, number[], [number, string][]][] }} index
 */
function offerSearch(found, { titles, replacements, entries, forms }) {
  const SHOWN = 40;
  const FINAL_LETTERS = { "ς": "σ", "ך": "כ", "ם": "מ", "ן": "נ", "ף": "פ", "ץ": "צ", "ܤ": "ܣ" };
  const input = document.querySelector("input");
  const status = document.querySelector("[role=status]");
  if (!input || !status) return;

  /** @param {string} word */
  function fold(word) {
    const bare = word.replace(/[⁰¹²³⁴-⁹]/g, "").normalize("NFKD").toLowerCase().replace(/[\p{M}\p{Cf}[\]]/gu, "");
    return replacements.reduce((text, [old, replacement]) => text.replaceAll(old, replacement), bare.replace(/./gu, (letter) => FINAL_LETTERS[letter] ?? letter));
  }
  const [headwordKeys, glossKeys, formKeys] = [entries.map((e) => fold(e[0])), entries.map((e) => ` ${fold(e[1])}`), forms.map((f) => fold(f[0]))];

  /**
   * The places of the keys that are the query, and then of those that begin with it.
   * @param {string[]} keys
   * @param {string} query
   */
  const beginning = (keys, query) => [...keys.keys()].filter((at) => keys[at].startsWith(query)).sort((a, b) => +(keys[b] === query) - +(keys[a] === query));
  const script = (text) => make("bdi", { className: "script", lang: found.dataset.language }, text);
  const entry = (at) => make("span", { className: "found-entry" }, make("a", { href: entries[at][2] }, script(entries[at][0])), " ", make("bdi", {}, entries[at][1]));

  /** @param {number} at */
  function occurrences(at) {
    const [form, count, linked, places] = forms[at];
    const links = places.map(([text, href]) => make("a", { href }, make("bdi", {}, `${titles[text]} ${decodeURIComponent(href.split("#")[1].split("/")[0])}`)));
    return make("li", {}, script(form), make("span", { className: "count" }, ` ${count}× `), ...linked.map(entry), make("small", {}, ...links, count > places.length ? "…" : ""));
  }

  const search = () => {
    const query = fold(input.value.trim());
    history.replaceState(null, "", `?q=${encodeURIComponent(input.value)}`);
    const byMeaning = [...glossKeys.keys()].filter((at) => glossKeys[at].includes(` ${query}`));
    const [inDictionary, inTexts] = query ? [[...new Set([...beginning(headwordKeys, query), ...byMeaning])], beginning(formKeys, query)] : [[], []];
    const section = (title, matches, item) => (matches.length ? [make("h2", {}, title), make("ul", {}, ...matches.slice(0, SHOWN).map(item))] : []);
    found.replaceChildren(...section("In the dictionary", inDictionary, (at) => make("li", {}, entry(at))), ...section("In the texts", inTexts, occurrences));
    const more = Math.max(inDictionary.length, inTexts.length) > SHOWN ? `; the first ${SHOWN} of each are shown` : "";
    if (query) status.textContent = `Entries: ${inDictionary.length}. Forms: ${inTexts.length}${more}.`;
  };
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  input.addEventListener("input", search);
  search();
}

followCitation();
addEventListener("hashchange", followCitation);
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll("details")) folded.open = true;
});
for (const text of document.querySelectorAll(".edition-text")) if (text instanceof HTMLElement) showCards(text);
for (const found of document.querySelectorAll("div#found")) if (found instanceof HTMLElement) offerSearch(found, globalThis.index);
