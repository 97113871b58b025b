// Recolours a rule as it is changed, and plots terms as they are typed. The server does the mathematics.

import { warnBeforeLeaving } from "./api.js";
import { changedEarly } from "./early-changes.js";

const TYPING_PAUSE = 200;

const form = document.querySelector("form[data-draft]");

let hasUnsaved = false;
let plotTimer;
let latestRequest = 0;

async function fetchPreview() {
  try {
    const response = await fetch(form.dataset.preview, { method: "POST", body: new FormData(form) });
    return await response.json();
  } catch {
    return {};
  }
}

async function plot() {
  latestRequest += 1;
  const thisRequest = latestRequest;
  const preview = await fetchPreview();
  if (thisRequest !== latestRequest) return;

  document.getElementById("plot-problem").textContent = preview.problem ?? "";
  if (!preview.figure) return;
  document.getElementById("plot").dataset.figure = preview.figure;
  document.dispatchEvent(new CustomEvent("charts:changed"));
}

function noteChange(field) {
  hasUnsaved = true;
  const cell = field.closest("[data-shade]");
  if (cell) cell.dataset.shade = field.selectedOptions[0].dataset.level;
  clearTimeout(plotTimer);
  if (form.dataset.preview) plotTimer = setTimeout(plot, TYPING_PAUSE);
}

form.addEventListener("input", ({ target }) => noteChange(target));
changedEarly(form).forEach(noteChange);

form.addEventListener("submit", () => {
  hasUnsaved = false;
});

warnBeforeLeaving(() => hasUnsaved);
