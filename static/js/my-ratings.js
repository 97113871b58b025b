// Saves each of an expert's choices as it is made. One that fails is kept, and goes with the next attempt.

import { send, warnBeforeLeaving } from "./api.js";
import { changedEarly, isBeingTypedIn } from "./early-changes.js";

/** Returns the card's unsaved values by field name, and keeps them up to date. */
function saveAsChanged(form) {
  const status = form.querySelector("[role=status]");
  const retryButton = form.querySelector("button");
  const unsaved = new Map();
  let queue = Promise.resolve();

  async function save() {
    if (!unsaved.size) return;
    const sent = new Map(unsaved);
    status.textContent = status.dataset.saving;
    const { ok, message } = await send("PUT", form.dataset.api, Object.fromEntries(sent));
    if (ok) {
      for (const [name, value] of sent) {
        // A value that was changed again meanwhile is still to be saved.
        if (unsaved.get(name) === value) unsaved.delete(name);
      }
    }
    status.textContent = ok ? `✓ ${status.dataset.saved}` : message;
    status.classList.toggle("problem", !ok);
    retryButton.hidden = ok;
  }

  function queueSave() {
    queue = queue.then(save);
  }

  function noteChange(field) {
    const isClearedRating = field.value === "" && field.name !== "comment";
    unsaved.set(field.name, isClearedRating ? null : field.value);
    status.textContent = "";
  }

  form.addEventListener("input", ({ target }) => noteChange(target));
  form.addEventListener("change", queueSave);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    queueSave();
  });

  for (const field of changedEarly(form)) {
    noteChange(field);
    if (!isBeingTypedIn(field)) queueSave();
  }
  return unsaved;
}

const unsavedByCard = [...document.querySelectorAll(".rating-card")].map(saveAsChanged);

warnBeforeLeaving(() => unsavedByCard.some((unsaved) => unsaved.size > 0));
