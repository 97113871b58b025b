// The one text box that floats over the cell being edited. It lies outside the region that polls refresh.

import { cellAt, save } from "./saving.js";

const sheet = document.getElementById("sheet");
const box = document.getElementById("editor");
const levels = box.querySelector(".levels");
export const input = box.querySelector("textarea");

let edit = null;

export const isEditing = () => edit !== null;
export const isRating = () => edit !== null && !levels.hidden;
export const isChanged = () => edit !== null && input.value.trim() !== edit.before;

/** The cell as it is now: an edit made from this is refused if the row changes meanwhile. */
export function describe(cell) {
  const { id, ref, version } = cell.parentElement.dataset;
  const heading = cell.closest("table").tHead.rows[0].cells[cell.cellIndex];
  return {
    id,
    ref,
    version: Number(version),
    col: cell.dataset.col,
    kind: cell.matches("[data-rating]") ? "rating" : cell.matches("[data-figure-cell]") ? "figure" : "text",
    label: heading.querySelector("abbr")?.title ?? heading.textContent,
    followedExperts: cell.classList.contains("aggregated"),
    before: cell.querySelector(".value").textContent,
  };
}

function listLevels(scale) {
  const title = document.createElement("h3");
  title.textContent = scale.name;
  const lines = scale.levels.reverse().map(([, level, wording]) => {
    const line = document.createElement("p");
    line.dataset.level = level;
    line.append(Object.assign(document.createElement("b"), { textContent: level }), wording);
    return line;
  });
  levels.replaceChildren(title, ...lines);
}

function fit() {
  const cell = edit && cellAt(edit);
  if (!cell) return;
  const number = Math.round(Number(input.value.replace(",", ".")));
  const level = Number.isNaN(number) ? input.value.trim().toUpperCase() : String(number);
  for (const line of levels.children) line.classList.toggle("current", line.dataset.level === level);
  const at = cell.getBoundingClientRect();
  const frame = sheet.getBoundingClientRect();
  const width = levels.hidden ? Math.max(at.width, 240) : Math.max(at.width, 48);
  input.style.width = `${width}px`;
  input.style.height = `${at.height}px`;
  input.style.height = `${Math.min(Math.max(at.height, input.scrollHeight + 4), 320)}px`;
  // The scale opens over the texts on the left, which leaves the scores in view.
  const flipped = levels.hidden ? at.left + width > frame.right : at.left - frame.left > levels.offsetWidth;
  box.classList.toggle("flipped", flipped);
  box.style.left = `${(flipped ? at.right : at.left) - frame.left - sheet.clientLeft + sheet.scrollLeft}px`;
  box.style.top = `${at.top - frame.top - sheet.clientTop + sheet.scrollTop}px`;
  levels.style.marginTop = `${Math.min(0, frame.bottom - at.top - levels.offsetHeight - 20)}px`;
}

/** `text` is what the box starts with. With `selected`, typing replaces it. */
export function open(what, text, selected = false) {
  const cell = cellAt(what);
  edit = what;
  levels.hidden = !cell.hasAttribute("data-rating");
  if (!levels.hidden) listLevels(JSON.parse(document.getElementById("levels").textContent)[what.col]);
  input.dataset.suggest = cell.matches("[data-text]:not([data-figure-cell])") ? what.col : "";
  input.setAttribute("aria-label", `${what.ref}, ${what.label}`);
  input.value = text;
  box.hidden = false;
  fit();
  input.focus({ preventScroll: true });
  input.setSelectionRange(selected ? 0 : text.length, text.length);
}

/** Returns the cell that was being edited, if it is still on the page. */
export function close({ keep }) {
  if (!edit) return null;
  const changed = isChanged();
  const closed = edit;
  edit = null;
  box.hidden = true;
  if (keep && changed) save({ ...closed, text: input.value.trim() });
  return cellAt(closed);
}

input.addEventListener("input", fit);
// Switching to another window, to copy something from it, is not the end of the edit.
input.addEventListener("blur", () => document.hasFocus() && close({ keep: true }));
document.addEventListener("live:updated", fit);
levels.addEventListener("mousedown", (event) => {
  event.preventDefault();
  const level = event.target.closest("[data-level]")?.dataset.level;
  if (!level) return;
  input.value = level;
  close({ keep: true })?.focus();
});
