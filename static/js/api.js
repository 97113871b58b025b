// Pages save through the REST API, under the signed-in person's session.

const TIMEOUT = 30000;

/** Never throws. `message` says why, when `ok` is false; `status` is 0 when the server was not reached. */
export async function send(method, address, body) {
  const words = document.body.dataset;
  let response;
  try {
    response = await fetch(address, {
      method,
      headers: { "Content-Type": "application/json", "X-CSRFToken": words.csrf },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT),
    });
  } catch {
    return { ok: false, status: 0, data: {}, message: words.unreachable };
  }
  const { ok, status } = response;
  const data = await response.json().catch(() => ({}));
  const reasons = data.detail ?? Object.values(data).flat().join(" ");
  const message = ok ? "" : status === 401 ? words.signedOut : status >= 500 || !reasons ? words.failed : reasons;
  return { ok, status, data, message };
}

export function warnBeforeLeaving(hasUnsaved) {
  addEventListener("beforeunload", (event) => hasUnsaved() && event.preventDefault());
}
