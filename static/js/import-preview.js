// The preview of an import. Each answer reloads it, so the reader is brought back to the field that they changed.

const form = document.getElementById("preview");
const storageKey = `place:${location.pathname}`;

function rememberPlace({ target: field }) {
  const box = field.closest("#file .scroll, #file .sheet-line");
  if (!box) return;
  const place = { name: field.name, top: field.getBoundingClientRect().top, left: box.scrollLeft };
  sessionStorage.setItem(storageKey, JSON.stringify(place));
}

function returnToPlace() {
  const place = JSON.parse(sessionStorage.getItem(storageKey));
  sessionStorage.removeItem(storageKey);
  const field = place && form.elements[place.name];
  if (!field) return;
  field.closest(".scroll")?.scrollTo(place.left, 0);
  scrollBy(0, field.getBoundingClientRect().top - place.top);
  field.focus({ preventScroll: true });
}

function markTheRest({ target: button }) {
  if (!button.dataset.mark) return;
  for (const value of form.querySelectorAll(".marks li:not(:has(:checked))")) {
    value.querySelector(`[data-mark="${button.dataset.mark}"]`).checked = true;
  }
}

const restButtons = document.getElementById("mark-the-rest");
if (restButtons) {
  restButtons.addEventListener("click", markTheRest);
  restButtons.hidden = false;
}

if (form) {
  form.addEventListener("change", rememberPlace);
  returnToPlace();
}
