// Small behaviours that any page can ask for with an attribute.

import { send, warnBeforeLeaving } from "./api.js";
import "./fragments.js";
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
  if (ok && "reset" in form.dataset) form.reset();
  if (!ok || "reset" in form.dataset) for (const field of typed) field.setAttribute("data-rescue", "");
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
  if (target.matches("[data-zone] select")) target.parentElement.dataset.zone = target.value;
  if (target.dataset.tickAll) {
    for (const box of target.form.querySelectorAll(`[name="${target.dataset.tickAll}"]`)) box.checked = target.checked;
  }
  if (target.form?.matches("[data-auto-submit], .drop")) target.form.requestSubmit();
});

// Empty filters stay out of the address.
document.addEventListener("formdata", ({ target, formData }) => {
  if (!target.hasAttribute("data-auto-submit") || target.method !== "get") return;
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
}, true);

warnBeforeLeaving(() => [...document.querySelectorAll("[data-rescue]")].some((field) => field.value.trim()));

document.addEventListener("click", (event) => {
  const { target } = event;
  // The second half of a double click would land on the same button of the next item.
  if (event.detail > 1 && target.form?.dataset.send && target.matches("button")) event.preventDefault();
  if (target.closest("[data-print]")) print();
  const button = target.closest("[data-copy]");
  if (!button) return;
  document.getElementById(button.dataset.copy).select();
  // navigator.clipboard does not exist over plain HTTP, which is what most plant networks use.
  if (document.execCommand("copy")) button.textContent = button.dataset.copied;
});

// A form of sliders: the page follows it without reloading, one request at a time.
let following = Promise.resolve();
let followed = "";
document.addEventListener("input", ({ target }) => {
  const { form } = target;
  if (target.nextElementSibling?.tagName === "OUTPUT") {
    target.nextElementSibling.value = Number(target.value).toLocaleString(document.documentElement.lang);
  }
  if (!form?.hasAttribute("data-follow")) return;
  following = following.then(() => {
    const query = `?${new URLSearchParams(new FormData(form))}`;
    if (query === followed) return;
    history.replaceState(null, "", (followed = query));
    return refresh({ whole: true });
  });
});

document.querySelector(".invalid :is(input, select, textarea)")?.focus();

// A table that is wider than the screen must be reachable by keyboard to be scrolled with it.
function offerScrolling() {
  for (const box of document.querySelectorAll(".scroll")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}
new ResizeObserver(offerScrolling).observe(document.body);
document.addEventListener("live:updated", offerScrolling);
