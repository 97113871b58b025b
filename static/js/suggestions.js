// Offers wording from the systems that this person may see, under any text box marked data-suggest.

import { createElement } from "./elements.js";

const TYPING_PAUSE = 250;
const SHORTEST_TEXT = 3;
const LONGEST_TEXT = 60;

const list = createElement("ul", {
  className: "suggestions",
  hidden: true,
  role: "listbox",
  ariaLabel: document.body.dataset.suggestionsLabel,
});
document.querySelector("main").append(list);

/** The text box that was last typed in. */
let textBox = null;
let offerTimer;

function selectedItem() {
  return list.querySelector("[aria-selected=true]");
}

function moveSelection(step) {
  const items = [...list.children];
  const next = items[items.indexOf(selectedItem()) + step];
  for (const item of items) {
    item.ariaSelected = String(item === next);
  }
}

function close() {
  clearTimeout(offerTimer);
  list.hidden = true;
  list.replaceChildren();
}

function accept(item) {
  textBox.value = item.textContent;
  textBox.dispatchEvent(new Event("input"));
  close();
}

async function fetchSuggestions(field, text) {
  const query = new URLSearchParams({ field, text });
  try {
    const response = await fetch(`${document.body.dataset.suggestions}?${query}`);
    const answer = await response.json();
    return answer.results ?? [];
  } catch {
    return [];
  }
}

function showUnderTextBox(suggestions) {
  const items = suggestions.map((text) => createElement("li", { textContent: text, role: "option" }));
  list.replaceChildren(...items);
  const bounds = textBox.getBoundingClientRect();
  list.style.left = `${bounds.left + scrollX}px`;
  list.style.top = `${bounds.bottom + scrollY}px`;
  list.style.width = `${bounds.width}px`;
  list.hidden = false;
}

async function offer() {
  const text = textBox.value.trim();
  const suggestions = await fetchSuggestions(textBox.dataset.suggest, text);
  const isStillWanted = document.activeElement === textBox && textBox.value.trim() === text;
  if (isStillWanted && suggestions.length) showUnderTextBox(suggestions);
}

/** Nothing is taken unless it was picked, so Enter and Tab otherwise do what they always do. */
function handleKey(event) {
  if (list.hidden || event.target !== textBox) return;
  if (event.key === "ArrowDown") {
    moveSelection(1);
  } else if (event.key === "ArrowUp") {
    moveSelection(-1);
  } else if (event.key === "Enter" && selectedItem()) {
    accept(selectedItem());
  } else if (event.key === "Escape") {
    close();
  } else {
    return;
  }
  event.preventDefault();
}

document.addEventListener("input", ({ target }) => {
  if (!target.dataset.suggest) return;
  close();
  textBox = target;
  const { length } = textBox.value.trim();
  if (length >= SHORTEST_TEXT && length <= LONGEST_TEXT) {
    offerTimer = setTimeout(offer, TYPING_PAUSE);
  }
});

// Captured, so that the list has a key before the worksheet's editor does.
document.addEventListener("keydown", handleKey, { capture: true });
document.addEventListener("focusout", close);

list.addEventListener("mousedown", (event) => {
  event.preventDefault();
  if (event.target.matches("li")) accept(event.target);
});
