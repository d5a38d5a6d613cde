import { request } from "../js/api.js";
import { field, openDialog } from "../js/dialog.js";
import { all, el, fieldsOf, one } from "../js/dom.js";
import { toast } from "../js/toast.js";
import { showSecret } from "../teams/secret.js";

const password = (label, name, autocomplete) => field(label, name, "", { type: "password", required: true, autocomplete });
const presentPassword = () => password("Present password", "password", "current-password");
/** @type {(path: string) => (form: HTMLFormElement) => Promise<any>} */
const send = (path) => (form) => request("POST", path, fieldsOf(form));

const changeEmail = one("#change-email");
changeEmail.addEventListener("click", async () => {
  const fields = [field("E-mail address", "email", changeEmail.dataset.email, { type: "email" }), presentPassword()];
  if (await openDialog("Change e-mail address", fields, { submit: send("account/") })) location.reload();
});

one("#change-password").addEventListener("click", async () => {
  const fields = [
    presentPassword(),
    password("New password", "new_password", "new-password"),
    password("New password again", "again", "new-password"),
  ];
  /** @param {HTMLFormElement} form */
  function submit(form) {
    const typed = fieldsOf(form);
    if (typed.again !== typed.new_password) throw new Error("The two new passwords differ.");
    return send("account/")(form);
  }
  if (await openDialog("Change password", fields, { submit })) toast("Your password is changed, and other browsers are signed out.");
});

one("#new-token").addEventListener("click", async () => {
  const name = field("What is it for?", "name", "", { required: true, maxlength: 100 });
  const made = await openDialog("New token", name, { submitLabel: "Make the token", submit: send("account/tokens/") });
  if (!made) return;
  await showSecret("Your new token", "Token", made.token, "Copy it now: it cannot be shown again. Keep it like a password.");
  location.reload();
});

for (const button of all("[data-revoke]")) {
  button.addEventListener("click", () => {
    const submit = () => request("DELETE", `account/tokens/${button.dataset.revoke}/`).then(() => location.reload());
    const warning = el("p", "Whatever uses “", el("bdi", button.dataset.name), "” stops working at once.");
    openDialog("Revoke this token?", warning, { submitLabel: "Revoke", submit });
  });
}
