// Which words wait for a decision, and which guesses are doubtful. An entry, its grammar and its sense each have their own.

import { offeredChoices } from "./choices.js";

const DOUBTFUL_BELOW = 0.8;

export const isWord = (token) => token.state !== "punctuation";
export const isOpen = (token) => token.state === "open";
/** Open, and not part of a blind passage that is closed to this reader. */
export const isWaiting = (token) => isOpen(token) && token.blind !== "closed";

/** @param {number | undefined} p undefined for what is decided */
export const isUnsure = (p) => p !== undefined && p < DOUBTFUL_BELOW;

/** @param {import("./choices.js").Choice} choice */
export const hasUnsureDetail = (choice) => isUnsure(choice.grammar_p) || isUnsure(choice.sense_p);

export function hasDoubtfulEntry(token) {
  const [first] = token.suggestions;
  return isWaiting(token) && Boolean(first) && (isUnsure(first.p ?? 0) || first.entry === null || first.also.some(({ id }) => id === null));
}

/** Linked, with its grammar still a guess. */
export function lacksGrammar(token) {
  return !isOpen(token) && token.blind !== "closed" && offeredChoices(token).some(({ grammar_p: p }) => p !== undefined);
}

export function isDoubtful(token) {
  return hasDoubtfulEntry(token) || (isWaiting(token) && offeredChoices(token).some(hasUnsureDetail));
}

/** Where `J` stops. Enter passes over an expression and over a word that has its entry, so those are among them. */
export function needsALook(token) {
  return isDoubtful(token) || lacksGrammar(token) || Boolean(token.expressions?.some(({ id, tokens }) => id === null && tokens[0] === token.id));
}

/** What Shift+Enter takes of these words: those that wait, up to the first that it must `stop` at. */
export function sureRun(words) {
  const waiting = words.filter(isWaiting);
  const stop = waiting.find((word) => isDoubtful(word) || !word.suggestions.length || word.proposal);
  return { sure: stop ? waiting.slice(0, waiting.indexOf(stop)) : waiting, stop };
}
