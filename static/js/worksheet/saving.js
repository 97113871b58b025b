// Saves cell edits in order. An edit that is refused stays on the page until its author decides.
//
// An edit is what describe() in editor.js says of a cell, with the new `text`. Once saved it also has `savedAs`,
// the row's version that holds it.

import { send } from "../api.js";
import { refresh } from "../live.js";

const status = document.getElementById("save-status");
const refusalTray = document.getElementById("unsaved");

/** Edits that the table does not show yet: on their way, or saved and waiting for a poll. */
const pendingEdits = new Set();
/** "row:version" → the version that our own edit made of it. Quick edits of one row are no conflict. */
const ownVersions = new Map();
const undoStack = [];

let queue = Promise.resolve();

export function takeLastSaved() {
  return undoStack.pop();
}

export function cellAt({ id, col }) {
  return document.querySelector(`#row-${id} [data-col="${col}"]`);
}

export function hasUnsaved() {
  return refusalTray.children.length > 0 || [...pendingEdits].some((edit) => !edit.savedAs);
}

export function save(edit) {
  // A new value replaces one that was refused as wrong. Text that met a conflict stays until it is dealt with.
  refusalTray.querySelector(`[data-id="${edit.id}"][data-col="${edit.col}"][data-wrong]`)?.remove();
  pendingEdits.add(edit);
  showPendingEdits();
  status.textContent = status.dataset.saving;
  queue = queue.then(() => sendEdit(edit));
}

// --- Sending ---

function addressOfRow(id) {
  const addressOfRowZero = document.getElementById("sheet").dataset.api;
  return addressOfRowZero.replace(/0\/$/, `${id}/`);
}

function changedFields({ kind, col, text }) {
  if (kind === "rating") return { other_ratings: { [col]: text } };
  if (kind === "figure") return { [col]: text.replace(",", ".") || null };
  return { [col]: text };
}

/** The version that the edit began from, moved on past our own later edits of the row. */
function versionToSend(edit) {
  let { version } = edit;
  while (ownVersions.has(`${edit.id}:${version}`)) {
    version = ownVersions.get(`${edit.id}:${version}`);
  }
  return version;
}

async function sendEdit(edit) {
  const version = versionToSend(edit);
  const answer = await send("PATCH", addressOfRow(edit.id), { version, ...changedFields(edit) });
  const { version: newVersion, conflicts } = answer.data;
  if (answer.ok) {
    if (newVersion > version) ownVersions.set(`${edit.id}:${version}`, newVersion);
    if (!edit.isUndo) undoStack.push(edit);
  }

  // A conflict in which nothing differs means that the value is already there.
  const wasAlreadyThere = conflicts && !conflicts[edit.col];
  const isSaved = answer.ok || wasAlreadyThere;
  if (isSaved) {
    edit.savedAs = newVersion;
  } else {
    withdraw(edit);
    showRefusal(edit, answer);
  }
  status.textContent = isSaved && !hasUnsaved() ? `✓ ${status.dataset.saved}` : "";
  refresh({ whole: true });
}

// --- Edits that the table does not show yet ---

function isShownByTable(edit, cell) {
  if (!edit.savedAs) return false;
  return !cell || Number(cell.parentElement.dataset.version) >= edit.savedAs;
}

function showPendingEdits() {
  for (const notice of refusalTray.children) {
    cellAt(notice.dataset)?.classList.add("refused");
  }
  for (const edit of pendingEdits) {
    const cell = cellAt(edit);
    if (isShownByTable(edit, cell)) {
      pendingEdits.delete(edit);
    } else if (cell) {
      cell.querySelector(".value").textContent = edit.text;
      cell.classList.add("pending");
    }
  }
}

function withdraw(edit) {
  pendingEdits.delete(edit);
  const cell = cellAt(edit);
  if (cell) cell.querySelector(".value").textContent = edit.before;
}

document.addEventListener("live:updated", showPendingEdits);

// --- Edits that were refused ---

function showRefusal(edit, { message, data }) {
  const conflict = data.conflicts?.[edit.col];
  const isWrongValue = edit.col in data;

  const notice = document.getElementById("unsaved-edit").content.firstElementChild.cloneNode(true);
  notice.dataset.id = edit.id;
  notice.dataset.col = edit.col;
  notice.toggleAttribute("data-wrong", isWrongValue && edit.kind !== "text");

  const slot = (name) => notice.querySelector(`[data-slot="${name}"]`);
  slot("where").textContent = `${edit.ref}, ${edit.label}:`;
  slot("message").textContent = message;
  slot("mine").textContent = edit.text;
  slot("theirs").textContent = conflict?.saved ?? "";
  slot("theirs-line").hidden = !conflict;

  const retryButton = notice.querySelector('[data-do="retry"]');
  if (conflict) retryButton.textContent = retryButton.dataset.conflict;
  retryButton.hidden = isWrongValue;

  const nextAttempt = { ...edit, version: conflict ? data.version : edit.version };
  notice.addEventListener("click", ({ target }) => {
    if (target.dataset.do) settleRefusal(notice, nextAttempt, target.dataset.do);
  });
  refusalTray.append(notice);
}

/** `choice` is "retry" or "edit". Any other discards the edit. */
function settleRefusal(notice, edit, choice) {
  const cell = cellAt(edit);
  if (choice === "edit" && !cell) return;
  notice.remove();
  cell?.classList.remove("refused");
  if (choice === "edit") {
    document.dispatchEvent(new CustomEvent("worksheet:resume", { detail: edit }));
    return;
  }
  if (choice === "retry") save(edit);
  cell?.focus();
}
