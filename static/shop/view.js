// What a click's answer must not disturb: typing, focus, and the place of what the customer is looking at.
const byId = (id) => document.getElementById(id);

// A value's buttons have no ids, since those compress badly. They go by that of their list item.
export const nameOf = (element) => element?.id || element?.closest("li[id]")?.id;

export function named(name) {
  const element = byId(name);
  return element?.matches("li") ? element.firstElementChild : element;
}

// Only the field being typed in and those on their way to the server keep their text, so that no other shows what
// the configuration does not hold.
function rememberTyping(waiting) {
  const [answered, ...later] = waiting.map((click) => click.values);
  const fields = () => [...document.querySelectorAll("#board .entry input")];
  const kept = fields().filter((input) => {
    if (input.type === "range") return input.matches(":active");
    if (input.value === input.defaultValue) return false;
    const action = input.form.elements.do.value;
    if (later.some((values) => values.do === action)) return true;
    const wasSent = answered.do === action && answered.text === input.value;
    return input === document.activeElement && !wasSent;
  });
  const texts = new Map(kept.map((input) => [input.id, input.value]));
  return () => {
    for (const input of fields()) {
      const text = texts.get(input.id) ?? input.defaultValue;
      if (input.value !== text) input.value = text;
    }
  };
}

// The server does not know which mistakes are on show. Why a typed text was refused stays through the clicks that
// were made before it could be read.
function clearMistakes(click) {
  const kept = [];
  for (const mistake of document.querySelectorAll("#board .mistake:not(:empty)")) {
    const input = mistake.closest(".entry").querySelector("input");
    if (click.followsTyping && click.values.do !== input.form.elements.do.value) {
      kept.push([mistake.id, mistake.textContent]);
    }
    mistake.replaceChildren();
    input.removeAttribute("aria-invalid");
  }
  return () => {
    for (const [id, text] of kept) byId(id).textContent = text;
  };
}

// What was clicked stays where it is, however much the page changes above it.
function rememberPlace(click) {
  const anchor = byId(click.name)?.closest(".characteristic");
  const top = anchor?.getBoundingClientRect().top;
  const wasInView = top > -innerHeight && top < innerHeight;
  return () => {
    const shift = wasInView ? anchor.getBoundingClientRect().top - top : 0;
    if (!shift) return;
    scrollBy(0, shift);
    document.dispatchEvent(new CustomEvent("shifted", { detail: shift })); // for a frame, which cannot scroll
  };
}

function rememberFocus(opener) {
  const active = document.activeElement;
  const inDialog = Boolean(byId("dialog"));
  const name = inDialog ? opener : nameOf(active);
  const section = (inDialog ? byId(opener) : active)?.closest(".characteristic, .summary, .bar")?.id;
  return () => {
    if (!inDialog && (!section || (active === document.activeElement && active.checkVisibility?.() !== false))) return;
    const successor = ["finish", "cheapest"].includes(name) ? (byId("add") ?? byId("quote")) : null;
    for (const candidate of [named(name), successor, byId(section)]) {
      candidate?.focus({ preventScroll: true });
      if (candidate === document.activeElement) return;
    }
  };
}

// `waiting` holds the click being answered, then those after it. `opener` names what led to the open dialog.
export function keepingView(waiting, opener, change) {
  const restorePlace = rememberPlace(waiting[0]);
  const restoreTyping = rememberTyping(waiting);
  const restoreFocus = rememberFocus(opener);
  const restoreMistakes = clearMistakes(waiting[0]);
  change();
  restoreTyping();
  restoreMistakes();
  restoreFocus();
  restorePlace();
}
