// Saves each of an expert's choices as it is made. One that fails is kept, and goes with the next attempt.

import { send, warnBeforeLeaving } from "./api.js";

const cards = [...document.querySelectorAll(".rating-card")].map((form) => {
  const status = form.querySelector("[role=status]");
  const retry = form.querySelector("button");
  const unsaved = new Map();
  let queue = Promise.resolve();

  async function flush() {
    if (!unsaved.size) return;
    const sent = new Map(unsaved);
    status.textContent = status.dataset.saving;
    const { ok, message } = await send("PUT", form.dataset.api, Object.fromEntries(sent));
    if (ok) for (const [name, value] of sent) if (unsaved.get(name) === value) unsaved.delete(name);
    status.textContent = ok ? `✓ ${status.dataset.saved}` : message;
    status.classList.toggle("problem", !ok);
    retry.hidden = ok;
  }

  form.addEventListener("input", ({ target: { name, value } }) => {
    unsaved.set(name, value === "" && name !== "comment" ? null : value);
    status.textContent = "";
  });
  form.addEventListener("change", () => {
    queue = queue.then(flush);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    queue = queue.then(flush);
  });
  return unsaved;
});

warnBeforeLeaving(() => cards.some((unsaved) => unsaved.size));
