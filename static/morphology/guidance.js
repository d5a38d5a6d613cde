import { act, project } from "../js/api.js";
import { openDialog } from "../js/dialog.js";
import { counted, el, fieldsOf, fill, one, targetOf } from "../js/dom.js";
import { reloadAfter } from "../js/toast.js";
import { Bar, follow, sendFiles } from "../transfer/progress.js";

const guidance = one("#guidance", HTMLFormElement);

document.getElementById("tables")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const [bar, path] = [new Bar(one("#tables-progress")), `projects/${project}/tables/`];
  fill(one("#tables-outcome"));
  try {
    const sent = await sendFiles(path, "file", [...(one("#tables [name=file]", HTMLInputElement).files ?? [])], (share) => bar.show(share, "Sending"));
    const { outcome, error } = await follow(`${path}${sent.id}/`, bar, (state) => state.outcome || state.error, "Importing");
    if (error) throw new Error(`${error} Nothing was imported.`);
    const drafts = outcome.drafts ? ` ${counted(outcome.drafts, "draft was", "drafts were")} made.` : "";
    const summary = `${counted(outcome.forms, "new form")} attached to ${counted(outcome.entries, "entry", "entries")}.${drafts}`;
    fill(one("#tables-outcome"), el("p.notice.success", summary), outcome.messages.map((message) => el("p.notice.warning", message)));
  } catch (error) {
    fill(one("#tables-outcome"), el("p.notice.error", error.message));
  } finally {
    bar.hide();
  }
});

document.getElementById("remove-tables")?.addEventListener("click", async () => {
  const warning = el("p", "The entries and links stay. To get the tables back, you will have to upload them again.");
  if (await openDialog("Remove all tables", warning, { submitLabel: "Remove them", submit: () => act({ kind: "remove_tables" }) })) location.reload();
});

guidance.addEventListener("change", async (event) => {
  const input = targetOf(event, "input", HTMLInputElement);
  if (input?.dataset.fills && input.files?.length) one(`#${input.dataset.fills}`, HTMLTextAreaElement).value = await input.files[0].text();
  if (input?.name === "pattern_letters") one("[name=letters][value=own]", HTMLInputElement).checked = true;
});

guidance.addEventListener("submit", (event) => {
  event.preventDefault();
  const { letters, pattern_letters: own, ...fields } = fieldsOf(guidance);
  act({ kind: "guide_morphology", ...fields, pattern_letters: letters === "own" ? own.replace(/[\s,]/g, "") : null }).then(
    reloadAfter,
    (error) => (fill(one("#guidance-problem"), error.message).hidden = false),
  );
});
