// Moving about the worksheet as in a spreadsheet, and opening a row's panel.

import { warnBeforeLeaving } from "../api.js";
import { refresh } from "../live.js";
import * as editor from "./editor.js";
import { cellAt, hasUnsaved, save, takeLastSaved } from "./saving.js";

const ARROW_STEPS = {
  ArrowUp: { down: -1, right: 0 },
  ArrowDown: { down: 1, right: 0 },
  ArrowLeft: { down: 0, right: -1 },
  ArrowRight: { down: 0, right: 1 },
};

const grid = document.getElementById("rows");
const panel = document.getElementById("panel");

/** The one cell that Tab reaches from outside the table. */
let activeCell = null;
/** Whether the cell being clicked had the focus already. The first click selects a cell, and the second opens it. */
let isSecondClick = false;

// --- Finding cells ---

function visibleCells(within) {
  return [...within.querySelectorAll("td[data-col]")].filter((cell) => cell.offsetParent);
}

function isEditable(cell) {
  return cell.matches("[data-editable] > :is([data-text], [data-rating])");
}

function neighbour(cell, { down, right }) {
  const rows = [...grid.querySelectorAll("tr[data-id]")];
  const row = rows[rows.indexOf(cell.parentElement) + down];
  if (!row) return undefined;
  const column = visibleCells(cell.parentElement).indexOf(cell);
  return visibleCells(row)[column + right];
}

function nextInTabOrder(cell, backwards) {
  const cells = visibleCells(grid);
  const step = backwards ? -1 : 1;
  return cells[cells.indexOf(cell) + step];
}

// --- The active cell ---

/** Keeps one cell active, in the same row if it can, when a live update has changed the table. */
function restoreActiveCell() {
  const cells = visibleCells(grid);
  if (!cells.includes(activeCell)) {
    const row = activeCell?.parentElement;
    activeCell = cells.find((cell) => cell.parentElement === row) ?? cells[0];
  }
  for (const cell of cells) {
    cell.tabIndex = cell === activeCell ? 0 : -1;
  }
  pinActiveRow();
}

/** Marks the row that is being worked in, which live.js then keeps on the page. */
function pinActiveRow() {
  grid.querySelector("[data-pinned]")?.removeAttribute("data-pinned");
  if (document.activeElement === activeCell || editor.isEditing()) {
    activeCell?.parentElement.setAttribute("data-pinned", "");
  }
}

grid.addEventListener("focusin", ({ target }) => {
  if (!target.matches("td[data-col]")) return;
  if (activeCell) activeCell.tabIndex = -1;
  activeCell = target;
  activeCell.tabIndex = 0;
  pinActiveRow();
});

document.addEventListener("live:updated", restoreActiveCell);

// --- Editing ---

function editCell(cell) {
  const edit = editor.describe(cell);
  editor.open(edit, edit.before, { selected: cell.hasAttribute("data-rating") });
}

function typeOverCell(cell, text) {
  editor.open(editor.describe(cell), text);
}

function clearCell(cell) {
  const edit = editor.describe(cell);
  if (edit.before) save({ ...edit, text: "" });
}

function openCell(cell) {
  if (isEditable(cell)) {
    editCell(cell);
  } else {
    showPanel(cell.parentElement.dataset.id, cell.dataset.opens);
  }
}

function undo() {
  const lastEdit = takeLastSaved();
  if (!lastEdit) return;
  const cell = cellAt(lastEdit);
  if (!cell) return;
  cell.focus();
  save({
    ...lastEdit,
    // From the version that the edit made: if someone has changed the row since, this is a conflict.
    version: lastEdit.savedAs,
    savedAs: 0,
    text: lastEdit.followedExperts ? "" : lastEdit.before,
    isUndo: true,
  });
}

// The author of a refused edit has chosen to go on with it.
document.addEventListener("worksheet:resume", ({ detail: edit }) => {
  const cell = cellAt(edit);
  cell.focus();
  editor.open({ ...edit, before: editor.describe(cell).before }, edit.text);
});

warnBeforeLeaving(() => hasUnsaved() || editor.isChanged());

// --- The mouse ---

grid.addEventListener("mousedown", ({ target }) => {
  isSecondClick = target.closest("td") === document.activeElement;
});

grid.addEventListener("click", (event) => {
  const cell = event.target.closest("td[data-col]");
  if (!cell || event.target.matches("input")) return;
  if (event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (editor.isEditing()) editor.close({ keep: true });
  cell.focus();
  if (isSecondClick || cell.hasAttribute("data-opens")) openCell(cell);
});

// --- Keys on a cell ---

function isShortcut(event) {
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  return hasModifier && !event.getModifierState("AltGraph");
}

/** The way out of the table for someone without a mouse. */
function leaveGrid() {
  const exit = panel.hidden ? document.querySelector("[type=search]") : panel.querySelector("a");
  exit.focus();
}

/** The keys that work on any cell. Returns whether the key was used. */
function handleNavigationKey(cell, { key, shiftKey }) {
  if (key in ARROW_STEPS) {
    neighbour(cell, ARROW_STEPS[key])?.focus();
  } else if (key === "Tab") {
    const next = nextInTabOrder(cell, shiftKey);
    if (!next) return false;
    next.focus();
  } else if (key === "Home") {
    cell.parentElement.firstElementChild.focus();
  } else if (key === "End") {
    visibleCells(cell.parentElement).at(-1).focus();
  } else if (key === "Enter" || key === "F2") {
    openCell(cell);
  } else if (key === " ") {
    cell.querySelector("input")?.click();
  } else if (key === "Escape") {
    leaveGrid();
  } else {
    return false;
  }
  return true;
}

/** The keys that change a cell. Returns whether the key was used. */
function handleEditingKey(cell, { key }) {
  if (!isEditable(cell)) return false;
  if (key === "Delete" || key === "Backspace") {
    clearCell(cell);
    return true;
  }
  if (key === "Dead" || key === "Process") {
    // An accent or an input method: the browser goes on to compose the character in the editor.
    typeOverCell(cell, "");
    return false;
  }
  if (key.length === 1) {
    typeOverCell(cell, key);
    return true;
  }
  return false;
}

grid.addEventListener("keydown", (event) => {
  if (isShortcut(event)) {
    if (event.key === "z") undo();
    return;
  }
  const cell = event.target;
  if (!cell.matches("td[data-col]")) return;
  const wasUsed = handleNavigationKey(cell, event) || handleEditingKey(cell, event);
  if (wasUsed) event.preventDefault();
});

// --- Keys in the editor ---

/** In a text, the arrows move the caret, and Enter with Shift or Alt is left to the text box. */
function endsEdit({ key, shiftKey, altKey }) {
  if (key === "Tab" || key === "Escape") return true;
  if (editor.isRating()) return key === "Enter" || key in ARROW_STEPS;
  return key === "Enter" && !shiftKey && !altKey;
}

function cellAfterEdit(cell, { key, shiftKey }) {
  if (key === "Escape") return cell;
  if (key === "Tab") return nextInTabOrder(cell, shiftKey) ?? cell;
  const step = key === "Enter" ? ARROW_STEPS.ArrowDown : ARROW_STEPS[key];
  return neighbour(cell, step) ?? cell;
}

editor.input.addEventListener("keydown", (event) => {
  if (event.isComposing || event.defaultPrevented || !endsEdit(event)) return;
  event.preventDefault();
  const cell = editor.close({ keep: event.key !== "Escape" });
  const next = cell ? cellAfterEdit(cell, event) : activeCell;
  next?.focus();
});

// --- The clipboard ---

grid.addEventListener("copy", (event) => {
  if (!getSelection().isCollapsed || document.activeElement !== activeCell) return;
  const value = activeCell.querySelector(".value") ?? activeCell;
  event.clipboardData.setData("text/plain", value.textContent.trim());
  event.preventDefault();
});

document.addEventListener("paste", (event) => {
  if (document.activeElement !== activeCell || !isEditable(activeCell)) return;
  typeOverCell(activeCell, event.clipboardData.getData("text/plain").trim());
  event.preventDefault();
});

// --- The panel ---

/** Shows a row's panel, scrolled to a section if one is named. With no row, closes it. */
async function showPanel(rowId, sectionId) {
  const address = new URL(location);
  if (rowId) {
    address.searchParams.set("row", rowId);
  } else {
    address.searchParams.delete("row");
  }
  history.replaceState(null, "", address);
  await refresh({ whole: true });
  const section = sectionId ? document.getElementById(sectionId) : null;
  panel.scrollTop = section?.offsetTop ?? 0;
}

async function closePanel(event) {
  event.preventDefault();
  await showPanel(null);
  activeCell?.focus();
}

panel.addEventListener("click", (event) => {
  if (event.target.closest("[data-close]")) closePanel(event);
});

panel.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closePanel(event);
});

// --- On loading, the row whose panel is open comes into view ---

activeCell = grid.querySelector("tr.open td");
restoreActiveCell();
activeCell?.scrollIntoView({ block: "nearest" });
