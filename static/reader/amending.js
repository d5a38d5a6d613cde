// Change one thing in the reading on the screen: a cut, a part's entry, its grammar or its sense.
//
// A change that brings new guesses with it is only a proposal until Enter takes it, so no guess is saved unseen.

import { pickAnalysis } from "../grammar/picker.js";
import { records } from "../grammar/project.js";
import { headword, script } from "../js/dom.js";
import { toast } from "../js/toast.js";
import { NO_CUT, NO_GRAMMAR, NO_SENSE, choiceOfNewEntry, isSameEntry, lettersOf, partInHand, shownChoices, suggestedAlike } from "./choices.js";
import { cutsOf, piecesOf, withEdgeMoved, withLetterCutOff } from "./cuts.js";
import { hasUnsureDetail, isOpen } from "./doubt.js";
import { rankPart, rankParts } from "./guesses.js";
import { chooseSense, searchForChoice, typeCuts } from "./link-dialogs.js";

/** The ranked analyses of the part in hand, as the panel lists them. */
export function analysesInHand(token) {
  const choices = shownChoices(token);
  const part = partInHand(token);
  return choices[part]?.analyses ?? suggestedAlike(token, choices)[part]?.analyses ?? [];
}

export class Amending {
  #cursor;
  #linking;

  /**
   * @param {import("./cursor.js").Cursor} cursor
   * @param {import("./linking.js").Linking} linking
   */
  constructor(cursor, linking) {
    this.#cursor = cursor;
    this.#linking = linking;
  }

  get #inHand() {
    const { token } = this.#cursor;
    const choices = shownChoices(token);
    const part = partInHand(token);
    return { token, choices, part, choice: choices[part] };
  }

  /** Take a whole reading. If the screen has not shown its grammar or sense, those are proposed before going on. */
  async take(choices) {
    const { token } = this.#cursor;
    this.#linking.link(choices);
    const [first] = choices;
    const isBare = choices.length === 1 && !(first.pos || first.tags || first.sense);
    const guessed = isBare ? await this.#withGuesses(token, choices, 0) : first;
    if (token !== this.#cursor.token) return;
    if (isBare && (guessed.pos || guessed.tags || (guessed.senses?.length ?? 0) > 1)) this.#cursor.propose([guessed]);
    else await this.#linking.goOn();
  }

  /** `ask(word)` gives an entry: for the part in hand where the word is cut, and otherwise for the whole word. */
  async replaceEntry(ask) {
    const { token, choices, part, choice } = this.#inHand;
    if (!records.parts || choices.length < 2) {
      const chosen = await ask(token);
      return chosen && this.take([chosen]);
    }
    const chosen = await ask({ form: lettersOf(choice) || choice.headword, suggestions: [{ ...choice, also: [] }] });
    if (!chosen) return;
    const changed = choices.with(part, { ...chosen, stem: lettersOf(choice) });
    this.#cursor.propose(changed.with(part, await this.#withGuesses(token, changed, part)), part);
  }

  async addEntry() {
    const { token, choices } = this.#inHand;
    const chosen = await searchForChoice(token, "Add an entry to this word");
    // The letters of the whole word are no longer those of its first part.
    if (chosen) this.#linking.link([...choices.map((choice) => (choices.length > 1 ? choice : { ...choice, ...NO_CUT })), chosen]);
  }

  chooseAnalysis(index) {
    const analysis = analysesInHand(this.#cursor.token)[index];
    return analysis && this.#amend({ ...NO_GRAMMAR, pos: analysis.pos, tags: analysis.tags });
  }

  async pickAnalysis() {
    const { token, choice } = this.#inHand;
    if (!choice) return toast("Link this word first.");
    const analysis = await pickAnalysis([script(lettersOf(choice) || token.form), ", from ", headword(choice)], choice);
    if (analysis) await this.#amend({ ...NO_GRAMMAR, ...analysis });
  }

  async pickSense() {
    const { token, choices, part, choice } = this.#inHand;
    if (!choice?.entry) return toast("Link this word to an entry of the dictionary first.");
    const senses = choice.senses?.length ? choice.senses : (await this.#cursor.holdingKeys(() => rankPart(token, choices, part, choice.entry)))[0]?.senses;
    if (!senses?.length) return toast("This entry has no senses.");
    const sense = await chooseSense(choice, senses);
    if (sense) await this.#amend(sense);
  }

  /** Choosing the sense that a link has takes it away. */
  toggleSense(id, gloss) {
    const { choice } = this.#inHand;
    return this.#amend(choice.sense === id && choice.sense_p === undefined ? NO_SENSE : { ...NO_SENSE, sense: id, sense_gloss: gloss });
  }

  stepPart(step) {
    const { choices, part } = this.#inHand;
    if (choices.length) this.#cursor.takeInHand((part + step + choices.length) % choices.length);
  }

  /** The next of the linker's candidates for the part in hand. */
  async nextEntry(step) {
    const { token, choices, part, choice } = this.#inHand;
    if (!choice) return;
    const ranked = await this.#cursor.holdingKeys(() => rankPart(token, choices, part, null));
    const next = ranked.at((ranked.findIndex((each) => isSameEntry(each, choice)) + step) % ranked.length);
    if (token !== this.#cursor.token) return;
    if (next && !isSameEntry(next, choice)) this.#cursor.propose(choices.with(part, next), part);
    else toast("There is no other candidate for this part. Search with /.");
  }

  moveEdge(edge, step) {
    return this.#recut((form, cuts, part) => withEdgeMoved(form, cuts, part, edge, step));
  }

  cutOffLetter() {
    return this.#recut(withLetterCutOff);
  }

  uncut() {
    return this.#recut(() => ({ cuts: [], part: 0 }));
  }

  async typeCuts() {
    const { token, choices, part, choice } = this.#inHand;
    if (!choice) return toast("Link this word first.");
    const typed = await typeCuts(token, choices, part);
    if (typed?.cuts) await this.#recut(() => ({ cuts: typed.cuts }));
    else if (typed) await this.#amend(typed.affixes);
  }

  /** A word that has its link is changed at once. Any other is linked, unless something else in it is still in doubt. */
  async #amend(fields) {
    const { token, choices, part, choice } = this.#inHand;
    const amended = choices.with(part, { ...choice, ...fields });
    const isNewLink = isOpen(token) || token.proposal;
    if (amended.some(hasUnsureDetail) || (isNewLink && amended.length > 1)) return this.#cursor.propose(amended, part);
    this.#linking.link(amended);
    if (isNewLink) await this.#linking.goOn();
  }

  /** The cut shows at once, and its entries follow. A part whose letters stay the same stays as it is. */
  async #recut(change) {
    const { token, choices, part: inHand } = this.#inHand;
    const old = cutsOf(token.form, choices);
    const { cuts, part } = change(token.form, old ?? [], old ? inHand : 0);
    if (old && String(cuts) === String(old)) return;
    const pieces = piecesOf(token.form, cuts);
    const kept = pieces.map((piece) => (old?.length ? choices.find((choice) => choice.headword && lettersOf(choice) === piece) : undefined));
    const waiting = pieces.map((stem, at) => kept[at] ?? { ...choiceOfNewEntry({}), stem });
    this.#cursor.propose(waiting, part);
    try {
      const ranked = await rankParts(token, cuts, kept.map((choice) => choice?.entry));
      const found = ranked.map(([first], at) => kept[at] ?? first);
      if (token.proposal === waiting) this.#cursor.propose(found, token.part);
    } catch (error) {
      if (token.proposal === waiting) this.#cursor.propose(undefined);
      throw error;
    }
  }

  /** One part with its likeliest grammar and sense. With no connection, the entry alone will do. */
  async #withGuesses(token, choices, part) {
    const choice = choices[part];
    if (!choice.entry || !(records.grammar || records.senses)) return choice;
    const [guess] = await this.#cursor.holdingKeys(() => rankPart(token, choices, part, choice.entry)).catch(() => []);
    return guess ?? choice;
  }
}
