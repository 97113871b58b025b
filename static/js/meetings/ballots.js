// Sends each ballot as it is filled in. Until the server has acknowledged a vote it is kept on the phone, and
// sent again, so it survives a lost connection, a sleeping phone and a reload. A vote names its own item and
// round, so one that is late is refused and cannot land on the next.

import { send } from "../api.js";
import { changedEarly } from "../early-changes.js";
import { isLivePage, refresh, rescue } from "../live.js";

const RETRY_DELAY = 2000;
const TYPING_PAUSE = 600;
const STORAGE_KEY = `fmeca-votes-${pageData().seat}`;

/** Round id → the vote that has not been acknowledged. */
const unsentVotes = new Map();
const filledBallots = new WeakSet();

let isSending = false;
let sendTimer;

/** The voter's seat, the address that votes go to, and the words for each status of a ballot. */
function pageData() {
  return document.getElementById("own-votes").dataset;
}

// --- Keeping votes on the phone ---

function loadUnsentVotes() {
  try {
    const stored = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "[]");
    for (const [roundId, vote] of stored) {
      unsentVotes.set(roundId, vote);
    }
  } catch {
    // Storage is switched off. Votes are still retried while the page is open.
  }
}

function storeUnsentVotes() {
  try {
    if (unsentVotes.size) {
      localStorage.setItem(STORAGE_KEY, JSON.stringify([...unsentVotes]));
    } else {
      localStorage.removeItem(STORAGE_KEY);
    }
  } catch {
    // As above.
  }
}

// --- Showing a ballot ---

function choiceOf(criterion) {
  return criterion.querySelector("input:checked");
}

function showStatus(ballot, state) {
  const criteria = [...ballot.querySelectorAll("fieldset")];
  const isPartial = state === "saved" && !criteria.every(choiceOf);
  const shownState = isPartial ? "partial" : state;
  const status = ballot.querySelector(".ballot-status");
  status.dataset.state = shownState;
  status.textContent = pageData()[shownState];
  for (const criterion of criteria) {
    criterion.querySelector(".wording").textContent = choiceOf(criterion)?.dataset.wording ?? "";
  }
}

function showVote(ballot, { values, comment }) {
  for (const radio of ballot.querySelectorAll("input[type=radio]")) {
    if (radio.name in values) {
      radio.checked = radio.value === String(values[radio.name] ?? "");
    }
  }
  const commentBox = ballot.elements.comment;
  if (comment !== undefined && document.activeElement !== commentBox) {
    commentBox.value = comment;
  }
}

function fillBallot(ballot) {
  const roundId = ballot.dataset.round;
  const savedVote = JSON.parse(document.getElementById("own-votes-data").textContent)[roundId];
  const unsentVote = unsentVotes.get(roundId);
  if (savedVote) showVote(ballot, savedVote);
  if (unsentVote) {
    showVote(ballot, unsentVote);
    showStatus(ballot, "waiting");
  } else {
    showStatus(ballot, savedVote ? "saved" : "empty");
  }
}

function fillNewBallots() {
  for (const ballot of document.querySelectorAll(".ballot")) {
    if (filledBallots.has(ballot)) continue;
    filledBallots.add(ballot);
    fillBallot(ballot);
    if (isLivePage()) scrollTo(0, 0);
  }
}

// --- Sending ---

/** Returns whether the server dealt with the vote, by saving it or by refusing it. */
async function sendVote(roundId, vote) {
  const { ok, status, message, data } = await send("PUT", pageData().address, {
    failure_mode: vote.failure_mode,
    round: vote.number,
    other_ratings: vote.values,
    comment: vote.comment,
  });
  const ballot = document.getElementById(`ballot-${roundId}`);
  if (status === 0 || status >= 500) {
    if (ballot) showStatus(ballot, "waiting");
    return false;
  }

  const wasChangedMeanwhile = unsentVotes.get(roundId) !== vote;
  if (wasChangedMeanwhile) return true;

  unsentVotes.delete(roundId);
  if (!ok) {
    showRefusal(ballot, vote, message);
  } else if (ballot) {
    showVote(ballot, { values: data.answered, comment: data.comment });
    showStatus(ballot, "saved");
  }
  return true;
}

function showRefusal(ballot, vote, message) {
  if (ballot) showStatus(ballot, "refused");
  const reason = vote.hadSaved ? pageData().lateChange : message;
  rescue(vote.comment, `${vote.ref}: ${reason}`);
  if (isLivePage()) refresh();
}

async function sendUnsentVotes() {
  if (isSending) return;
  isSending = true;
  let nextDelay = 0;
  for (const [roundId, vote] of [...unsentVotes]) {
    const wasDealtWith = await sendVote(roundId, vote);
    if (!wasDealtWith) nextDelay = RETRY_DELAY;
  }
  storeUnsentVotes();
  isSending = false;
  if (unsentVotes.size) sendAfter(nextDelay);
}

function sendAfter(delay) {
  clearTimeout(sendTimer);
  sendTimer = setTimeout(sendUnsentVotes, delay);
}

function recordChange(ballot, field) {
  const { round: roundId, mode, number, ref } = ballot.dataset;
  const { state } = ballot.querySelector(".ballot-status").dataset;
  const isComment = field.name === "comment";
  if (state === "empty" && isComment && !field.value.trim()) return;

  // Only what was touched here is sent, so that it cannot undo what was saved from another device.
  const earlier = unsentVotes.get(roundId);
  const vote = {
    ref,
    failure_mode: Number(mode),
    number: Number(number),
    values: { ...earlier?.values },
    comment: earlier?.comment,
    hadSaved: state === "saved" || state === "partial" || earlier?.hadSaved,
  };
  if (isComment) {
    vote.comment = field.value;
  } else {
    vote.values[field.name] = field.value || null;
  }

  unsentVotes.set(roundId, vote);
  storeUnsentVotes();
  showStatus(ballot, "sending");
  sendAfter(isComment ? TYPING_PAUSE : 0);
}

document.addEventListener("input", ({ target }) => {
  const ballot = target.closest(".ballot");
  if (ballot) recordChange(ballot, target);
});
document.addEventListener("submit", (event) => {
  if (event.target.matches(".ballot")) event.preventDefault();
});
document.addEventListener("live:updated", fillNewBallots);
addEventListener("online", () => sendAfter(0));

/** What was chosen before this script arrived is newer than any vote that the ballots are filled with. */
function fillFirstBallots() {
  const fields = changedEarly().filter((field) => field.closest(".ballot"));
  const changes = fields.map((field) => ({ field, value: field.value }));
  fillNewBallots();
  for (const { field, value } of changes) {
    if (field.type === "radio") {
      field.checked = true;
    } else {
      field.value = value;
    }
    recordChange(field.closest(".ballot"), field);
  }
}

loadUnsentVotes();
fillFirstBallots();
sendUnsentVotes();
