// Pages save through the REST API, under the signed-in person's session.

const TIMEOUT = 30000;

/** Never throws. `message` says why, when `ok` is false; `status` is 0 when the server was not reached. */
export async function send(method, address, body) {
  let response;
  try {
    response = await fetch(address, {
      method,
      headers: { "Content-Type": "application/json", "X-CSRFToken": document.body.dataset.csrf },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT),
    });
  } catch {
    return { ok: false, status: 0, data: {}, message: document.body.dataset.unreachable };
  }
  const { ok, status } = response;
  const data = await response.json().catch(() => ({}));
  const message = ok ? "" : explainFailure(status, data);
  return { ok, status, data, message };
}

function explainFailure(status, data) {
  const words = document.body.dataset;
  if (status === 401) return words.signedOut;
  if (status >= 500) return words.failed;
  const reasons = data.detail ?? Object.values(data).flat().join(" ");
  return reasons || words.failed;
}

/** Has the browser ask before the page is left, whenever `hasUnsaved()` is true. */
export function warnBeforeLeaving(hasUnsaved) {
  addEventListener("beforeunload", (event) => {
    if (hasUnsaved()) event.preventDefault();
  });
}
