// Send files and follow background work, with a bar for both.

import { ApiError, get, senderHeaders } from "../js/api.js";
import { el, fill } from "../js/dom.js";

const SHORTEST_PAUSE_MS = 150;
const LONGEST_PAUSE_MS = 1500;

export class Bar {
  /** @param {HTMLElement} box */
  constructor(box) {
    this.box = box;
    this.meter = el("progress", { max: 1, value: 0, "aria-label": "Progress" });
    this.words = el("span.grow", { role: "status" });
    this.figure = el("span");
    this.warning = el("p.notice.warning", { role: "alert", hidden: true },
      el("strong", "No worker is running."), " This waits until one is. Start Headword with ",
      el("code", "headword serve"), ", or ask whoever runs this server.");
    fill(box, this.meter, el(".row", this.words, this.figure), this.warning);
  }

  /**
   * @param {number} share
   * @param {string} message
   */
  show(share, message, { worker = true } = {}) {
    this.box.hidden = false;
    this.meter.value = share;
    if (this.words.textContent !== message) this.words.textContent = message;
    this.figure.textContent = `${Math.floor(share * 100)}%`;
    this.warning.hidden = worker;
  }

  hide() {
    this.box.hidden = true;
  }
}

/**
 * Ask for `path` until `isOver` holds for its answer, and resolve with that. A restart of the server is waited out.
 * @param {string} path
 * @param {Bar} bar
 * @param {(state: any) => unknown} isOver
 * @param {string} doing
 */
export async function follow(path, bar, isOver, doing) {
  for (let pause = SHORTEST_PAUSE_MS; ; pause = Math.min(pause * 1.3, LONGEST_PAUSE_MS)) {
    try {
      const state = await get(path);
      if (isOver(state)) return state;
      bar.show(state.progress, state.message || (state.waiting ? "Waiting for its turn" : doing), state);
    } catch (error) {
      if (error.status >= 400 && error.status < 500) throw error;
      bar.show(bar.meter.value, `${error.message} Trying again.`);
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/**
 * Upload files. `fetch` cannot tell how much it has sent.
 * @param {string} path
 * @param {string} field
 * @param {Iterable<File>} files
 * @param {(share: number) => void} [onProgress]
 * @returns {Promise<any>}
 */
export function sendFiles(path, field, files, onProgress = () => {}) {
  return new Promise((resolve, reject) => {
    const body = new FormData();
    for (const file of files) body.append(field, file);
    const request = new XMLHttpRequest();
    request.open("POST", `/api/v1/${path}`);
    request.responseType = "json";
    for (const [name, value] of Object.entries(senderHeaders())) request.setRequestHeader(name, value);
    request.upload.onprogress = (event) => onProgress(event.total ? event.loaded / event.total : 0);
    request.onerror = () => reject(new Error("The files could not be sent. Check the connection. To send a folder, zip it first."));
    request.onload = () => {
      if (request.status < 300) resolve(request.response);
      else if (request.status === 413) reject(new Error("This server takes no upload so large. Zip the files, or send fewer at a time."));
      else reject(new ApiError(request.status, request.response ?? {}));
    };
    request.send(body);
  });
}
