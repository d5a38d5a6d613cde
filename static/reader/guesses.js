// Ask the linker about a reading that it did not offer: another entry, or another cut.

import { project, request } from "../js/api.js";
import { NO_CUT, choicesOfSuggestion, lettersOf } from "./choices.js";
import { cutsOf } from "./cuts.js";

/**
 * The ranked choices for each part of a word that is cut so. Where `entries` names one for a part, that comes first.
 * @param {{ id: number }} token
 * @param {number[]} cuts
 * @param {(number | null | undefined)[]} [entries]
 * @returns {Promise<import("./choices.js").Choice[][]>}
 */
export async function rankParts(token, cuts, entries = []) {
  const query = new URLSearchParams([...cuts.map((cut) => ["cut", String(cut)]), ...entries.map((entry) => ["entry", String(entry ?? 0)])]);
  const { parts } = await request("GET", `projects/${project}/tokens/${token.id}/parts/?${query}`);
  // Where a word has several parts, each link says which letters are its own.
  const lettered = (choice, stem) => (parts.length < 2 || lettersOf(choice) === stem ? choice : { ...choice, ...NO_CUT, stem });
  return parts.map(({ form, suggestions }) => suggestions.map((suggestion) => lettered(choicesOfSuggestion(suggestion)[0], form)));
}

/**
 * The same for one part of a reading whose other parts stay as they are.
 * @param {{ id: number, form: string }} token
 * @param {import("./choices.js").Choice[]} choices
 * @param {number} part
 * @param {number | null} entry
 */
export async function rankPart(token, choices, part, entry) {
  const entries = choices.map((choice) => choice.entry).with(part, entry);
  return (await rankParts(token, cutsOf(token.form, choices) ?? [], entries))[part];
}
