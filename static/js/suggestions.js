// Offers wording from the systems that this person may see, under any text box marked data-suggest.

const PAUSE = 250;
const list = Object.assign(document.createElement("ul"), { className: "suggestions", hidden: true, role: "listbox" });
list.ariaLabel = document.body.dataset.suggestionsLabel;
document.querySelector("main").append(list);

let box = null;
let timer;

const chosen = () => list.querySelector("[aria-selected=true]");

function close() {
  clearTimeout(timer);
  list.hidden = true;
  list.replaceChildren();
}

function take(item) {
  box.value = item.textContent;
  box.dispatchEvent(new Event("input"));
  close();
}

async function offer() {
  const text = box.value.trim();
  const query = new URLSearchParams({ field: box.dataset.suggest, text });
  const answer = await fetch(`${document.body.dataset.suggestions}?${query}`).then((r) => r.json()).catch(() => ({}));
  if (document.activeElement !== box || box.value.trim() !== text || !answer.results?.length) return;
  list.replaceChildren(...answer.results.map((textContent) => Object.assign(document.createElement("li"), { textContent, role: "option" })));
  const at = box.getBoundingClientRect();
  Object.assign(list.style, { left: `${at.left + scrollX}px`, top: `${at.bottom + scrollY}px`, width: `${at.width}px` });
  list.hidden = false;
}

document.addEventListener("input", ({ target }) => {
  if (!target.dataset.suggest) return;
  close();
  box = target;
  const { length } = box.value.trim();
  if (length >= 3 && length <= 60) timer = setTimeout(offer, PAUSE);
});

// Nothing is taken unless it was picked, so Enter and Tab otherwise do what they always do.
document.addEventListener("keydown", (event) => {
  if (list.hidden || event.target !== box) return;
  const items = [...list.children];
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    const next = items[items.indexOf(chosen()) + (event.key === "ArrowDown" ? 1 : -1)];
    for (const item of items) item.ariaSelected = String(item === next);
  } else if (event.key === "Enter" && chosen()) take(chosen());
  else if (event.key === "Escape") close();
  else return;
  event.preventDefault();
}, true);

document.addEventListener("focusout", close);
list.addEventListener("mousedown", (event) => {
  event.preventDefault();
  if (event.target.matches("li")) take(event.target);
});
