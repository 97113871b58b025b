// Keeps a page up to date. It asks for its own address with the state that it shows, and the server answers
// 204 when nothing has changed. Only regions marked data-live are touched, so nothing typed is ever lost.

import { morph } from "./morph.js";

const INTERVAL = 1000;
const HIDDEN_INTERVAL = 15000;
const TIMEOUT = 15000;

let timer;
let latest = 0;

function show(problem) {
  document.getElementById("connection-lost").hidden = problem !== "lost";
  document.getElementById("connection-ended").hidden = problem !== "ended";
}

/** Shows text whose form has gone from the page, until its author dismisses it. */
export function rescue(text, reason) {
  const tray = document.getElementById("rescued");
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const notice = make("div", { className: "notice error bar", role: "alert" });
  const words = make("span", { textContent: `${reason ?? tray.dataset.text} ` });
  if (text) words.append(make("q", { className: "text", textContent: text }));
  const button = make("button", { className: "button small", textContent: tray.dataset.dismiss });
  button.addEventListener("click", () => notice.remove());
  notice.append(words, button);
  tray.append(notice);
}

/** A row that someone is working in stays, even once their edit has taken it out of the filter. */
function keepPinned(newer) {
  const row = document.querySelector("[data-pinned]");
  if (!row || newer.getElementById(row.id)) return;
  let next = row.nextElementSibling;
  while (next && !newer.getElementById(next.id)) next = next.nextElementSibling;
  newer.getElementById(row.parentElement.id)?.insertBefore(row.cloneNode(true), next && newer.getElementById(next.id));
}

function apply(html) {
  const newer = new DOMParser().parseFromString(html, "text/html");
  // A page that shows work in progress becomes another page altogether when the work is done.
  const { reloadUnless } = document.body.dataset;
  if (reloadUnless && !newer.querySelector(reloadUnless)) return location.reload();
  keepPinned(newer);
  const focused = document.activeElement;
  const typing = [...document.querySelectorAll("[data-rescue]")].filter((field) => field.value !== field.defaultValue);
  document.body.dataset.state = newer.body.dataset.state;
  document.body.dataset.csrf = newer.body.dataset.csrf;
  for (const region of document.querySelectorAll("[data-live]")) {
    const replacement = newer.getElementById(region.id);
    if (replacement) morph(region, replacement);
  }
  // Moving a row takes the focus away from it.
  if (focused?.isConnected && document.activeElement !== focused) focused.focus({ preventScroll: true });
  for (const field of typing) if (!field.isConnected && field.value.trim()) rescue(field.value);
  document.dispatchEvent(new CustomEvent("live:updated"));
}

/** Polls now. With `whole`, the page is fetched even if its state is unchanged, as after a change of address. */
export async function refresh({ whole = false } = {}) {
  clearTimeout(timer);
  if (whole) document.body.dataset.state = "";
  const mine = ++latest;
  try {
    const response = await fetch(location.pathname + location.search, {
      headers: { "X-Live-State": document.body.dataset.state || "none" },
      cache: "no-store",
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT),
    });
    const html = await response.text();
    if (mine !== latest) return;
    if (response.status === 200) apply(html);
    if (response.status === 404 && "reloadWhenEnded" in document.body.dataset) location.reload();
    show(response.ok ? null : response.status >= 500 ? "lost" : "ended");
  } catch {
    if (mine !== latest) return;
    show("lost");
  }
  timer = setTimeout(refresh, document.hidden ? HIDDEN_INTERVAL : INTERVAL);
}

if ("state" in document.body.dataset) {
  timer = setTimeout(refresh, INTERVAL);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  addEventListener("online", () => refresh());
}
