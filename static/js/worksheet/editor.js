// The one text box that floats over the cell being edited. It lies outside the region that polls refresh.

import { createElement } from "../elements.js";
import { cellAt, save } from "./saving.js";

const MIN_TEXT_WIDTH = 240;
const MIN_RATING_WIDTH = 48;
const MAX_HEIGHT = 320;

const sheet = document.getElementById("sheet");
const box = document.getElementById("editor");
const levels = box.querySelector(".levels");
export const input = box.querySelector("textarea");

/** What describe() said of the cell being edited, or null. */
let currentEdit = null;

export function isEditing() {
  return currentEdit !== null;
}

export function isRating() {
  return isEditing() && !levels.hidden;
}

export function isChanged() {
  return isEditing() && input.value.trim() !== currentEdit.before;
}

function kindOf(cell) {
  if (cell.matches("[data-rating]")) return "rating";
  if (cell.matches("[data-figure-cell]")) return "figure";
  return "text";
}

/** The cell as it is now: an edit made from this is refused if the row changes meanwhile. */
export function describe(cell) {
  const { id, ref, version } = cell.parentElement.dataset;
  const heading = cell.closest("table").tHead.rows[0].cells[cell.cellIndex];
  return {
    id,
    ref,
    version: Number(version),
    col: cell.dataset.col,
    kind: kindOf(cell),
    label: heading.querySelector("abbr")?.title ?? heading.textContent,
    followedExperts: cell.classList.contains("aggregated"),
    before: cell.querySelector(".value").textContent,
  };
}

// --- The scale beside a rating ---

function listLevels(column) {
  const scale = JSON.parse(document.getElementById("levels").textContent)[column];
  const title = createElement("h3", { textContent: scale.name });
  const lines = scale.levels.reverse().map(([, level, wording]) => {
    const line = createElement("p");
    line.dataset.level = level;
    line.append(createElement("b", { textContent: level }), wording);
    return line;
  });
  levels.replaceChildren(title, ...lines);
}

function markTypedLevel() {
  const number = Math.round(Number(input.value.replace(",", ".")));
  const typedLevel = Number.isNaN(number) ? input.value.trim().toUpperCase() : String(number);
  for (const line of levels.children) {
    line.classList.toggle("current", line.dataset.level === typedLevel);
  }
}

// --- Size and place ---

function growToFitText(minHeight) {
  // Shrunk first, so that scrollHeight is the height of the text.
  input.style.height = `${minHeight}px`;
  const height = Math.max(minHeight, input.scrollHeight + 4);
  input.style.height = `${Math.min(height, MAX_HEIGHT)}px`;
}

function opensLeftwards(cellBounds, sheetBounds, width) {
  // The scale opens over the texts on the left, which leaves the scores in view.
  if (isRating()) return cellBounds.left - sheetBounds.left > levels.offsetWidth;
  return cellBounds.left + width > sheetBounds.right;
}

function placeOver(cell) {
  const cellBounds = cell.getBoundingClientRect();
  const sheetBounds = sheet.getBoundingClientRect();
  const width = Math.max(cellBounds.width, isRating() ? MIN_RATING_WIDTH : MIN_TEXT_WIDTH);
  input.style.width = `${width}px`;
  growToFitText(cellBounds.height);

  const isFlipped = opensLeftwards(cellBounds, sheetBounds, width);
  const edge = isFlipped ? cellBounds.right : cellBounds.left;
  box.classList.toggle("flipped", isFlipped);
  box.style.left = `${edge - sheetBounds.left - sheet.clientLeft + sheet.scrollLeft}px`;
  box.style.top = `${cellBounds.top - sheetBounds.top - sheet.clientTop + sheet.scrollTop}px`;

  // A scale that would run off the bottom of the sheet is pulled up.
  const roomBelowScale = sheetBounds.bottom - cellBounds.top - levels.offsetHeight - 20;
  levels.style.marginTop = `${Math.min(0, roomBelowScale)}px`;
}

function redraw() {
  if (!isEditing()) return;
  const cell = cellAt(currentEdit);
  if (!cell) return;
  markTypedLevel();
  placeOver(cell);
}

// --- Opening and closing ---

/** `text` is what the box starts with. With `selected`, typing replaces it. */
export function open(edit, text, { selected = false } = {}) {
  const cell = cellAt(edit);
  currentEdit = edit;
  levels.hidden = !cell.hasAttribute("data-rating");
  if (isRating()) listLevels(edit.col);
  input.dataset.suggest = cell.matches("[data-text]:not([data-figure-cell])") ? edit.col : "";
  input.setAttribute("aria-label", `${edit.ref}, ${edit.label}`);
  input.value = text;
  box.hidden = false;
  redraw();
  input.focus({ preventScroll: true });
  input.setSelectionRange(selected ? 0 : text.length, text.length);
}

/** With `keep`, a change is saved. Returns the cell that was being edited, if it is still on the page. */
export function close({ keep }) {
  if (!isEditing()) return null;
  const shouldSave = keep && isChanged();
  const edit = currentEdit;
  currentEdit = null;
  box.hidden = true;
  if (shouldSave) save({ ...edit, text: input.value.trim() });
  return cellAt(edit);
}

input.addEventListener("input", redraw);
document.addEventListener("live:updated", redraw);

input.addEventListener("blur", () => {
  // Switching to another window, to copy something from it, is not the end of the edit.
  if (document.hasFocus()) close({ keep: true });
});

levels.addEventListener("mousedown", (event) => {
  event.preventDefault();
  const level = event.target.closest("[data-level]")?.dataset.level;
  if (!level) return;
  input.value = level;
  const cell = close({ keep: true });
  cell?.focus();
});
