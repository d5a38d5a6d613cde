// A page's commands, from one table: its keys, its buttons and its help.

import { openDialog } from "../js/dialog.js";
import { el, targetOf } from "../js/dom.js";
import { bindKeys } from "../js/keys.js";
import { showError } from "../js/toast.js";

/**
 * `commands` is { name: { key, keyName, label, hint, repeats, run } }. A key that is held down acts once, unless
 * its command `repeats`. `refocus` takes the focus off a clicked button, so that Enter does not press it again.
 */
export function useCommands(commands, refocus) {
  const all = { ...commands, help: { key: "Shift+Slash", keyName: "?", label: "Show the keys", run: () => help(all) } };
  async function run(name) {
    try {
      await all[name].run();
    } catch (error) {
      if (error.status === undefined) throw error;
      showError(error);
    }
  }
  const keyed = Object.entries(all).filter(([, { key }]) => key);
  bindKeys(Object.fromEntries(keyed.map(([name, { key, repeats }]) => [key, (event) => (repeats || !event.repeat) && run(name)])));
  document.addEventListener("click", (event) => {
    const button = targetOf(event, "[data-command]");
    if (!button) return;
    refocus();
    run(button.dataset.command);
  });
}

export function commandButtons(commands, names) {
  const button = (name) => el("button.small", { type: "button", "data-command": name }, el("kbd", commands[name].keyName), " ", commands[name].label);
  return names.map(button);
}

function help(commands) {
  const row = ({ keyName, label, hint }) => el("div", el("dt", el("kbd", keyName)), el("dd", hint ?? label));
  return openDialog("Keys", el("dl.keys", Object.values(commands).filter(({ keyName }) => keyName).map(row)), { wide: true });
}
