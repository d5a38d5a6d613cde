import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";

const script = readFileSync(new URL("../../static/js/until-ready.js", import.meta.url), "utf8");

function load(scriptElement) {
  const document = Object.assign(new EventTarget(), { documentElement: { style: {} } });
  runInNewContext(script, { document, HTMLScriptElement: { prototype: scriptElement } });
  return document;
}

test("where `blocking` is ignored, a page takes no click before its modules have run", () => {
  const document = load({});
  assert.deepEqual(document.documentElement.style, { opacity: "0", pointerEvents: "none" });
  document.dispatchEvent(new Event("DOMContentLoaded"));
  assert.deepEqual(document.documentElement.style, { opacity: "", pointerEvents: "" });
});

test("where it is obeyed, the page is left alone", () => {
  assert.deepEqual(load({ blocking: "" }).documentElement.style, {});
});
