// Ask for a retraining, and show the page afresh when it is done.

import { get, project, request } from "../js/api.js";
import { all, one } from "../js/dom.js";
import { showError } from "../js/toast.js";

const POLL_MS = 1000;
const buttons = all("[data-retrain]", HTMLButtonElement);

async function retrain(force) {
  const newest = async () => (await get(`projects/${project}/models/`, { limit: 1 })).results[0]?.number;
  const before = await newest();
  let learning = await request("POST", `projects/${project}/models/`, { force });
  for (const button of buttons) button.disabled = true;
  while (["waiting", "running"].includes(learning.training) && (await newest().catch(() => before)) === before) {
    const waiting = learning.worker ? "Waiting for the worker…" : "It will start as soon as a worker runs.";
    one("#retraining").textContent = learning.training === "running" ? "Training…" : waiting;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    learning = await get(`projects/${project}/`).catch(() => learning);
  }
  location.assign(location.pathname);
}

for (const button of buttons) button.addEventListener("click", () => retrain(button.dataset.retrain === "force").catch(showError));
