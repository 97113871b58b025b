// Counts the facilitator's timer down. It goes by the server's clock, since a phone's may be wrong.

let offset = 0;

function readClock() {
  offset = Number(document.getElementById("clock").dataset.now) * 1000 - Date.now();
  tick();
}

function tick() {
  for (const timer of document.querySelectorAll("[data-ends]")) {
    const left = Math.max(0, Math.round((Number(timer.dataset.ends) * 1000 - Date.now() - offset) / 1000));
    timer.textContent = left ? `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}` : timer.dataset.over;
  }
}

readClock();
document.addEventListener("live:updated", readClock);
setInterval(tick, 250);
