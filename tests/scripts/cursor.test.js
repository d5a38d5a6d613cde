import assert from "node:assert/strict";
import { test } from "node:test";
import { Cursor } from "../../static/reader/cursor.js";
import { PAGE_TOKENS } from "../../static/reader/passage.js";

const SENTENCE = 7;
const guess = (entry, p = 0.9) => ({ entry, headword: `entry ${entry}`, p, also: [] });

/** A text of open words in sentences of seven, behind the routes that the cursor asks. */
class Server {
  lastAction = 1;
  expressions = [];
  outbox = Object.assign(new EventTarget(), { pending: [] });

  constructor(length) {
    const token = (_, position) => ({
      id: position + 1, position, sentence: Math.floor(position / SENTENCE), form: "a", state: "open", blind: "", action: null, links: [], suggestions: [guess(1)],
    });
    this.tokens = Array.from({ length }, token);
  }

  get = async (path, { offset, limit, start }) => {
    if (path.endsWith("/expressions/")) return { results: this.expressions };
    if (path.endsWith("/place/")) return { place: this.tokens.find(({ position, state }) => position >= start && state === "open") ?? null };
    const results = this.tokens.slice(offset, offset + limit);
    return structuredClone({ results, complete: true, last_action: this.lastAction, document: { tokens: this.tokens.length }, learning: {}, translations: {}, entries: {} });
  };

  skip(from, to) {
    for (const token of this.tokens.slice(from, to)) token.state = "skipped";
  }

  async cursorAt(position) {
    const cursor = new Cursor(1, this);
    await cursor.goTo(position);
    await cursor.sync();
    return cursor;
  }
}

test("every word is on exactly one page, and pages break between sentences", async () => {
  const server = new Server(3 * PAGE_TOKENS + 5);
  const cursor = await server.cursorAt(0);
  const pages = [cursor.passage.tokens];
  while (!cursor.passage.isLast) {
    await cursor.turnPage(1);
    pages.push(cursor.passage.tokens);
  }
  assert.deepEqual(pages.flat().map(({ id }) => id), server.tokens.map(({ id }) => id));
  assert.deepEqual(pages.map(([first]) => first.position % SENTENCE), [0, 0, 0, 0]);
});

test("a place just before a page's share is found on the page that has its sentence", async () => {
  const cursor = await new Server(2 * PAGE_TOKENS).cursorAt(PAGE_TOKENS - 1);
  assert.deepEqual([cursor.token.position, cursor.passage.number], [PAGE_TOKENS - 1, 1]);
});

test("the next open word is found past decided pages, punctuation and another's blind passage", async () => {
  const server = new Server(4 * PAGE_TOKENS);
  server.tokens[1].state = "punctuation";
  server.tokens[2].blind = "closed";
  server.skip(3, 800);
  server.skip(801);
  const cursor = await server.cursorAt(0);
  assert.equal(await cursor.toNextOpen(), true);
  assert.equal(cursor.token.position, 800);
  assert.equal(await cursor.toNextOpen(), false);
  assert.equal(cursor.token.position, 800);
});

test("doubt about an entry, a new headword, grammar or an expression stops a jump", async () => {
  const server = new Server(2 * PAGE_TOKENS);
  server.tokens[5].suggestions = [guess(1, 0.5)];
  server.tokens[9].suggestions = [guess(null, 0.95)];
  server.tokens[300].suggestions = [{ ...guess(1), pos: "NOUN", tags: "", analyses: [{ pos: "NOUN", tags: "", p: 0.6 }] }];
  server.expressions = [{ id: null, tokens: [21, 23] }];
  const cursor = await server.cursorAt(0);
  const stops = [];
  while (await cursor.toNextDoubtful()) stops.push(cursor.token.position);
  assert.deepEqual(stops, [5, 9, 20, 300]);
});

test("candidates keep their order under the cursor, and change once it has left", async () => {
  const server = new Server(10);
  const cursor = await server.cursorAt(0);
  const [first, second] = cursor.passage.words;
  for (const token of server.tokens) token.suggestions = [guess(2)];
  await cursor.sync();
  assert.deepEqual([first, second].map(({ suggestions }) => suggestions[0].entry), [1, 2]);
  cursor.moveTo(second);
  assert.equal(first.suggestions[0].entry, 2);
});

test("a decision that arrives while the cursor is on its word does not count as seen", async () => {
  const server = new Server(10);
  const cursor = await server.cursorAt(0);
  Object.assign(server.tokens[0], { state: "skipped", action: 7 });
  await cursor.sync();
  assert.deepEqual([cursor.token.state, cursor.seenAction], ["skipped", null]);
  await cursor.goTo(1);
  await cursor.goTo(0);
  assert.equal(cursor.seenAction, 7);
});

test("neither a fresh answer nor a late one takes away a decision", async () => {
  const server = new Server(10);
  const cursor = await server.cursorAt(0);
  const item = { action: { kind: "skip" }, local: { after: { 1: { state: "skipped" } } } };
  server.outbox.pending.push(item);
  server.outbox.dispatchEvent(new (class extends Event { detail = { item }; })("queued"));
  await cursor.sync();
  assert.equal(cursor.token.state, "skipped");
  server.outbox.pending.pop();
  await cursor.saved({ id: server.lastAction + 1 });
  assert.equal(cursor.token.state, "skipped");
});

test("a proposal lasts through a sync, and no longer than the cursor stays", async () => {
  const cursor = await new Server(10).cursorAt(0);
  const { token } = cursor;
  cursor.propose([guess(3)]);
  await cursor.sync();
  assert.equal(token.proposal[0].entry, 3);
  await cursor.goTo(1);
  assert.equal(token.proposal, undefined);
});

test("keys wait while a page is fetched, and work again after a failure", async () => {
  const cursor = await new Server(10).cursorAt(0);
  const turning = cursor.holdingKeys(() => Promise.reject(new Error("no connection")));
  assert.equal(cursor.isBusy, true);
  await assert.rejects(turning);
  assert.equal(cursor.isBusy, false);
});
