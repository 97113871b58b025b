// Small behaviours that any page can ask for with an attribute.

import { send } from "./api.js";
import { refresh } from "./live.js";

/** A form with data-send goes to that API address as JSON. A name such as "a.b" nests. */
async function sendForm(form, submitter) {
  const body = {};
  for (const [name, value] of new FormData(form, submitter)) {
    const [outer, inner] = name.split(".");
    body[outer] = inner ? { ...body[outer], [inner]: value } : value;
  }
  const problem = form.querySelector(".problem") ?? document.getElementById("problem");
  const typed = [...form.querySelectorAll("[data-rescue]")];
  for (const field of typed) field.removeAttribute("data-rescue");
  if (submitter) submitter.disabled = true;
  const { ok, message } = await send(form.dataset.method ?? "POST", form.dataset.send, body);
  if (submitter) submitter.disabled = false;
  if (!ok) for (const field of typed) field.setAttribute("data-rescue", "");
  (problem.isConnected ? problem : document.getElementById("problem")).textContent = message;
  if (ok && form.dataset.then) location.assign(form.dataset.then);
  else refresh({ whole: true });
}

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  else if (event.target.dataset.send) {
    event.preventDefault();
    sendForm(event.target, event.submitter);
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.dataset.tickAll) {
    for (const box of target.form.querySelectorAll(`[name="${target.dataset.tickAll}"]`)) box.checked = target.checked;
  }
  if (target.form?.hasAttribute("data-auto-submit")) target.form.requestSubmit();
});

// Empty filters stay out of the address.
document.addEventListener("formdata", ({ target, formData }) => {
  if (!target.hasAttribute("data-auto-submit")) return;
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
}, true);

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) print();
  const button = target.closest("[data-copy]");
  if (!button) return;
  document.getElementById(button.dataset.copy).select();
  // navigator.clipboard does not exist over plain HTTP, which is what most plant networks use.
  if (document.execCommand("copy")) button.textContent = button.dataset.copied;
});

document.querySelector(".invalid :is(input, select, textarea)")?.focus();
