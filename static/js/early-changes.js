// A page can be filled in before its scripts have arrived. Each script takes up what it missed.

/** After Back or a reload the browser refills fields by itself, which is not a change that anyone made. */
function mayBeRefilled(field) {
  const [navigation] = performance.getEntriesByType("navigation");
  return navigation?.type !== "navigate" && field.form?.getAttribute("autocomplete") !== "off";
}

/** The browser works it out, since it rounds a slider's value and picks an option where none is selected. */
function valueAsServed(field) {
  const form = document.createElement("form");
  const copy = form.appendChild(field.cloneNode(true));
  form.reset();
  return copy.value;
}

function isChanged(field) {
  if (field.type === "checkbox") return field.checked !== field.defaultChecked;
  if (field.type === "radio") return field.checked && !field.defaultChecked;
  return field.value !== valueAsServed(field);
}

/** The fields that someone has changed since the page was served. Ask before the script sets any itself. */
export function changedEarly(within = document) {
  const fields = [...within.querySelectorAll("input, select, textarea")];
  return fields.filter((field) => !mayBeRefilled(field) && isChanged(field));
}

/** Someone who is still typing has not finished their change: the browser reports it when they leave the field. */
export function isBeingTypedIn(field) {
  const isChoice = field.matches("select, [type=checkbox], [type=radio], [type=range], [type=file]");
  return field === document.activeElement && !isChoice;
}
