// Show a word that is being typed in Latin letters in the project's own script.

import { get, project } from "./api.js";
import { el, fill, script } from "./dom.js";

const TYPING_PAUSE_MS = 60;

/**
 * @param {string} typed
 * @returns {Promise<string[]>} The likeliest first; none if there is nothing to convert.
 */
export async function spellingsOf(typed) {
  return /\p{Script=Latin}/u.test(typed) ? (await get(`projects/${project}/spellings/`, { q: typed })).spellings : [];
}

/**
 * Keeps `line` showing what `input` stands for. With `isChoice`, the line offers each spelling, and the Latin letters.
 * @param {HTMLInputElement} input
 * @param {HTMLElement} line
 * @returns {() => Promise<string>} Gives the spelling that stands. It throws rather than give one that was not shown.
 */
export function showSpellings(input, line, { isChoice = false } = {}) {
  let timer = 0;
  let shownFor = "";
  let chosen = "";

  /** @param {string} spelling */
  function option(spelling) {
    const onchange = () => {
      chosen = spelling;
    };
    const radio = el("input", { type: "radio", name: `${input.name}-spelling`, checked: spelling === chosen, onchange });
    return el("label", radio, spelling === shownFor ? "as typed" : script(spelling));
  }

  async function refresh() {
    const typed = input.value.trim();
    const spellings = await spellingsOf(typed);
    if (typed !== input.value.trim() || typed === shownFor) return;
    shownFor = typed;
    chosen = spellings[0] ?? typed;
    fill(line, spellings.length > 0 && (isChoice ? [...spellings, typed].map(option) : script(chosen)));
  }

  const refreshQuietly = () => refresh().catch(() => fill(line));
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refreshQuietly, TYPING_PAUSE_MS);
  });
  refreshQuietly();

  return async () => {
    const typed = input.value.trim();
    if (typed === shownFor) return chosen;
    // With no connection the word is taken as it stands, as an entry may be made offline.
    await refreshQuietly();
    if (typed === shownFor && chosen !== typed) throw new Error("Check the spelling beneath the word, and confirm again.");
    return typed;
  };
}
