import { undo } from "./api.js";
import { counted, el, one } from "./dom.js";

const SECONDS_SHOWN = 8;
const CARRIED = "headword:done";
/** @type {Map<string, () => void>} */
const slots = new Map();

/**
 * Show a message, with `buttons` as { label: handler }. Errors and `sticky` ones stay until they are closed.
 * A toast replaces the one before it in the same `slot`. Returns a function that closes it.
 * @param {string | (string | Node)[]} message
 * @param {{ tone?: string, buttons?: Record<string, () => unknown>, sticky?: boolean, slot?: string }} [options]
 */
export function toast(message, { tone = "plain", buttons = {}, sticky = tone === "error", slot = tone } = {}) {
  const close = () => element.remove();
  /** @param {[string, () => unknown]} choice */
  function button([label, handler]) {
    function onclick() {
      close();
      handler();
    }
    return el("button.small", { type: "button", onclick }, label);
  }
  const choices = sticky && !Object.keys(buttons).length ? { Close: close } : buttons;
  const element = el(`.toast.row.${tone}`, el("span.grow", message), Object.entries(choices).map(button));
  slots.get(slot)?.();
  slots.set(slot, close);
  one("#toasts").append(element);
  if (!sticky) setTimeout(close, SECONDS_SHOWN * 1000);
  return close;
}

/** @param {Error} error */
export function showError(error) {
  toast(error.message, { tone: "error" });
}

/** @param {{ summary: string, result: { kept?: number } }} undoing */
export function undoneMessage({ summary, result }) {
  return result.kept ? `${summary}. Left as they are, because of later changes: ${counted(result.kept, "item")}.` : summary;
}

/**
 * Go to a fresh page after an action, and offer to undo it there.
 * @param {object} action as the API answered
 * @param {string | null} [address]
 */
export function reloadAfter(action, address) {
  sessionStorage.setItem(CARRIED, JSON.stringify({ action, from: location.href }));
  if (address) location.assign(address);
  else location.reload();
}

export function announceCarriedAction() {
  const carried = JSON.parse(sessionStorage.getItem(CARRIED) ?? "null");
  if (!carried) return;
  sessionStorage.removeItem(CARRIED);
  const { action, from } = carried;
  const takeBack = () => undo(action.id).then((undone) => reloadAfter(undone, from === location.href ? null : from), showError);
  if (action.undoes) toast(undoneMessage(action));
  else toast(action.summary, { sticky: true, buttons: { Undo: takeBack, Close() {} } });
}
