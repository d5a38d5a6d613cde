// Read grammar as a scholar types it: "acc pl f", "verb pf 3 m sg suff 3 f", or "Case=Acc".

import { ALTERNATIVES } from "./tagset.js";

/**
 * @typedef {import("./tagset.js").Tagset} Tagset
 * @typedef {{ pos: string, values: Map<string, string> }} Parse
 * @typedef {{ feature: string, value: string, label: string }} Term `feature` is empty for a part of speech.
 */

const CLEARS_ALL = "-";
const NEAREST_OFFERED = 3;

const plain = (text) => text.toLowerCase().replace(/\.(?=\s|$)/g, "");

/**
 * What is typed changes the analysis that it starts from. `problem` tells of the first word that is not understood.
 * @param {Tagset} tagset
 * @param {Parse} start
 * @param {string} text
 * @param {{ isFree?: boolean }} [options] whether `Feature=Value` may lie outside the tagset
 * @returns {Parse & { problem: string }}
 */
export function readTyped(tagset, start, text, { isFree = false } = {}) {
  let parse = { pos: start.pos, values: new Map(start.values) };
  const words = text.replace(/\p{Ll}\./gu, "$& ").split(/[\s|;]+/u).filter(Boolean);
  const typed = new Set();
  let heading = "";
  while (words.length) {
    const word = words.shift() ?? "";
    const terms = termsOf(tagset, parse.pos, typed);
    if (word === CLEARS_ALL) {
      parse.values.clear();
      continue;
    }
    const ofTwoWords = words.length ? matching(terms, `${word} ${words[0]}`) : undefined;
    const found = ofTwoWords ?? (heading ? matching(terms, `${heading} ${word}`) : undefined) ?? matching(terms, word) ?? (isFree && stray(word));
    if (!found) return { ...parse, problem: refusal(word, terms) };
    if (ofTwoWords) words.shift();
    heading = found.label.includes(" ") ? found.label.split(" ")[0] : "";
    typed.add(found.feature);
    if (found.feature) parse.values.set(found.feature, found.value);
    else parse = withPos(tagset, parse, found.value);
  }
  return { ...parse, problem: "" };
}

/**
 * Another part of speech keeps only the values that it takes.
 * @param {Tagset} tagset
 * @param {Parse} parse
 * @param {string} pos
 * @returns {Parse}
 */
export function withPos(tagset, parse, pos) {
  if (pos === parse.pos) return parse;
  const taken = new Map(tagset.takenBy(pos).map(({ name, values }) => [name, values.map(({ value }) => value)]));
  return { pos, values: new Map([...parse.values].filter(([name, value]) => value.split(ALTERNATIVES).every((one) => taken.get(name)?.includes(one)))) };
}

/**
 * Features that have not been typed yet come first, so that in "n pl n" the case is followed by the gender.
 * @returns {Term[]}
 */
function termsOf(tagset, pos, typed) {
  const values = tagset.takenBy(pos).flatMap(({ name, values }) => values.map((value) => ({ feature: name, ...value })));
  const parts = [...tagset.parts.values()].map(({ value, label }) => ({ feature: "", value, label }));
  return [...values, ...parts].sort((one, other) => Number(typed.has(one.feature)) - Number(typed.has(other.feature)));
}

/**
 * A whole label comes before a stored name, and that before the beginning of either. "masc/fem" is either of two.
 * @param {Term[]} terms
 * @param {string} text
 * @returns {Term | undefined}
 */
function matching(terms, text) {
  const [first, ...others] = plain(text).split(/[/,]/).filter(Boolean);
  const find = (among, wanted) =>
    among.find(({ label }) => plain(label) === wanted) ??
    among.find(({ feature, value }) => [value, `${feature}=${value}`].some((name) => plain(name) === wanted)) ??
    among.find(({ label }) => plain(label).startsWith(wanted)) ??
    among.find(({ value }) => plain(value).startsWith(wanted));
  const found = first && find(terms, first);
  if (!found) return undefined;
  const siblings = terms.filter(({ feature }) => feature && feature === found.feature);
  const values = [found, ...others.map((other) => find(siblings, other))].map((term) => term?.value);
  return values.includes(undefined) ? undefined : { ...found, value: [...new Set(values)].sort().join(ALTERNATIVES) };
}

function stray(word) {
  const [, feature, value] = word.match(/^(.+)=(.+)$/) ?? [];
  return feature ? { feature: feature === "pos" ? "" : feature, value, label: "" } : undefined;
}

/** @param {Term[]} terms */
function refusal(word, terms) {
  const wanted = plain(word).replace(/.*=/, "");
  const likeness = ({ value, label }) => Math.max(sharedLetters(wanted, plain(label)), sharedLetters(wanted, plain(value)));
  const nearest = terms.toSorted((one, other) => likeness(other) - likeness(one)).slice(0, NEAREST_OFFERED);
  return `The tagset has no “${word}” for this part of speech. The nearest: ${nearest.map(({ value, label }) => label || value).join(", ")}`;
}

/** Dice's coefficient, which forgives swapped letters. */
function sharedLetters(one, other) {
  const [ones, others] = [new Set(one), new Set(other)];
  return (2 * [...ones].filter((letter) => others.has(letter)).length) / (ones.size + others.size);
}
