import assert from "node:assert/strict";
import { test } from "node:test";
import { Outbox, storedItems } from "../../static/js/outbox-queue.js";

class Shelf extends Map {
  isFull = false;
  get length() {
    return this.size;
  }
  key(index) {
    return [...this.keys()][index];
  }
  getItem(name) {
    return this.get(name) ?? null;
  }
  setItem(name, value) {
    if (this.isFull) throw new Error("The quota is exceeded.");
    this.set(name, value);
  }
  removeItem(name) {
    this.delete(name);
  }
}

const failure = (status, body = {}) => ({ status, message: body.detail ?? "", body });
const turn = () => new Promise((resolve) => setImmediate(resolve));

/** A browser, and a server that keeps to the API: a key counts once, and a word named "taken" is someone else's. */
function world(context) {
  let keys = 0;
  const shared = new Shelf();
  const server = { log: [], requests: [], outage: null, losesAnswers: false };

  function act({ key, word, replaces = [] }) {
    if (word === "fatal") throw failure(500);
    if (word === "taken" && !replaces.includes(7)) throw failure(409, { detail: "Taken.", replaces: [7] });
    if (!server.log.some((done) => done.key === key)) server.log.push({ id: server.log.length + 1, key, word });
    return server.log.find((done) => done.key === key);
  }

  function answer(action) {
    try {
      return { status: 201, body: act(action) };
    } catch (error) {
      if (error.status === 500) throw error;
      return error;
    }
  }

  function handle(path, body) {
    const undone = path.match(/^actions\/(\d+)\/undo/)?.[1];
    if (undone) return act({ key: path, word: `undo ${server.log[undone - 1].word}` });
    return path.endsWith("batch/") ? { results: body.actions.map(answer) } : act(body);
  }

  async function post(path, body) {
    server.requests.push(body?.actions?.length ?? 1);
    await turn();
    if (server.outage !== null) throw failure(server.outage);
    const result = handle(path, body);
    if (server.losesAnswers) throw failure(0);
    return result;
  }

  function openTab({ user = "anna", project = "latin", own = new Shelf() } = {}) {
    const box = new Outbox(user, project, { post, shared, own, tab: "a", newKey: () => `key${keys++}` });
    const unsettled = [];
    box.addEventListener("unsettled", ({ detail }) => unsettled.push(detail.item));
    box.gather();
    return Object.assign(box, { own, unsettled, link: (...words) => words.forEach((word) => box.send({ word })) });
  }

  /** No retry comes by itself. */
  const timers = [];
  context.mock.method(globalThis, "setTimeout", (retry) => timers.push(retry));

  async function quiet({ retries = 0 } = {}) {
    for (let left = retries; left >= 0; left--) {
      for (let turns = 0; turns < 20; turns++) await turn();
      if (left) timers.splice(0).forEach((retry) => retry());
    }
  }

  return { server, shared, openTab, quiet, words: () => server.log.map(({ word }) => word) };
}

test("what gathers during a request goes in the next, and each decision keeps its own undo", async (context) => {
  const { server, shared, openTab, words } = world(context);
  const tab = openTab();
  tab.link("a");
  await turn();
  tab.link("b", "c", "d");
  await tab.settled();
  tab.undoLast();
  tab.undoLast();
  await tab.settled();
  assert.deepEqual([server.requests, words(), shared.size], [[1, 3, 1, 1], ["a", "b", "c", "d", "undo d", "undo c"], 0]);
});

test("an undo waits for the decision that it takes back, and later decisions wait for it", async (context) => {
  const { openTab, words } = world(context);
  const tab = openTab();
  tab.link("a", "b");
  tab.undoLast();
  tab.link("c");
  await tab.settled();
  assert.deepEqual(words(), ["a", "b", "undo b", "c"]);
});

test("a lost answer makes no second action", async (context) => {
  const { server, openTab, quiet, words } = world(context);
  const tab = openTab();
  server.losesAnswers = true;
  tab.link("a", "b");
  await quiet({ retries: 2 });
  assert.deepEqual([tab.pending.length, tab.failures], [2, 3]);
  server.losesAnswers = false;
  await quiet({ retries: 1 });
  assert.deepEqual([words(), tab.pending, tab.failures], [["a", "b"], [], 0]);
});

test("a refusal holds up nothing, outlives the tab, and can be overruled", async (context) => {
  const { shared, openTab, quiet, words } = world(context);
  openTab().link("a", "taken", "b");
  await quiet();
  const later = openTab();
  assert.deepEqual([words(), later.unsettled.map(({ refusal }) => refusal.message)], [["a", "b"], ["Taken."]]);
  later.insist(later.unsettled[0]);
  await later.settled();
  assert.deepEqual([words(), shared.size], [["a", "b", "taken"], 0]);
});

test("a refused decision that was undone meanwhile troubles no one", async (context) => {
  const { shared, openTab, words } = world(context);
  const tab = openTab();
  tab.link("a", "taken");
  tab.undoLast();
  await tab.settled();
  assert.deepEqual([words(), tab.unsettled, shared.size], [["a"], [], 0]);
});

test("a decision that crashes the server is set aside, and the rest of its batch is saved", async (context) => {
  const { openTab, quiet, words } = world(context);
  const tab = openTab();
  tab.link("a", "fatal", "b");
  await quiet({ retries: 5 });
  assert.deepEqual([words(), tab.unsettled.map(({ action }) => action.word)], [["a", "b"], ["fatal"]]);
});

for (const status of [0, 401, 502, 503]) {
  test(`no decision is given up on the status ${status}`, async (context) => {
    const { server, shared, openTab, quiet } = world(context);
    const tab = openTab();
    server.outage = status;
    tab.link("a", "b");
    await quiet({ retries: 8 });
    assert.deepEqual([tab.pending.length, tab.unsettled, shared.size], [2, [], 2]);
  });
}

test("an open tab sends what a closed one left, in order, but never another person's or project's", async (context) => {
  const { server, shared, openTab, quiet, words } = world(context);
  const open = openTab();
  server.outage = 0;
  const closed = openTab();
  closed.link("a", "b");
  closed.undoLast();
  openTab({ user: "ben:" }).link("his");
  openTab({ project: "greek" }).link("hers");
  await quiet();
  server.outage = null;
  open.gather();
  await open.settled();
  assert.deepEqual(words(), ["a", "b", "undo b"]);
  assert.deepEqual(storedItems(shared).map(({ user, project }) => `${user} ${project}`), ["ben: latin", "anna greek"]);
});

test("a tab can still undo what another tab has sent for it", async (context) => {
  const { server, openTab, quiet, words } = world(context);
  server.outage = 0;
  const first = openTab();
  first.link("a");
  await quiet();
  server.outage = null;
  await openTab().settled();
  const reloaded = openTab({ own: first.own });
  reloaded.undoLast();
  await reloaded.settled();
  assert.deepEqual(words(), ["a", "undo a"]);
});

test("a closing page sends what it holds, and keeps it all the same", async (context) => {
  const { server, shared, openTab } = world(context);
  const tab = openTab();
  tab.link("a");
  await Promise.resolve();
  tab.link("b", "c");
  tab.sendAtParting();
  assert.deepEqual([server.requests, shared.size], [[1, 3], 3]);
  await tab.settled();
});

test("a full or damaged storage loses nothing while the page is open", async (context) => {
  const { shared, openTab, words } = world(context);
  shared.set("headword:outbox:anna:latin:broken", "{").isFull = true;
  const tab = openTab();
  tab.link("a");
  assert.equal(tab.isStored, false);
  await tab.settled();
  assert.deepEqual(words(), ["a"]);
});
