import { act, project, request } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { all, el, one, pageData } from "../js/dom.js";
import { showError } from "../js/toast.js";
import { tick } from "./controls.js";
import { showSecret } from "./secret.js";

function roleChoice(chosen) {
  const choices = Object.entries(pageData("roles")).map(([role, meaning]) =>
    tick("radio", "role", role, role === chosen, role, " ", el("span.hint", meaning)),
  );
  return el("fieldset.field.choices", el("legend", "Role"), choices);
}

async function confirmThenReload(title, content, submitLabel, submit) {
  if (await openDialog(title, content, { submitLabel, submit })) location.reload();
}

const commands = {
  changeRole({ user, role }) {
    const submit = (form) => act({ kind: "set_role", user, role: form.elements.role.value });
    return confirmThenReload(`The role of ${user}`, roleChoice(role), "Save", submit);
  },

  remove({ user }) {
    const text = el("p", "Their decisions stay, under their name. To come back they need a new invitation.");
    return confirmThenReload(`Remove ${user}?`, text, "Remove", () => act({ kind: "remove_member", user }));
  },

  async resetPassword({ user }) {
    const text = el("p", "Whoever opens the link chooses the account’s new password. The history will show that you made it.");
    const submit = () => request("POST", `projects/${project}/password-resets/`, { user });
    const link = await openDialog(`Reset the password of ${user}?`, text, { submitLabel: "Make the link", submit });
    if (!link) return;
    const note = `${link.mailed ? "It has been sent to them by e-mail." : "Pass it on to them."} It works once, for three days.`;
    await showSecret(`A link for ${user}`, "Link", link.url, note);
  },

  revoke: ({ invitation }) => request("DELETE", `projects/${project}/invitations/${invitation}/`).then(() => location.reload()),
};

for (const button of all("[data-do]")) {
  button.addEventListener("click", () => commands[button.dataset.do ?? ""](button.closest("tr")?.dataset).catch(showError));
}

one("#invite").addEventListener("click", async () => {
  const sendsMail = "sendsMail" in one("#invite").dataset;
  const email = sendsMail && field("Send it to this e-mail address (optional)", "email", "", { type: "email" });
  const submit = (form) => request("POST", `projects/${project}/invitations/`, Object.fromEntries(new FormData(form)));
  const made = await openDialog("Invite someone", [roleChoice("annotator"), email], { submitLabel: "Make the link", submit });
  if (!made) return;
  const fate = made.mailed ? `It has been sent to ${made.email}.` : made.email ? "The e-mail could not be sent, so pass it on yourself." : "Pass it on yourself.";
  await showSecret("The invitation", "Link", made.url, `It lets one person join as ${made.role}, within two weeks. ${fate}`);
  location.reload();
});
