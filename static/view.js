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

// Returns a function that puts it all back, after calling `rearrange` for whatever else changes the layout.
export function rememberView(action) {
  const board = byId("board");
  const active = board.contains(document.activeElement) ? document.activeElement : null;
  const inDialog = Boolean(byId("dialog"));
  const section = active?.closest(".characteristic, .summary")?.id;
  const anchor = [active?.closest(".characteristic"), ...board.querySelectorAll(".characteristic")].find((element) => {
    const box = element?.getBoundingClientRect();
    return box?.bottom > 0 && box.top < innerHeight;
  });
  const [anchorTop, pageTop] = [anchor?.getBoundingClientRect().top, scrollY];
  const scrolled = [...board.querySelectorAll("[data-keep-scroll]")].map((e) => [e.id, e.scrollLeft, e.scrollTop]);
  const wasSent = (input) => input.form?.elements.do?.value === action;
  const typed = [...board.querySelectorAll("input[id]")].filter(
    (input) => input.value !== input.defaultValue && !wasSent(input),
  );
  const selection = active?.matches("input") && [active.selectionStart, active.selectionEnd];

  return (rearrange, opener) => {
    for (const input of typed) byId(input.id).value = input.value;
    nameButtons();
    rearrange();
    for (const [id, left, top] of scrolled) byId(id)?.scrollTo(left, top);
    const id = inDialog ? opener : active?.id;
    // The small buttons come and go with a value's state; the value itself stays.
    const successor = id?.replace(/\/side$/, "").replace(/^(finish|cheapest)$/, "quote");
    const focus = byId(id) ?? byId(successor) ?? byId(section);
    focus?.focus({ preventScroll: true });
    if (selection && focus?.id === id) focus.setSelectionRange(...selection);
    scrollTo(scrollX, pageTop);
    if (anchor) scrollBy(0, byId(anchor.id).getBoundingClientRect().top - anchorTop);
  };
}
