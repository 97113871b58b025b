// Loads what another app has to say about the things on a page. Each part of the answer names the element it fills.

const loaded = new WeakMap();

function fill(html) {
  for (const part of new DOMParser().parseFromString(html, "text/html").querySelectorAll("[data-into]")) {
    const target = document.getElementById(part.dataset.into);
    if (target && target.innerHTML !== part.innerHTML) target.innerHTML = part.innerHTML;
  }
}

async function load(source) {
  const address = source.dataset.fragment;
  if (loaded.get(source)?.address !== address) {
    const answer = fetch(address, { redirect: "manual" }).then((response) => (response.ok ? response.text() : ""));
    loaded.set(source, { address, html: answer.catch(() => void loaded.delete(source)) });
  }
  const html = await loaded.get(source).html;
  if (html && source.dataset.fragment === address) fill(html);
}

const loadAll = () => document.querySelectorAll("[data-fragment]").forEach(load);
loadAll();
document.addEventListener("live:updated", loadAll);
