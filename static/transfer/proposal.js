// Offers a language's usual spelling rules and alphabet, under the field in which it is chosen.

import { el, one } from "../js/dom.js";

/** @typedef {{name: string, codes: string[], keeps_marks: boolean, replacements: string, alphabet: string}} Language */

/** @type {Language[]} */
const languages = JSON.parse(document.getElementById("usual-spelling")?.textContent ?? "[]");
const box = one("#proposal");

/** @param {string} name */
const control = (name) => /** @type {HTMLInputElement} */ (document.getElementById(`id_${name}`));

/**
 * Nothing is known of a language in another script than its own, as ar-Latn is.
 * @param {string} code
 */
function usualIn(code) {
  const [language = "", ...subtags] = code.trim().toLowerCase().split("-");
  if (subtags.some((subtag) => /^[a-z]{4}$/.test(subtag))) return undefined;
  return languages.find(({ codes }) => codes.includes(language));
}

/** @param {Language} language */
function rulesOf({ keeps_marks, replacements, alphabet }) {
  return [
    keeps_marks && el("li", "Accents and dots tell letters apart."),
    replacements && el("li", "Letters that count as others: ", el("bdo", { dir: "ltr" }, replacements)),
    alphabet && el("li", "Alphabet: ", el("bdi", alphabet)),
  ].filter(Boolean);
}

/**
 * The fields of the Settings page that differ from what is usual. What the language says nothing of stays.
 * @param {Language} language
 * @returns {[string, string][]}
 */
function differences({ replacements, alphabet }) {
  return Object.entries({ replacements, alphabet }).filter(([name, usual]) => usual && control(name).value !== usual);
}

/** @param {Language} language */
function fillIn(language) {
  for (const [name, usual] of differences(language)) control(name).value = usual;
  if (language.keeps_marks) control("marks").checked = false;
  box.replaceChildren("The rules are filled in under Spelling. They hold once you save the settings.");
  control("replacements").focus();
}

/**
 * A new project takes them unless told not to. An existing one has its own fields, which stay until asked.
 * @param {Language} language
 */
function offer(language) {
  if (!control("replacements")) {
    return el("label.check", el("input", { type: "checkbox", name: "usual_spelling", checked: true }), " Start with these");
  }
  const differs = differences(language).length || (language.keeps_marks && control("marks").checked);
  return differs ? el("button.small", { type: "button", onclick: () => fillIn(language) }, "Use these") : null;
}

function propose() {
  const language = usualIn(control("language").value);
  const rules = language ? rulesOf(language) : [];
  const choice = language && rules.length ? offer(language) : null;
  box.hidden = !choice;
  box.replaceChildren(...(choice ? [el("strong", `Usual for ${language?.name}`), el("ul", ...rules), choice] : []));
}

control("language").setAttribute("list", "languages");
control("language").closest(".field")?.after(box);
control("language").addEventListener("input", propose);
propose();
