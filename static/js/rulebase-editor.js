// Recolours a rule as it is changed, and plots terms as they are typed. The server does the mathematics.

import { warnBeforeLeaving } from "./api.js";

const form = document.querySelector("form[data-draft]");
const PAUSE = 200;
let dirty = false;
let timer;
let latest = 0;

async function plot() {
  const mine = ++latest;
  const answer = await fetch(form.dataset.preview, { method: "POST", body: new FormData(form) })
    .then((response) => response.json())
    .catch(() => ({}));
  if (mine !== latest) return;
  document.getElementById("plot-problem").textContent = answer.problem ?? "";
  if (!answer.figure) return;
  document.getElementById("plot").dataset.figure = answer.figure;
  document.dispatchEvent(new CustomEvent("charts:changed"));
}

form.addEventListener("input", ({ target }) => {
  dirty = true;
  const cell = target.closest("[data-shade]");
  if (cell) cell.dataset.shade = target.selectedOptions[0].dataset.level;
  clearTimeout(timer);
  if (form.dataset.preview) timer = setTimeout(plot, PAUSE);
});
form.addEventListener("submit", () => (dirty = false));
warnBeforeLeaving(() => dirty);
