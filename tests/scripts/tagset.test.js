import assert from "node:assert/strict";
import { test } from "node:test";
import { readTyped } from "../../static/grammar/abbreviations.js";
import { Tagset } from "../../static/grammar/tagset.js";

const LABELS = {
  Case: { Nom: "nom.", Acc: "acc." },
  Gender: { Masc: "masc.", Fem: "fem.", Neut: "neut." },
  Number: { Sing: "sg.", Plur: "pl." },
  Person: { 1: "1", 3: "3" },
  SuffixGender: { Masc: "suff. masc.", Fem: "suff. fem." },
  SuffixPerson: { 1: "suff. 1", 3: "suff. 3" },
};

function tagsetOf({ bare = false, separator = "|" } = {}) {
  const takes = (names) => names.split(" ").map((feature) => ({ feature, values: Object.keys(LABELS[feature]) }));
  const feature = ([name, labels]) => ({ name, label: name, bare, values: Object.entries(labels).map(([value, label]) => ({ value, label })) });
  const parts = [
    { value: "NOUN", label: "noun", takes: takes("Case Number Gender") },
    { value: "VERB", label: "verb", takes: takes("Person Number Gender SuffixPerson SuffixGender") },
  ];
  return new Tagset({ parts_of_speech: parts, features: Object.entries(LABELS).map(feature), separator });
}

function typed(text, options) {
  const tagset = tagsetOf();
  const start = { pos: "NOUN", values: tagset.valuesOf({ pos: "NOUN", tags: "Case=Nom|Number=Sing" }) };
  const { pos, values, problem } = readTyped(tagset, start, text, options);
  return problem || `${pos} ${tagset.written(values)}`;
}

test("tags are printed in a grammar's order, and what the tagset lacks as it was written", () => {
  const label = (pos, tags) => tagsetOf().label({ pos, tags });
  assert.equal(label("NOUN", "Case=Nom|Gender=Fem,Masc|Number=Sing|Odd=Yes"), "nom. sg. fem./masc. Odd=Yes");
  assert.equal(label("VERB", "Number=Plur|Person=3|SuffixGender=Fem|SuffixPerson=3"), "3 pl. suff. 3 fem.");
});

test("bare values are read and written without their names", () => {
  const tagset = tagsetOf({ bare: true, separator: ";" });
  const analysis = { pos: "NOUN", tags: "NOUN;Plur;ODD;Acc" };
  assert.deepEqual([tagset.label(analysis), tagset.written(tagset.valuesOf(analysis))], ["acc. pl. ODD", "Acc;Plur;ODD"]);
});

test("abbreviations change only what they name", () => {
  const cases = {
    acc: "NOUN Case=Acc|Number=Sing",
    "acc.pl. f": "NOUN Case=Acc|Gender=Fem|Number=Plur",
    "n pl n": "NOUN Case=Nom|Gender=Neut|Number=Plur",
    "- m/f": "NOUN Gender=Fem,Masc",
    "Case=Acc|Number=Plur": "NOUN Case=Acc|Number=Plur",
    "verb 3 m suff 1 f": "VERB Gender=Masc|Number=Sing|Person=3|SuffixGender=Fem|SuffixPerson=1",
  };
  for (const [text, analysis] of Object.entries(cases)) assert.equal(typed(text), analysis);
});

test("a value outside the tagset is refused with the nearest, unless tags are free", () => {
  assert.match(typed("nmo"), /no “nmo”.*The nearest: nom\./);
  assert.match(typed("Case=Erg"), /no “Case=Erg”/);
  assert.equal(typed("Case=Erg", { isFree: true }), "NOUN Case=Erg|Number=Sing");
});
