// Each answer reads the file again and reloads the preview. This brings the reader back to the field that they changed.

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

if (form) {
  form.addEventListener("change", rememberPlace);
  returnToPlace();
}
