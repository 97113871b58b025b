// Small behaviours that any page can ask for with an attribute.

import { send, warnBeforeLeaving } from "./api.js";
import { changedEarly, isBeingTypedIn } from "./early-changes.js";
import "./fragments.js";
import { refresh } from "./live.js";

// --- Forms that ask first (data-confirm), and forms that go to the API (data-send) ---

/** A name such as "a.b" nests. */
function readForm(form, submitter) {
  const body = {};
  for (const [name, value] of new FormData(form, submitter)) {
    const [outer, inner] = name.split(".");
    body[outer] = inner ? { ...body[outer], [inner]: value } : value;
  }
  return body;
}

function setRescuable(fields, isRescuable) {
  for (const field of fields) {
    field.toggleAttribute("data-rescue", isRescuable);
  }
}

async function sendForm(form, submitter) {
  const body = readForm(form, submitter);
  const ownProblemLine = form.querySelector(".problem");
  // Text that is on its way needs no rescue if the form leaves the page.
  const textFields = [...form.querySelectorAll("[data-rescue]")];
  setRescuable(textFields, false);

  if (submitter) submitter.disabled = true;
  const { ok, message } = await send(form.dataset.method ?? "POST", form.dataset.send, body);
  if (submitter) submitter.disabled = false;

  const isReusable = "reset" in form.dataset;
  if (ok && isReusable) form.reset();
  if (!ok || isReusable) setRescuable(textFields, true);

  const problemLine = ownProblemLine?.isConnected ? ownProblemLine : document.getElementById("problem");
  problemLine.textContent = message;

  if (ok && form.dataset.then) {
    location.assign(form.dataset.then);
  } else {
    refresh({ whole: true });
  }
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  const question = submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
  } else if (form.dataset.send) {
    event.preventDefault();
    sendForm(form, submitter);
  }
});

// The second half of a double click would land on the same button of the next item.
document.addEventListener("click", (event) => {
  const isSendButton = event.target.matches("button") && event.target.form?.dataset.send;
  if (isSendButton && event.detail > 1) event.preventDefault();
});

warnBeforeLeaving(() => {
  const textFields = [...document.querySelectorAll("[data-rescue]")];
  return textFields.some((field) => field.value.trim());
});

// --- Fields that act as soon as they change ---

function tickAll(masterBox) {
  for (const box of masterBox.form.querySelectorAll(`[name="${masterBox.dataset.tickAll}"]`)) {
    box.checked = masterBox.checked;
  }
}

/** Empty filters stay out of the address. */
function dropEmptyFilters({ target: form, formData }) {
  if (!form.hasAttribute("data-auto-submit") || form.method !== "get") return;
  for (const [name, value] of [...formData]) {
    if (value === "") formData.delete(name);
  }
}

function actOnChange(target) {
  if (target.matches("[data-zone] select")) {
    target.parentElement.dataset.zone = target.value;
  }
  if (target.dataset.tickAll) {
    tickAll(target);
  }
  if (target.form?.matches("[data-auto-submit], .drop") && !target.closest("[data-no-auto-submit]")) {
    target.form.requestSubmit();
  }
}

document.addEventListener("change", ({ target }) => actOnChange(target));
document.addEventListener("formdata", dropEmptyFilters, { capture: true });

// --- Buttons that print (data-print) or copy (data-copy) ---

function copyField(button) {
  document.getElementById(button.dataset.copy).select();
  // navigator.clipboard does not exist over plain HTTP, which is what most plant networks use.
  if (document.execCommand("copy")) {
    button.textContent = button.dataset.copied;
  }
}

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) print();
  const copyButton = target.closest("[data-copy]");
  if (copyButton) copyField(copyButton);
});

// --- A form of sliders (data-follow): the page follows it without reloading, one request at a time ---

let followQueue = Promise.resolve();
let followedQuery = "";

async function follow(form) {
  const query = `?${new URLSearchParams(new FormData(form))}`;
  if (query === followedQuery) return;
  followedQuery = query;
  history.replaceState(null, "", query);
  await refresh({ whole: true });
}

function actOnInput(target) {
  const { form, nextElementSibling: output } = target;
  if (output?.tagName === "OUTPUT") {
    output.value = Number(target.value).toLocaleString(document.documentElement.lang);
  }
  if (form?.hasAttribute("data-follow")) {
    followQueue = followQueue.then(() => follow(form));
  }
}

document.addEventListener("input", ({ target }) => actOnInput(target));

// --- Fields that were changed before this script arrived ---

for (const field of changedEarly()) {
  actOnInput(field);
  if (!isBeingTypedIn(field)) actOnChange(field);
}

// --- The keyboard ---

document.querySelector(".invalid :is(input, select, textarea)")?.focus();

/** A table that is wider than the screen must be reachable by keyboard to be scrolled with it. */
function offerScrolling() {
  for (const box of document.querySelectorAll(".scroll")) {
    if (box.scrollWidth > box.clientWidth) {
      box.tabIndex = 0;
    } else {
      box.removeAttribute("tabindex");
    }
  }
}

new ResizeObserver(offerScrolling).observe(document.body);
document.addEventListener("live:updated", offerScrolling);
