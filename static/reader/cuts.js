// Where a written word is cut. A cut is an offset in code points, as the server counts them.

import { lettersOf } from "./choices.js";

/**
 * Null where the parts do not spell the word: a fused form such as French au, or links that never gave their letters.
 * @param {string} form
 * @param {import("./choices.js").Choice[]} choices
 */
export function cutsOf(form, choices) {
  if (choices.length < 2) return [];
  const pieces = choices.map(lettersOf);
  return pieces.every(Boolean) && pieces.join("") === form ? cutsBetween(pieces) : null;
}

/** @param {string[]} pieces */
export function cutsBetween(pieces) {
  return pieces.slice(1).map((_, at) => [...pieces.slice(0, at + 1).join("")].length);
}

/**
 * @param {string} form
 * @param {number[]} cuts
 */
export function piecesOf(form, cuts) {
  return [0, ...cuts].map((start, at) => [...form].slice(start, cuts[at]).join(""));
}

/**
 * Move the start or the end of a part by a letter. At the word's edge that makes a new part; onto another cut, it
 * swallows one. Gives the new cuts and the place of the same part among them.
 * @param {string} form
 * @param {number[]} cuts
 * @param {number} part
 * @param {"start" | "end"} edge
 * @param {number} step 1 towards the end of the word, or -1
 */
export function withEdgeMoved(form, cuts, part, edge, step) {
  const places = letterEdges(form);
  const ends = [0, ...cuts, [...form].length];
  const span = { start: ends[part], end: ends[part + 1] };
  const from = span[edge];
  span[edge] = (step > 0 ? places.find((place) => place > from) : places.findLast((place) => place < from)) ?? from;
  if (span.start >= span.end) return { cuts, part };
  return placed(form, [...cuts.filter((cut) => cut <= span.start || cut >= span.end).filter((cut) => cut !== from), span[edge]], span.start);
}

/** Take the first letter off a part, to be a part of its own. */
export function withLetterCutOff(form, cuts, part) {
  const ends = [0, ...cuts, [...form].length];
  const cut = letterEdges(form).find((place) => place > ends[part] && place < ends[part + 1]);
  return cut ? placed(form, [...cuts, cut], cut) : { cuts, part };
}

function placed(form, cuts, start) {
  const inside = [...new Set(cuts)].filter((cut) => cut > 0 && cut < [...form].length).sort((one, other) => one - other);
  return { cuts: inside, part: inside.filter((cut) => cut <= start).length };
}

/** No cut parts a letter from its vowel points or joiners. */
export function letterEdges(form) {
  const characters = [...form];
  return [...characters.flatMap((character, at) => (at && /[\p{M}\p{Cf}]/u.test(character) ? [] : [at])), characters.length];
}
