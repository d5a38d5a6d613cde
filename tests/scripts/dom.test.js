import assert from "node:assert/strict";
import { test } from "node:test";
import { chance, counted } from "../../static/js/dom.js";

test("a probability is never shown as certain", () => {
  assert.deepEqual([0, 0.004, 0.5, 0.99, 0.996, 1].map(chance), ["<1%", "<1%", "50%", "99%", ">99%", ">99%"]);
});

test("a count agrees with its noun", () => {
  assert.deepEqual([counted(1, "word"), counted(0, "word"), counted(1200, "entry", "entries")], ["1 word", "0 words", "1,200 entries"]);
});
