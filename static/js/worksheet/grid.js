// Moving about the worksheet as in a spreadsheet, and opening a row's panel.

import { warnBeforeLeaving } from "../api.js";
import { refresh } from "../live.js";
import * as editor from "./editor.js";
import { cellAt, hasUnsaved, save, takeLastSaved } from "./saving.js";

const region = document.getElementById("rows");
const panel = document.getElementById("panel");
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** The one cell that Tab reaches from outside the table. */
let active = null;

const allCells = (within = region) => [...within.querySelectorAll("td[data-col]")].filter((cell) => cell.offsetParent);
const isEditable = (cell) => cell.matches("[data-editable] > :is([data-text], [data-rating])");

function prepare() {
  const cells = allCells();
  if (!cells.includes(active)) active = cells.find((cell) => cell.parentElement === active?.parentElement) ?? cells[0];
  for (const cell of cells) cell.tabIndex = cell === active ? 0 : -1;
  pin();
}

function pin() {
  region.querySelector("[data-pinned]")?.removeAttribute("data-pinned");
  if (document.activeElement === active || editor.isEditing()) active?.parentElement.setAttribute("data-pinned", "");
}

function neighbour(cell, [down, right]) {
  const rows = [...region.querySelectorAll("tr[data-id]")];
  const row = rows[rows.indexOf(cell.parentElement) + down];
  return row && allCells(row)[allCells(cell.parentElement).indexOf(cell) + right];
}

function following(cell, backwards) {
  const cells = allCells();
  return cells[cells.indexOf(cell) + (backwards ? -1 : 1)];
}

function edit(cell, text) {
  const what = editor.describe(cell);
  editor.open(what, text ?? what.before, text === undefined && cell.hasAttribute("data-rating"));
}

async function showPanel(id, section) {
  const address = new URL(location);
  if (id) address.searchParams.set("row", id);
  else address.searchParams.delete("row");
  history.replaceState(null, "", address);
  await refresh({ whole: true });
  panel.scrollTop = section ? (document.getElementById(section)?.offsetTop ?? 0) : 0;
}

function undo() {
  const last = takeLastSaved();
  const cell = last && cellAt(last);
  if (!cell) return;
  cell.focus();
  // From the version that the edit made: if someone has changed the row since, this is a conflict.
  save({ ...last, version: last.savedAs, savedAs: 0, text: last.followedExperts ? "" : last.before, isUndo: true });
}

function activate(cell) {
  if (isEditable(cell)) edit(cell);
  else showPanel(cell.parentElement.dataset.id, cell.dataset.opens);
}

region.addEventListener("focusin", ({ target }) => {
  if (!target.matches("td[data-col]")) return;
  if (active) active.tabIndex = -1;
  active = target;
  active.tabIndex = 0;
  pin();
});

let wasActive = false;
region.addEventListener("mousedown", ({ target }) => {
  wasActive = target.closest("td") === document.activeElement;
});
region.addEventListener("click", (event) => {
  const cell = event.target.closest("td[data-col]");
  if (!cell || event.target.matches("input") || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (editor.isEditing()) editor.close({ keep: true });
  cell.focus();
  if (wasActive || cell.hasAttribute("data-opens")) activate(cell);
});

region.addEventListener("keydown", (event) => {
  const cell = event.target;
  const { key } = event;
  const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
  if (shortcut && key === "z") undo();
  if (!cell.matches("td[data-col]") || shortcut) return;
  const tick = cell.querySelector("input");
  if (key in ARROWS) neighbour(cell, ARROWS[key])?.focus();
  else if (key === "Tab") {
    const next = following(cell, event.shiftKey);
    if (!next) return;
    next.focus();
  } else if (key === "Home") cell.parentElement.firstElementChild.focus();
  else if (key === "End") allCells(cell.parentElement).at(-1).focus();
  else if (key === "Enter" || key === "F2") activate(cell);
  else if (key === " ") tick?.click();
  else if (key === "Escape") {
    // The way out of the table for someone without a mouse.
    (panel.hidden ? document.querySelector("[type=search]") : panel.querySelector("a")).focus();
  } else if (!isEditable(cell)) return;
  else if (key === "Delete" || key === "Backspace") {
    const what = editor.describe(cell);
    if (what.before) save({ ...what, text: "" });
  } else if (key === "Dead" || key === "Process") return edit(cell, "");
  else if (key.length === 1) edit(cell, key);
  else return;
  event.preventDefault();
});

region.addEventListener("copy", (event) => {
  if (!getSelection().isCollapsed || document.activeElement !== active) return;
  event.clipboardData.setData("text/plain", (active.querySelector(".value") ?? active).textContent.trim());
  event.preventDefault();
});
document.addEventListener("paste", (event) => {
  if (document.activeElement !== active || !isEditable(active)) return;
  edit(active, event.clipboardData.getData("text/plain").trim());
  event.preventDefault();
});

editor.input.addEventListener("keydown", (event) => {
  const { key, shiftKey } = event;
  if (event.isComposing || event.defaultPrevented) return;
  if (key === "Enter" && (shiftKey || event.altKey) && !editor.isRating()) return;
  const step = key === "Enter" ? ARROWS.ArrowDown : editor.isRating() && ARROWS[key];
  if (!step && key !== "Tab" && key !== "Escape") return;
  event.preventDefault();
  const cell = editor.close({ keep: key !== "Escape" });
  if (!cell) return active?.focus();
  const next = key === "Tab" ? following(cell, shiftKey) : step && neighbour(cell, step);
  (next || cell).focus();
});

async function closePanel(event) {
  event.preventDefault();
  await showPanel(null);
  active?.focus();
}
panel.addEventListener("click", (event) => event.target.closest("[data-close]") && closePanel(event));
panel.addEventListener("keydown", (event) => event.key === "Escape" && closePanel(event));

document.addEventListener("worksheet:resume", ({ detail }) => {
  const cell = cellAt(detail);
  cell.focus();
  editor.open({ ...detail, before: editor.describe(cell).before }, detail.text);
});
document.addEventListener("live:updated", prepare);
warnBeforeLeaving(() => hasUnsaved() || editor.isChanged());

active = region.querySelector("tr.open td");
prepare();
active?.scrollIntoView({ block: "nearest" });
