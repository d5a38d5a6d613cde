import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

const STATIC = new URL("../../static/", import.meta.url);
// A browser that lacks one of these drops the whole declaration or rule, and says nothing.
const TOO_NEW = { "light-dark()": /light-dark\(/, "color-mix()": /color-mix\(/, nesting: /&/, "@scope": /@scope/ };

const read = (name) => readFileSync(new URL(name, STATIC), "utf8").replace(/\/\*.*?\*\//gs, "");
const colours = (block) => Array.from(block.matchAll(/(--[\w-]+):[^;]*#/g), ([, name]) => name);

test("no style needs a browser newer than the oldest that the docs name", () => {
  const sheets = readdirSync(STATIC, { recursive: true }).filter((name) => name.endsWith(".css"));
  assert.ok(sheets.length);
  const found = sheets.flatMap((name) => Object.keys(TOO_NEW).filter((feature) => TOO_NEW[feature].test(read(name))).map((feature) => `${name}: ${feature}`));
  assert.deepEqual(found, []);
});

test("every colour has a value for the dark scheme", () => {
  const [light, dark] = read("css/base.css").match(/:root \{.*?\}/gs).map(colours);
  assert.ok(light.includes("--chosen"));
  assert.deepEqual(dark, light);
});
