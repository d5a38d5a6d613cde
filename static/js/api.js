// Calls to the REST API, with the page's session.

const PATIENCE_MS = 60_000;
const TAB = "headword:tab";

export const project = document.body.dataset.project ?? "";
/** For whom this page was made. */
export const user = document.body.dataset.user ?? "";

/** Names this tab, across reloads. It is stored only between pages, because a duplicated tab copies the storage. */
export const tab = sessionStorage.getItem(TAB) ?? newKey();
sessionStorage.removeItem(TAB);
addEventListener("pageshow", () => sessionStorage.removeItem(TAB));
addEventListener("pagehide", () => sessionStorage.setItem(TAB, tab));

export class ApiError extends Error {
  /**
   * @param {number} status 0 when no answer came
   * @param {any} body
   */
  constructor(status, body) {
    super(body.detail ?? (status ? `The server answered ${status}.` : "There is no connection to the server."));
    this.status = status;
    this.body = body;
  }
}

export function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
}

/** With these, the server refuses a request from this page once someone else has signed in. */
export function senderHeaders() {
  return { "X-CSRFToken": csrfToken(), "Headword-User": encodeURIComponent(user) };
}

/**
 * @param {string} method
 * @param {string} path relative to /api/v1/
 * @param {unknown} [body]
 * @param {{ keepalive?: boolean }} [options]
 * @returns {Promise<any>}
 */
export async function request(method, path, body, options) {
  let response, text;
  try {
    response = await fetch(`/api/v1/${path}`, {
      method,
      headers: { "Content-Type": "application/json", Accept: "application/json", ...senderHeaders() },
      body: body === undefined ? undefined : JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
      ...options,
    });
    text = await response.text();
  } catch {
    throw new ApiError(0, {});
  }
  const isJson = response.headers.get("Content-Type")?.includes("json");
  if (!response.ok) throw new ApiError(response.status, isJson && text ? JSON.parse(text) : {});
  // A network's sign-in page also answers 200, and must not pass for a save.
  if (text && !isJson) throw new ApiError(0, {});
  return text ? JSON.parse(text) : null;
}

/**
 * @param {string} path
 * @param {Record<string, any>} [query]
 */
export function get(path, query = {}) {
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null)).toString();
  return request("GET", search ? `${path}?${search}` : path);
}

/** `crypto.randomUUID` is missing on plain HTTP, which a department's network may well use. */
export function newKey() {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Do an action and wait for it. Quick decisions go through the outbox instead.
 * @param {object} action
 */
export function act(action) {
  return request("POST", `projects/${project}/actions/`, { key: newKey(), tab, ...action });
}

/** @param {number | string} actionId */
export function undo(actionId) {
  return request("POST", `actions/${actionId}/undo/`);
}
