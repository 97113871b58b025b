// Saves cell edits in order. An edit that is refused stays on the page until its author decides.

import { send } from "../api.js";
import { refresh } from "../live.js";

const status = document.getElementById("save-status");
const tray = document.getElementById("unsaved");
const address = (id) => document.getElementById("sheet").dataset.api.replace(/0\/$/, `${id}/`);

let queue = Promise.resolve();
/** Edits that the table does not show yet: on their way, or saved as `savedAs` and waiting for a poll. */
const pending = new Set();
/** "row:version" → the version that our own edit made of it. Quick edits of one row are no conflict. */
const ours = new Map();

const saved = [];

export const takeLastSaved = () => saved.pop();
export const cellAt = ({ id, col }) => document.querySelector(`#row-${id} [data-col="${col}"]`);
export const hasUnsaved = () => tray.children.length > 0 || [...pending].some((edit) => !edit.savedAs);

function showPending() {
  for (const notice of tray.children) cellAt(notice.dataset)?.classList.add("refused");
  for (const edit of pending) {
    const cell = cellAt(edit);
    if (edit.savedAs && (!cell || Number(cell.parentElement.dataset.version) >= edit.savedAs)) pending.delete(edit);
    else if (cell) {
      cell.querySelector(".value").textContent = edit.text;
      cell.classList.add("pending");
    }
  }
}
document.addEventListener("live:updated", showPending);

function bodyOf({ kind, col, text }) {
  if (kind === "rating") return { other_ratings: { [col]: text } };
  return { [col]: kind === "figure" ? text.replace(",", ".") || null : text };
}

/** `edit` has the row's id, ref and version, the column's name and label, and the text. */
export function save(edit) {
  // A new value replaces one that was refused as wrong. Text that met a conflict stays until it is dealt with.
  tray.querySelector(`[data-id="${edit.id}"][data-col="${edit.col}"][data-wrong]`)?.remove();
  pending.add(edit);
  showPending();
  status.textContent = status.dataset.saving;
  queue = queue.then(async () => {
    let { version } = edit;
    while (ours.has(`${edit.id}:${version}`)) version = ours.get(`${edit.id}:${version}`);
    const answer = await send("PATCH", address(edit.id), { version, ...bodyOf(edit) });
    // A conflict in which nothing differs means that the value is already there.
    const done = answer.ok || (answer.data.conflicts && !answer.data.conflicts[edit.col]);
    if (answer.ok && answer.data.version > version) ours.set(`${edit.id}:${version}`, answer.data.version);
    if (answer.ok && !edit.isUndo) saved.push(edit);
    if (done) edit.savedAs = answer.data.version;
    else {
      pending.delete(edit);
      const cell = cellAt(edit);
      if (cell) cell.querySelector(".value").textContent = edit.before;
      keep(edit, answer);
    }
    status.textContent = done && !hasUnsaved() ? `✓ ${status.dataset.saved}` : "";
    refresh({ whole: true });
  });
}

function keep(edit, { message, data }) {
  const notice = document.getElementById("unsaved-edit").content.firstElementChild.cloneNode(true);
  const slot = (name) => notice.querySelector(`[data-slot="${name}"]`);
  const conflict = data.conflicts?.[edit.col];
  slot("where").textContent = `${edit.ref}, ${edit.label}:`;
  slot("message").textContent = message;
  slot("mine").textContent = edit.text;
  slot("theirs").textContent = conflict?.saved ?? "";
  slot("theirs-line").hidden = !conflict;
  const retry = notice.querySelector('[data-do="retry"]');
  if (conflict) retry.textContent = retry.dataset.conflict;
  retry.hidden = edit.col in data;
  Object.assign(notice.dataset, { id: edit.id, col: edit.col });
  notice.toggleAttribute("data-wrong", retry.hidden && edit.kind !== "text");

  const again = { ...edit, version: conflict ? data.version : edit.version };
  notice.addEventListener("click", ({ target }) => {
    const choice = target.dataset.do;
    if (!choice || (choice === "edit" && !cellAt(edit))) return;
    notice.remove();
    cellAt(edit)?.classList.remove("refused");
    if (choice === "retry") save(again);
    if (choice === "edit") document.dispatchEvent(new CustomEvent("worksheet:resume", { detail: again }));
    else cellAt(edit)?.focus();
  });
  tray.append(notice);
}
