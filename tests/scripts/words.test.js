import assert from "node:assert/strict";
import { test } from "node:test";
import { cutsOf, piecesOf, withEdgeMoved, withLetterCutOff } from "../../static/reader/cuts.js";
import { runsOf } from "../../static/reader/direction.js";
import { sureRun } from "../../static/reader/doubt.js";

/** In "ab|[cd]|e" the bars are cuts, and the brackets hold the part in hand. */
function changed(written, change) {
  const pieces = written.replace(/[[\]]/g, "").split("|");
  const form = pieces.join("");
  const cuts = cutsOf(form, pieces.map((stem) => ({ prefix: "", stem, suffix: "" })));
  const after = change(form, cuts, written.split("|").findIndex((piece) => piece.startsWith("[")));
  return piecesOf(form, after.cuts).map((piece, at) => (at === after.part ? `[${piece}]` : piece)).join("|");
}

test("an edge moves by a letter, makes a part at the word's end, and swallows one at a cut", () => {
  const cases = [
    ["[abcd]", "start", 1, "a|[bcd]"], ["a|[bcd]", "start", 1, "ab|[cd]"], ["a|[bcd]", "start", -1, "[abcd]"],
    ["[abcd]", "end", -1, "[abc]|d"], ["a|[bc]|d", "end", 1, "a|[bcd]"], ["a|b|[cd]", "start", -1, "a|[bcd]"],
    ["[abcd]", "start", -1, "[abcd]"], ["[abcd]", "end", 1, "[abcd]"], ["a|[b]|cd", "start", 1, "a|[b]|cd"],
    ["[𐌰𐌱𐌲]", "start", 1, "𐌰|[𐌱𐌲]"], ["[ܘܰܒ݂ܗ]", "start", 1, "ܘܰ|[ܒ݂ܗ]"], ["[ܘܰܒ݂]", "end", -1, "[ܘܰ]|ܒ݂"],
  ];
  for (const [before, edge, step, after] of cases) assert.equal(changed(before, (...word) => withEdgeMoved(...word, edge, step)), after);
  assert.deepEqual(["a|[bcd]", "a|[b]"].map((word) => changed(word, withLetterCutOff)), ["a|b|[cd]", "a|[b]"]);
});

test("the parts of a fused form have no cuts", () => {
  assert.equal(cutsOf("au", ["", ""].map((stem) => ({ prefix: "", stem, suffix: "" }))), null);
});

test("a phrase against the text's direction is one run, without the marks around it", () => {
  const runs = (text, direction) => runsOf(text.split(" ").map((form) => ({ form })), direction).map((run) => `${run.direction} ${run.tokens.length}`);
  assert.deepEqual(runs("في ( New , 2 York ) .", "rtl"), ["rtl 2", "ltr 4", "rtl 2"]);
  assert.deepEqual(runs("dixit יהי אור 3 et", "ltr"), ["ltr 1", "rtl 2", "ltr 2"]);
});

test("the sure words end at the first doubt, and no new entry is sure", () => {
  const word = (first, state = "open") => ({ state, links: [], suggestions: [{ entry: 1, p: 0.99, also: [], ...first }] });
  const doubts = [{ p: 0.5 }, { entry: null }, { also: [{ id: null }] }, { sense: 4, senses: [{ id: 4, p: 0.6 }] }];
  for (const doubt of doubts) {
    const words = [word(), word({ p: 0.1 }, "skipped"), word(), word(doubt), word()];
    assert.deepEqual(sureRun(words), { sure: [words[0], words[2]], stop: words[3] });
  }
});
