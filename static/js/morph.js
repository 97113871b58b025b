// Makes an element like a newer copy of itself, touching only what differs, so that focus, scrolling and
// ticked boxes survive. Children are matched by id, and otherwise by their place.

export function morph(element, newer) {
  morphAttributes(element, newer);
  if (!element.hasAttribute("data-keep-children")) morphChildren(element, newer);
}

function morphAttributes(element, newer) {
  // An open <details> is the reader's own doing.
  const belongsToReader = (name) => element.tagName === "DETAILS" && name === "open";

  for (const { name } of [...element.attributes]) {
    // Scripts set tabindex, so the server's copy does not have it.
    if (belongsToReader(name) || name === "tabindex") continue;
    if (!newer.hasAttribute(name)) element.removeAttribute(name);
  }
  for (const { name, value } of newer.attributes) {
    if (belongsToReader(name)) continue;
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
}

function morphChildren(parent, newer) {
  const childrenById = new Map([...parent.children].filter(idOf).map((child) => [idOf(child), child]));
  const wantedIds = new Set([...newer.children].map(idOf));
  for (const [id, child] of childrenById) {
    if (!wantedIds.has(id)) child.remove();
  }

  // Everything before the cursor is up to date.
  let cursor = parent.firstChild;
  for (const wanted of [...newer.childNodes]) {
    const match = findMatch(wanted, childrenById, cursor);
    if (match?.nodeName !== wanted.nodeName) {
      parent.insertBefore(wanted, cursor);
      continue;
    }
    if (match === cursor) {
      cursor = cursor.nextSibling;
    } else {
      parent.insertBefore(match, cursor);
    }
    morphNode(match, wanted);
  }
  removeFrom(cursor);
}

/** The existing node that may become `wanted`: the one with its id, or else the next one if that has no id. */
function findMatch(wanted, childrenById, cursor) {
  if (idOf(wanted)) return childrenById.get(idOf(wanted));
  if (cursor && !idOf(cursor)) return cursor;
  return null;
}

function morphNode(node, newer) {
  if (node.nodeType === Node.ELEMENT_NODE) {
    morph(node, newer);
  } else if (node.nodeValue !== newer.nodeValue) {
    node.nodeValue = newer.nodeValue;
  }
}

/** Removes a node and all its later siblings. */
function removeFrom(first) {
  let node = first;
  while (node) {
    const next = node.nextSibling;
    node.remove();
    node = next;
  }
}

/** Not `node.id`, which for a form would be its field of that name. */
function idOf(node) {
  return node.getAttribute?.("id") ?? null;
}
