// A project's tagset: print tags as a grammar would, and turn them into features and back.

/**
 * @typedef {{ value: string, label: string }} Value
 * @typedef {{ name: string, label: string, bare: boolean, values: Value[] }} Feature
 * @typedef {Value & { takes: { feature: string, values: string[] }[] }} PartOfSpeech
 * @typedef {{ parts_of_speech: PartOfSpeech[], features: Feature[], separator: string }} Content
 * @typedef {{ pos: string, tags: string }} Analysis
 */

/** Parts the values of a form that could be either: `Gender=Fem,Masc`. */
export const ALTERNATIVES = ",";

export class Tagset {
  /** @param {Content} content */
  constructor({ parts_of_speech: parts, features, separator }) {
    this.parts = new Map(parts.map((part) => [part.value, part]));
    this.features = new Map(features.map((feature) => [feature.name, feature]));
    this.separator = separator;
  }

  /** @param {string} pos */
  posLabel(pos) {
    return this.parts.get(pos)?.label ?? pos;
  }

  /**
   * "nom. sg. fem.". The twin of `Tagset.label` in `models_engine/tagsets/tagset.py`.
   * @param {Analysis} analysis
   */
  label(analysis) {
    const taken = this.parts.get(analysis.pos)?.takes.map(({ feature }) => feature) ?? [];
    const labels = inOrder(this.valuesOf(analysis), [...taken, ...this.features.keys()]).map(([name, values]) =>
      values.split(ALTERNATIVES).map((value) => this.#valueLabel(name, value)).join("/"),
    );
    return runTogether(labels);
  }

  /**
   * The features of a part of speech, with only the values that it takes, in the order in which they are shown.
   * @param {string} pos
   * @returns {Feature[]}
   */
  takenBy(pos) {
    return (this.parts.get(pos)?.takes ?? []).flatMap(({ feature: name, values }) => {
      const feature = this.features.get(name);
      return feature ? [{ ...feature, values: feature.values.filter(({ value }) => values.includes(value)) }] : [];
    });
  }

  /**
   * Each feature's value. A bare value that the tagset lacks is its own name.
   * @param {Analysis} analysis
   * @returns {Map<string, string>}
   */
  valuesOf({ pos, tags }) {
    const bare = [...this.features.values()].filter((feature) => feature.bare);
    const written = tags.split(/[|;]/).map((tag) => tag.trim()).filter((tag) => tag && tag !== pos);
    return new Map(
      written.map((tag) => {
        const at = tag.lastIndexOf("=");
        if (at > 0) return [tag.slice(0, at), tag.slice(at + 1)];
        const [first] = tag.split(ALTERNATIVES);
        return [bare.find(({ values }) => values.some(({ value }) => value === first))?.name ?? tag, tag];
      }),
    );
  }

  /**
   * The tags as they are stored.
   * @param {Map<string, string>} values
   */
  written(values) {
    return inOrder(values, [...this.features.keys()]).map(([name, value]) => this.#tag(name, value)).join(this.separator);
  }

  #tag(name, value) {
    return (this.features.get(name)?.bare ?? name === value) ? value : `${name}=${value}`;
  }

  #valueLabel(name, value) {
    return this.features.get(name)?.values.find((each) => each.value === value)?.label ?? this.#tag(name, value);
  }
}

/**
 * @param {Map<string, string>} values
 * @param {string[]} names
 */
function inOrder(values, names) {
  const place = (name) => (names.includes(name) ? names.indexOf(name) : names.length);
  return [...values].sort(([one], [other]) => place(one) - place(other));
}

/** Neighbours that begin with the same word say it once: "suff. 3" and "suff. masc." give "suff. 3 masc.". */
function runTogether(labels) {
  const split = labels.map((label) => label.split(/\s+/).filter(Boolean)).filter((words) => words.length);
  return split.flatMap((words, at) => (words.length > 1 && words[0] === split[at - 1]?.[0] ? words.slice(1) : words)).join(" ");
}
