// Loads what another app has to say about the things on a page. Each part of the answer names the element it fills.

/** An element with data-fragment → the address that was asked for, and a promise of the answer. */
const requests = new WeakMap();

function fill(html) {
  const answer = new DOMParser().parseFromString(html, "text/html");
  for (const part of answer.querySelectorAll("[data-into]")) {
    const target = document.getElementById(part.dataset.into);
    if (target && target.innerHTML !== part.innerHTML) {
      target.innerHTML = part.innerHTML;
    }
  }
}

async function fetchFragment(address) {
  const response = await fetch(address, { redirect: "manual" });
  return response.ok ? response.text() : "";
}

async function load(source) {
  const address = source.dataset.fragment;
  if (requests.get(source)?.address !== address) {
    const answer = fetchFragment(address).catch(() => {
      // Forgotten, so that the next live update asks again.
      requests.delete(source);
    });
    requests.set(source, { address, answer });
  }
  const html = await requests.get(source).answer;
  if (html && source.dataset.fragment === address) fill(html);
}

function loadAll() {
  for (const source of document.querySelectorAll("[data-fragment]")) {
    load(source);
  }
}

loadAll();
document.addEventListener("live:updated", loadAll);
