// Recolours a rule as it is changed, and plots terms as they are typed. The server does the mathematics.

import { warnBeforeLeaving } from "./api.js";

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

form.addEventListener("input", ({ target }) => {
  hasUnsaved = true;
  const cell = target.closest("[data-shade]");
  if (cell) cell.dataset.shade = target.selectedOptions[0].dataset.level;
  clearTimeout(plotTimer);
  if (form.dataset.preview) plotTimer = setTimeout(plot, TYPING_PAUSE);
});

form.addEventListener("submit", () => {
  hasUnsaved = false;
});

warnBeforeLeaving(() => hasUnsaved);
