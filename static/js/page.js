// Small behaviours that any page can ask for with an attribute.

import "./live.js";

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  if (target.form?.hasAttribute("data-auto-submit")) target.form.requestSubmit();
});

// Empty filters stay out of the address.
document.addEventListener("formdata", ({ target, formData }) => {
  if (!target.hasAttribute("data-auto-submit")) return;
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
}, true);

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-copy]");
  if (!button) return;
  document.getElementById(button.dataset.copy).select();
  // navigator.clipboard does not exist over plain HTTP, which is what most plant networks use.
  if (document.execCommand("copy")) button.textContent = button.dataset.copied;
});

document.querySelector(".invalid :is(input, select, textarea)")?.focus();
