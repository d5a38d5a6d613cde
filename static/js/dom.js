// Build elements from data. Strings always become text, never markup.

/**
 * The element that a selector such as "a.headword" or ".row" makes.
 * @template {string} Selector
 * @typedef {(Selector extends `${infer Tag}.${string}` ? Tag : Selector) extends infer Name extends keyof HTMLElementTagNameMap
 *   ? HTMLElementTagNameMap[Name] : HTMLElement} ElementOf
 */

/**
 * `el("a.headword", { href, onclick }, "text", child)`. Attributes that are null or false are left out.
 * @template {string} Selector
 * @param {Selector} selector
 * @param {...any} children
 * @returns {ElementOf<Selector>}
 */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  return /** @type {ElementOf<Selector>} */ (fill(element, children));
}

/**
 * Replace an element's content. Lists are flattened, and null, false and "" are left out.
 * @template {Element} Filled
 * @param {Filled} element
 * @param {...any} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false && child !== ""));
  return element;
}

/**
 * The element that the page is known to have: `one("#search", HTMLInputElement)`. Throws if it has none.
 * @template {Element} [Found=HTMLElement]
 * @param {string} selector
 * @param {new () => Found} [type]
 * @param {ParentNode} [within]
 * @returns {Found}
 */
export function one(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`The page has no ${selector}.`);
  return /** @type {Found} */ (found);
}

/**
 * Every element of that type that matches: `all(":checked", HTMLInputElement, form)`.
 * @template {Element} [Found=HTMLElement]
 * @param {string} selector
 * @param {new () => Found} [type]
 * @param {ParentNode} [within]
 * @returns {Found[]}
 */
export function all(selector, type, within = document) {
  return /** @type {Found[]} */ ([...within.querySelectorAll(selector)].filter((found) => found instanceof (type ?? HTMLElement)));
}

/**
 * The element that an event happened in, or its nearest ancestor, that matches; otherwise null.
 * @template {Element} [Found=HTMLElement]
 * @param {Event} event
 * @param {string} selector
 * @param {new () => Found} [type]
 * @returns {Found | null}
 */
export function targetOf({ target }, selector, type) {
  const found = target instanceof Element ? target.closest(selector) : null;
  return found instanceof (type ?? HTMLElement) ? /** @type {Found} */ (found) : null;
}

/**
 * The text fields of a form, by name.
 * @param {HTMLFormElement} form
 * @returns {Record<string, string>}
 */
export function fieldsOf(form) {
  return Object.fromEntries([...new FormData(form)].flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : [])));
}

/**
 * Text in the project's language, kept apart from the English around it.
 * @param {...any} children
 */
export function script(...children) {
  return el("bdi.script", { lang: document.body.dataset.language }, children);
}

/** @param {{ headword: string, homograph?: number | null }} entry */
export function headword({ headword, homograph }) {
  return script(headword, homograph ? el("sup", String(homograph)) : null);
}

/**
 * The row of a `table.concordance` for a line of the API; the twin of `parts/concordance_cells.html`.
 * @param {{ title: string, reference: string, position: number, url: string, direction: string,
 *   before: string, form: string, after: string }} line
 */
export function concordanceCells(line) {
  const place = [el("bdi", line.title), " ", el("bdi", line.reference || String(line.position + 1))];
  const text = [el("span.before", el("span", line.before)), el("mark", line.form), el("span.after", line.after)];
  return [
    el("td.reference", el("a", { href: line.url }, place)),
    el("td.line", el(".script", { dir: line.direction, lang: document.body.dataset.language }, text)),
  ];
}

/**
 * A probability in percent. Never 0% or 100%: a model is not that sure.
 * @param {number} p
 */
export function chance(p) {
  return p > 0.99 ? ">99%" : p < 0.01 ? "<1%" : `${Math.round(p * 100)}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/**
 * What the server put in the page with `json_script`.
 * @param {string} id
 */
export function pageData(id) {
  return JSON.parse(one(`#${id}`).textContent);
}
