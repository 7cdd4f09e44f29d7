export const byId = id => document.getElementById(id);

// Everything from the monitor goes in as text. Unchanged text is left alone, so that a screen reader does not repeat it.
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function element(tag, text, className = '') {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export const fromTemplate = id => byId(id).content.firstElementChild.cloneNode(true);

export const prefersStillness = matchMedia('(prefers-reduced-motion: reduce)');
