// Sends each ballot as it is filled in. Until the server has acknowledged a vote it is kept on the phone, and
// sent again, so it survives a lost connection, a sleeping phone and a reload. A vote names its own item and
// round, so one that is late is refused and cannot land on the next.

import { send } from "../api.js";
import { refresh, rescue } from "../live.js";

const RETRY = 2000;
const TYPING_PAUSE = 600;

const words = () => document.getElementById("own-votes").dataset;
const STORE = `fmeca-votes-${words().seat}`;

/** Round id → the vote that has not been acknowledged. */
const unsent = new Map();
try {
  for (const [round, vote] of JSON.parse(localStorage.getItem(STORE) ?? "[]")) unsent.set(round, vote);
} catch {
  // Storage is switched off. Votes are still retried while the page is open.
}

function remember() {
  try {
    if (unsent.size) localStorage.setItem(STORE, JSON.stringify([...unsent]));
    else localStorage.removeItem(STORE);
  } catch {
    // As above.
  }
}

const groups = (form) => [...form.querySelectorAll("fieldset")];
const chosen = (group) => group.querySelector("input:checked");

function showStatus(form, state) {
  const left = groups(form).filter((group) => !chosen(group)).length;
  const shown = state === "saved" && left ? "partial" : state;
  const status = form.querySelector(".ballot-status");
  status.dataset.state = shown;
  status.textContent = words()[shown];
  for (const group of groups(form)) group.querySelector(".wording").textContent = chosen(group)?.dataset.wording ?? "";
}

function fill(form) {
  const { round } = form.dataset;
  const saved = JSON.parse(document.getElementById("own-votes-data").textContent)[round];
  for (const vote of [saved, unsent.get(round)]) if (vote) show(form, vote);
  showStatus(form, unsent.has(round) ? "waiting" : saved ? "saved" : "empty");
}

function show(form, { values, comment }) {
  for (const input of form.querySelectorAll("input[type=radio]")) {
    if (input.name in values) input.checked = input.value === String(values[input.name] ?? "");
  }
  if (comment !== undefined && document.activeElement !== form.elements.comment) form.elements.comment.value = comment;
}

const filled = new WeakSet();
function fillNew() {
  for (const form of document.querySelectorAll(".ballot")) {
    if (filled.has(form)) continue;
    filled.add(form);
    fill(form);
    if ("state" in document.body.dataset) scrollTo(0, 0);
  }
}

let sending = false;
let timer;

async function flush() {
  if (sending) return;
  sending = true;
  let failed = false;
  for (const [round, vote] of [...unsent]) {
    const { failure_mode, number, values, comment, ref } = vote;
    const body = { failure_mode, round: number, other_ratings: values, comment };
    const { ok, status, message, data } = await send("PUT", words().address, body);
    const form = document.getElementById(`ballot-${round}`);
    if (status === 0 || status >= 500) {
      failed = true;
      if (form) showStatus(form, "waiting");
    } else if (unsent.get(round) === vote) {
      unsent.delete(round);
      if (form && ok) show(form, { values: data.answered, comment: data.comment });
      if (form) showStatus(form, ok ? "saved" : "refused");
      if (!ok) rescue(comment, `${ref}: ${vote.hadSaved ? words().lateChange : message}`);
      if (!ok && "state" in document.body.dataset) refresh();
    }
  }
  remember();
  sending = false;
  if (unsent.size) flushIn(failed ? RETRY : 0);
}

function flushIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(flush, delay);
}

document.addEventListener("input", ({ target }) => {
  const form = target.closest(".ballot");
  if (!form) return;
  const { round, mode, number, ref } = form.dataset;
  const { name, value } = target;
  const earlier = unsent.get(round);
  const state = form.querySelector(".ballot-status").dataset.state;
  if (state === "empty" && name === "comment" && !value.trim()) return;
  unsent.set(round, {
    ref,
    failure_mode: Number(mode),
    number: Number(number),
    // Only what was touched here is sent, so that it cannot undo what was saved from another device.
    values: { ...earlier?.values, ...(name !== "comment" && { [name]: value || null }) },
    comment: name === "comment" ? value : earlier?.comment,
    hadSaved: state === "saved" || state === "partial" || earlier?.hadSaved,
  });
  remember();
  showStatus(form, "sending");
  flushIn(target.name === "comment" ? TYPING_PAUSE : 0);
});
document.addEventListener("submit", (event) => event.target.matches(".ballot") && event.preventDefault());
document.addEventListener("live:updated", fillNew);
addEventListener("online", () => flushIn(0));

fillNew();
flush();
