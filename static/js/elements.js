// Builds elements for the few things that the server does not draw.

export function createElement(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}
