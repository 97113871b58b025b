// Keeps a page up to date. It asks for its own address with the state that it shows, and the server answers
// 204 when nothing has changed. Only regions marked data-live are touched, so nothing typed is ever lost.

import { createElement } from "./elements.js";
import { morph } from "./morph.js";

const INTERVAL = 1000;
const HIDDEN_INTERVAL = 15000;
const TIMEOUT = 15000;

let pollTimer;
let latestRequest = 0;

export function isLivePage() {
  return "state" in document.body.dataset;
}

/** `connection` is "working", "lost" or "ended". */
function showConnection(connection) {
  document.getElementById("connection-lost").hidden = connection !== "lost";
  document.getElementById("connection-ended").hidden = connection !== "ended";
}

function connectionAfter(response) {
  if (response.ok) return "working";
  if (response.status >= 500) return "lost";
  return "ended";
}

/** Shows text whose form has gone from the page, until its author dismisses it. */
export function rescue(text, reason) {
  const tray = document.getElementById("rescued");
  const notice = createElement("div", { className: "notice error bar", role: "alert" });
  const words = createElement("span", { textContent: `${reason ?? tray.dataset.text} ` });
  if (text) {
    words.append(createElement("q", { className: "text", textContent: text }));
  }
  const button = createElement("button", { className: "button small", textContent: tray.dataset.dismiss });
  button.addEventListener("click", () => notice.remove());
  notice.append(words, button);
  tray.append(notice);
}

/** A row that someone is working in stays, even once their edit has taken it out of the filter. */
function keepPinnedRow(newer) {
  const row = document.querySelector("[data-pinned]");
  if (!row || newer.getElementById(row.id)) return;

  let nextRow = row.nextElementSibling;
  while (nextRow && !newer.getElementById(nextRow.id)) {
    nextRow = nextRow.nextElementSibling;
  }
  const newerNextRow = nextRow ? newer.getElementById(nextRow.id) : null;
  newer.getElementById(row.parentElement.id)?.insertBefore(row.cloneNode(true), newerNextRow);
}

function updatePage(html) {
  const newer = new DOMParser().parseFromString(html, "text/html");
  // A page that shows work in progress becomes another page altogether when the work is done.
  const { reloadUnless } = document.body.dataset;
  if (reloadUnless && !newer.querySelector(reloadUnless)) {
    location.reload();
    return;
  }

  keepPinnedRow(newer);
  const focused = document.activeElement;
  const rescuableFields = [...document.querySelectorAll("[data-rescue]")];
  const changedFields = rescuableFields.filter((field) => field.value !== field.defaultValue);

  document.body.dataset.state = newer.body.dataset.state;
  document.body.dataset.csrf = newer.body.dataset.csrf;
  for (const region of document.querySelectorAll("[data-live]")) {
    const replacement = newer.getElementById(region.id);
    if (replacement) morph(region, replacement);
  }

  // Moving a row takes the focus away from it.
  if (focused?.isConnected && document.activeElement !== focused) {
    focused.focus({ preventScroll: true });
  }
  for (const field of changedFields) {
    if (!field.isConnected && field.value.trim()) rescue(field.value);
  }
  document.dispatchEvent(new CustomEvent("live:updated"));
}

function fetchPage() {
  return fetch(location.pathname + location.search, {
    headers: { "X-Live-State": document.body.dataset.state || "none" },
    cache: "no-store",
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT),
  });
}

/** Polls now. With `whole`, the page is fetched even if its state is unchanged, as after a change of address. */
export async function refresh({ whole = false } = {}) {
  clearTimeout(pollTimer);
  if (whole) document.body.dataset.state = "";
  latestRequest += 1;
  const thisRequest = latestRequest;
  try {
    const response = await fetchPage();
    const html = await response.text();
    if (thisRequest !== latestRequest) return;
    if (response.status === 200) updatePage(html);
    if (response.status === 404 && "reloadWhenEnded" in document.body.dataset) {
      location.reload();
    }
    showConnection(connectionAfter(response));
  } catch {
    if (thisRequest !== latestRequest) return;
    showConnection("lost");
  }
  pollTimer = setTimeout(refresh, document.hidden ? HIDDEN_INTERVAL : INTERVAL);
}

if (isLivePage()) {
  pollTimer = setTimeout(refresh, INTERVAL);
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) refresh();
  });
  addEventListener("online", () => refresh());
}
