import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

const STATIC = new URL("../../static/", import.meta.url);
// A browser that lacks one of these drops the whole declaration or rule, and says nothing.
const TOO_NEW_IN_STYLES = {
  "light-dark()": /light-dark\(/,
  "color-mix()": /color-mix\(/,
  nesting: /&/,
  "@scope": /@scope/,
  "a range in a media query": /@media[^{]*[<>]/,
  "a style or colour in the shorthand text-decoration": /text-decoration: *[\w-]+ [^;}]/,
};
// tsc knows which version of the language has a function, but not these.
const TOO_NEW_IN_SCRIPTS = { lookbehind: /\(\?<[=!]/, "an ARIA attribute as a property": /\.aria[A-Z]/ };

const read = (name) => readFileSync(new URL(name, STATIC), "utf8").replace(/\/\*.*?\*\//gs, "");
const colours = (block) => Array.from(block.matchAll(/(--[\w-]+):[^;]*#/g), ([, name]) => name);

for (const [suffix, tooNew] of [[".css", TOO_NEW_IN_STYLES], [".js", TOO_NEW_IN_SCRIPTS]]) {
  test(`no ${suffix} file needs a browser newer than the oldest that the docs name`, () => {
    const files = readdirSync(STATIC, { recursive: true }).filter((name) => name.endsWith(suffix));
    assert.ok(files.length);
    const found = files.flatMap((name) => Object.keys(tooNew).filter((feature) => tooNew[feature].test(read(name))).map((feature) => `${name}: ${feature}`));
    assert.deepEqual(found, []);
  });
}

test("every colour has a value for the dark scheme", () => {
  const [light, dark] = read("css/base.css").match(/:root \{.*?\}/gs).map(colours);
  assert.ok(light.includes("--chosen"));
  assert.deepEqual(dark, light);
});
