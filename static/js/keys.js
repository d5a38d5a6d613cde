// Keys go by physical position, so they work on any layout, and are silent in a text field or a dialog.

import { targetOf } from "./dom.js";

const FIELDS = "input:not([type=checkbox], [type=radio]), textarea, select, [contenteditable], dialog";
const PRESSABLE = "a, button, summary, input";

/**
 * `bindKeys({ KeyU: undo, "Shift+Enter": acceptRest, Digit1: … })`, by `KeyboardEvent.code`.
 * @param {Record<string, (event: KeyboardEvent) => unknown>} handlers
 */
export function bindKeys(handlers) {
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.defaultPrevented) return;
    if (targetOf(event, FIELDS) || document.querySelector("dialog[open]")) return;
    const code = event.code.replace("NumpadEnter", "Enter").replace(/^Numpad(\d)$/, "Digit$1");
    if (["Enter", "Space"].includes(code) && targetOf(event, PRESSABLE)) return;
    const handler = handlers[event.shiftKey ? `Shift+${code}` : code];
    if (!handler) return;
    event.preventDefault();
    handler(event);
  });
}
