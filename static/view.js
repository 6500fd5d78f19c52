// Keeps focus, scroll positions and half-typed text across the swap of the configurator.
const byId = (id) => document.getElementById(id);

// Gives each value's buttons ids that outlive a swap. The server leaves them out, since they compress badly.
export function nameButtons() {
  for (const item of document.querySelectorAll(".values li")) {
    let id = `${item.closest(".characteristic").id}-${encodeURIComponent(item.querySelector("b").textContent)}`;
    while (byId(id)) id += "+"; // two values may have one label
    for (const button of item.children) button.id = button.matches(".side") ? `${id}/side` : id;
  }
}

// Searches stay. Of the typed fields, only the one being typed in and those on their way to the server keep their
// text, so that no other shows what the configuration does not hold.
function rememberTyping(board, waiting) {
  const [answered, ...later] = waiting.map((click) => click.values);
  const kept = [...board.querySelectorAll("input[id]")].filter((input) => {
    if (input.value === input.defaultValue) return false;
    const action = input.form?.elements.do.value;
    if (!action || later.some((values) => values.do === action)) return true;
    const wasSent = answered.do === action && answered.text === input.value;
    return input === document.activeElement && !wasSent;
  });
  return () => {
    for (const input of kept) byId(input.id).value = input.value;
  };
}

// Why a typed text was refused stays on show through the clicks that were made before it could be read.
function rememberMistakes(board, waiting) {
  const mistakes = [...board.querySelectorAll(".mistake")].filter((mistake) => {
    const action = mistake.closest(".offer").querySelector(".entry input").form.elements.do.value;
    return waiting[0].followsTyping && waiting[0].values.do !== action;
  });
  const places = mistakes.map((mistake) => [mistake.parentElement.id, mistake]);
  return () => {
    for (const [id, mistake] of places) byId(id).prepend(mistake);
  };
}

function rememberScrolling(board, active) {
  const anchor = [active?.closest(".characteristic"), ...board.querySelectorAll(".characteristic")].find((element) => {
    const box = element?.getBoundingClientRect();
    return box?.bottom > 0 && box.top < innerHeight;
  });
  const anchorTop = anchor?.getBoundingClientRect().top;
  const pageTop = scrollY;
  const lists = [...board.querySelectorAll("[data-keep-scroll]")].map((list) => [
    list.id,
    list.scrollLeft,
    list.scrollTop,
  ]);
  return () => {
    for (const [id, left, top] of lists) byId(id)?.scrollTo(left, top);
    scrollTo(scrollX, pageTop);
    if (anchor) scrollBy(0, byId(anchor.id).getBoundingClientRect().top - anchorTop);
  };
}

function rememberFocus(active) {
  const inDialog = Boolean(byId("dialog"));
  const section = active?.closest(".characteristic, .summary")?.id;
  const selection = active?.matches("input") && [active.selectionStart, active.selectionEnd];
  return (opener) => {
    const id = inDialog ? opener : active?.id;
    // The small buttons come and go with a value's state; the value itself stays.
    const successor = id?.replace(/\/side$/, "").replace(/^(finish|cheapest)$/, "quote");
    const focus = byId(id) ?? byId(successor) ?? byId(section);
    focus?.focus({ preventScroll: true });
    if (selection && focus?.id === id) focus.setSelectionRange(...selection);
  };
}

// `waiting` holds the click being answered, then those after it. Returns a function that puts the view back, after
// calling `rearrange` for whatever else changes the layout.
export function rememberView(waiting) {
  const board = byId("board");
  const active = board.contains(document.activeElement) ? document.activeElement : null;
  const restoreTyping = rememberTyping(board, waiting);
  const restoreMistakes = rememberMistakes(board, waiting);
  const restoreFocus = rememberFocus(active);
  const restoreScrolling = rememberScrolling(board, active);
  return (rearrange, opener) => {
    restoreTyping();
    restoreMistakes();
    nameButtons();
    rearrange();
    restoreFocus(opener);
    restoreScrolling();
  };
}
