// A choice is one link to be: an entry, or a headword for a new one, with what the link will say besides.

/**
 * @typedef {object} Choice
 * @property {number | null} entry
 * @property {string} headword
 * @property {number | null} homograph
 * @property {string} entry_pos
 * @property {string} gloss
 * @property {string} [short_gloss]
 * @property {number | null} sense
 * @property {string} sense_gloss
 * @property {string} pos
 * @property {string} tags
 * @property {string} prefix
 * @property {string} stem
 * @property {string} suffix
 * @property {any} [draft] The entry to make, where there is none yet.
 * @property {{ pos: string, tags: string, p: number }[]} [analyses] Ranked.
 * @property {{ id: number, label: string, gloss: string, p: number }[]} [senses] Ranked.
 * @property {number} [grammar_p] Only while the grammar is a guess.
 * @property {number} [sense_p] Only while the sense is a guess.
 */

export const NO_GRAMMAR = { pos: "", tags: "", grammar_p: undefined };
export const NO_SENSE = { sense: null, sense_gloss: "", sense_p: undefined };
export const NO_CUT = { prefix: "", stem: "", suffix: "" };
const BLANK = { entry: null, homograph: null, entry_pos: "", gloss: "", ...NO_GRAMMAR, ...NO_SENSE, ...NO_CUT };

/** @returns {Choice} */
export function choiceOfEntry({ id, headword, homograph, pos, gloss, short_gloss }) {
  return { ...BLANK, entry: id, headword, homograph, entry_pos: pos, gloss, short_gloss };
}

/**
 * `reuse` takes an entry with this headword, should one have been made meanwhile.
 * @returns {Choice}
 */
export function choiceOfNewEntry({ headword = "", pos = "", root = "", gloss = "", reuse = false }) {
  return { ...BLANK, headword, entry_pos: pos, gloss, draft: { headword, pos, root, gloss, reuse } };
}

/** @returns {Choice[]} */
export function choicesOfSuggestion({ also, p: _p, reason: _reason, seen: _seen, ...first }) {
  return [first, ...also.map((entry) => ({ ...choiceOfEntry(entry), ...entry.link }))].map((fields) => {
    const choice = { ...BLANK, ...fields };
    return {
      ...choice,
      draft: choice.entry === null ? (choice.draft ?? { headword: choice.headword, pos: choice.pos, reuse: true }) : undefined,
      grammar_p: choice.pos || choice.tags ? (choice.analyses?.[0]?.p ?? 0) : undefined,
      sense_p: choice.sense ? (choice.senses?.[0]?.p ?? 0) : undefined,
    };
  });
}

/**
 * What the screen shows for a word, and so what Enter takes: the reading that is being put together, if there is one.
 * @returns {Choice[]}
 */
export function shownChoices(token) {
  return token.proposal ?? offeredChoices(token);
}

/**
 * A word's links, or else its first suggestion. Links that have no grammar yet come with a guess at it.
 * @returns {Choice[]}
 */
export function offeredChoices(token) {
  if (token.state === "open") return token.suggestions.length ? choicesOfSuggestion(token.suggestions[0]) : [];
  if (token.links.some(({ pos, tags }) => pos || tags)) return token.links;
  const guesses = suggestedAlike(token, token.links);
  return token.links.map((link, at) => {
    const { pos, tags, grammar_p, analyses } = guesses[at] ?? {};
    return analyses?.length ? { ...link, pos, tags, grammar_p, analyses } : link;
  });
}

/**
 * The suggestion that has these entries, with its ranked analyses and senses; empty if there is none.
 * @returns {Choice[]}
 */
export function suggestedAlike(token, choices) {
  return token.suggestions.map(choicesOfSuggestion).find((guesses) => areSameEntries(guesses, choices)) ?? [];
}

/** @param {Choice} choice */
export const lettersOf = ({ prefix, stem, suffix }) => prefix + stem + suffix;

/** The part that the keys act on: at first the longest, and not the "and" or "his" that is written onto it. */
export function partInHand(token) {
  const lengths = shownChoices(token).map((choice) => (lettersOf(choice) || choice.headword).length);
  return token.part < lengths.length ? token.part : Math.max(0, lengths.indexOf(Math.max(...lengths)));
}

export function isSameEntry(one, other) {
  return one.entry === other.entry && (one.entry !== null || one.headword === other.headword);
}

export function areSameEntries(ones, others) {
  return ones.length === others.length && ones.every((one, index) => isSameEntry(one, others[index]));
}

/** The same entries, and no part that is cut otherwise. */
export function isSameReading(ones, others) {
  const isCutAlike = (one, other) => !lettersOf(one) || !lettersOf(other) || lettersOf(one) === lettersOf(other);
  return areSameEntries(ones, others) && ones.every((one, index) => isCutAlike(one, others[index]));
}

/** The fields of a `link` action that say what to link to. */
export function linkFields(choices) {
  const [first, ...also] = choices.map(({ entry, draft, sense, pos, tags, prefix, stem, suffix }) => ({
    ...(entry === null ? { new_entry: draft } : { entry }), sense, pos, tags, prefix, stem, suffix,
  }));
  return { ...first, also };
}

/**
 * The choices once they are decided: nothing in them is a guess, and a new entry is not made a second time.
 * @param {Choice[]} choices
 * @returns {Choice[]}
 */
export function decided(choices) {
  const noGuesses = { analyses: undefined, senses: undefined, grammar_p: undefined, sense_p: undefined };
  return choices.map((choice) => ({ ...choice, ...noGuesses, draft: choice.draft && { ...choice.draft, reuse: true } }));
}
