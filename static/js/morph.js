// Makes an element like a newer copy of itself, touching only what differs, so that focus, scrolling and
// ticked boxes survive. Children are matched by id, and otherwise by their place.

export function morph(element, newer) {
  // An open <details> is the reader's own doing.
  const kept = element.tagName === "DETAILS" ? "open" : "";
  for (const { name } of [...element.attributes]) {
    if (!newer.hasAttribute(name) && name !== kept && name !== "tabindex") element.removeAttribute(name);
  }
  for (const { name, value } of newer.attributes) {
    if (element.getAttribute(name) !== value && name !== kept) element.setAttribute(name, value);
  }
  if (!element.hasAttribute("data-keep-children")) morphChildren(element, newer);
}

const idOf = (node) => node.getAttribute?.("id") ?? null;

function morphChildren(parent, newer) {
  const byId = new Map([...parent.children].filter(idOf).map((child) => [idOf(child), child]));
  const wantedIds = new Set([...newer.children].map(idOf));
  for (const [id, child] of byId) if (!wantedIds.has(id)) child.remove();

  let cursor = parent.firstChild;
  for (const wanted of [...newer.childNodes]) {
    let match = idOf(wanted) ? byId.get(idOf(wanted)) : cursor && !idOf(cursor) ? cursor : null;
    if (match?.nodeName !== wanted.nodeName) match = null;
    if (match === null) {
      parent.insertBefore(wanted, cursor);
      continue;
    }
    if (match === cursor) cursor = cursor.nextSibling;
    else parent.insertBefore(match, cursor);
    if (match.nodeType === Node.ELEMENT_NODE) morph(match, wanted);
    else if (match.nodeValue !== wanted.nodeValue) match.nodeValue = wanted.nodeValue;
  }
  while (cursor) {
    const next = cursor.nextSibling;
    cursor.remove();
    cursor = next;
  }
}
