// Makes each element of the page the same as the piece with its id. Elements are changed in place, so that focus,
// scroll positions, half-typed text and a screen reader's place all stay.

// Whether a fold is open is the customer's to say, and a field's focus the script's.
const isOurs = (element, name) => (name === "open" && element.nodeName === "DETAILS") || name === "autofocus";

function copyAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !isOurs(old, name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !isOurs(old, name)) old.setAttribute(name, value);
  }
}

// The old node that can become this fresh one: the one with its id, or else the next one of its kind.
function counterpart(fresh, next, byId) {
  const old = fresh.id ? byId.get(fresh.id) : !next?.id && next;
  return old?.nodeName === fresh.nodeName && old.nodeName !== "DIALOG" ? old : null;
}

function copyChildren(old, fresh) {
  const wanted = new Set([...fresh.children].map((child) => child.id));
  for (const child of [...old.children]) {
    if (child.id && (!wanted.has(child.id) || child.nodeName === "DIALOG")) child.remove();
  }
  const byId = new Map([...old.children].map((child) => [child.id, child]));
  let next = old.firstChild;
  for (const node of [...fresh.childNodes]) {
    const own = counterpart(node, next, byId);
    // Whatever stands before it and has no id is dropped, since moving it instead would take its focus.
    while (own && next && next !== own && !next.id) next = dropped(next);
    if (own) morph(own, node);
    if (own && own === next) next = next.nextSibling;
    else old.insertBefore(own ?? node, next);
  }
  while (next) next = dropped(next);
}

function dropped(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
  } else if (!old.isEqualNode(fresh)) {
    copyAttributes(old, fresh);
    copyChildren(old, fresh);
  }
}

export function applyPieces(fragment) {
  for (const piece of [...fragment.children]) morph(document.getElementById(piece.id), piece);
}
