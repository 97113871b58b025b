// Counts the facilitator's timer down. It goes by the server's clock, since a phone's may be wrong.

const TICK_INTERVAL = 250;

/** How far the server's clock is ahead of this device's, in milliseconds. */
let clockOffset = 0;

function readServerClock() {
  const serverNow = Number(document.getElementById("clock").dataset.now) * 1000;
  clockOffset = serverNow - Date.now();
  tick();
}

function formatMinutesAndSeconds(totalSeconds) {
  const minutes = Math.floor(totalSeconds / 60);
  const seconds = String(totalSeconds % 60).padStart(2, "0");
  return `${minutes}:${seconds}`;
}

function tick() {
  const serverNow = Date.now() + clockOffset;
  for (const timer of document.querySelectorAll("[data-ends]")) {
    const endsAt = Number(timer.dataset.ends) * 1000;
    const secondsLeft = Math.round((endsAt - serverNow) / 1000);
    timer.textContent = secondsLeft > 0 ? formatMinutesAndSeconds(secondsLeft) : timer.dataset.over;
  }
}

readServerClock();
document.addEventListener("live:updated", readServerClock);
setInterval(tick, TICK_INTERVAL);
