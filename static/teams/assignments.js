import { newKey, project, request } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { all, counted, el, pageData } from "../js/dom.js";
import { outboxOf } from "../js/outbox.js";
import { reloadAfter } from "../js/toast.js";
import { previewedDialog, select, tick } from "./controls.js";

document.getElementById("assign")?.addEventListener("click", async () => {
  const { documents, people } = pageData("choices");
  const content = [
    select("Text", "document", documents.map(({ id, title }) => [id, title])),
    el(".pair", field("From", "first", "", { placeholder: "its start" }), field("To", "last", "", { placeholder: "its end" })),
    el("p.hint", "A reference such as 2:1, a chapter such as 2, or in a text without them the number of a sentence."),
    el("fieldset.field.choices.inline", el("legend", "People"), people.map((name) => tick("checkbox", "people", name, false, el("bdi", name)))),
    el(".choices", tick("checkbox", "blind", "yes", false, "Double annotation: each links it alone, blind to the others")),
    el(".pair", field("Due (optional)", "due", "", { type: "date" }), field("Note (optional)", "note")),
  ];
  function actionOf(data) {
    if (!data.has("people")) throw new Error("Choose at least one person.");
    const choices = { people: data.getAll("people"), blind: data.has("blind"), due: data.get("due") || null };
    return { kind: "assign", ...Object.fromEntries(data), ...choices };
  }
  const describe = ({ summary }) => `${summary.replace(/^Assigned/, "This assigns")}.`;
  const action = await previewedDialog("Assign a text", content, { submitLabel: "Assign", actionOf, describe });
  if (action) reloadAfter(action, location.pathname);
});

const COMPARED = "the decisions are compared and the agreed words are linked. That cannot be undone.";

/** By kind of action: the question, the answer that does it, and what follows from it. */
const QUESTIONS = {
  hand_in({ words, decided, blind }) {
    const open = words > +decided ? `${counted(words - decided, "word is", "words are")} still undecided.` : "Every word is decided.";
    return ["Hand this in?", "Hand in", open, blind !== undefined && `Once everyone has handed in, ${COMPARED}`];
  },
  resume_assignment: () => ["Take this up again?", "Take it up", "It will be among your open work until you hand it in anew."],
  withdraw_assignment: () => ["Withdraw this assignment?", "Withdraw", "It is taken off everyone’s list. No link changes."],
  end_assignment({ stage }) {
    if (stage === "settling") return ["Leave the rest unsettled?", "Leave them", "Those words become open for anyone to link."];
    return ["End the work now?", "End the work", stage ? `Without waiting for everyone, ${COMPARED}` : "It is marked as done, as it stands."];
  },
};

/** @param {Record<string, any>} data of the button */
async function confirmAndAct({ confirm: kind, assignment, next, project: slug = project, ...facts }) {
  const [title, submitLabel, ...consequences] = QUESTIONS[kind](facts);
  async function submit() {
    // Decisions that this browser still holds would be refused once the passage is handed in.
    await outboxOf(slug).settled();
    return request("POST", `projects/${slug}/actions/`, { kind, assignment, key: newKey() });
  }
  const action = await openDialog(title, consequences.filter(Boolean).map((text) => el("p", text)), { submitLabel, submit });
  if (action?.result.final) location.reload();
  else if (action) reloadAfter(action, next);
}

for (const button of all("[data-confirm]")) {
  button.addEventListener("click", () => confirmAndAct({ ...button.dataset }));
}
