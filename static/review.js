// Sends each changed answer, and keeps the sheet where it was scrolled to. The page also works without it.
document.addEventListener("change", (event) => {
  if (event.target.form?.id === "answers" && event.target.name !== "address") {
    event.target.form.dispatchEvent(new Event("answered"));
  }
});

let kept = { left: 0, top: 0, open: false };

document.addEventListener("htmx:beforeSwap", () => {
  const cells = document.getElementById("cells");
  if (cells) kept = { left: cells.scrollLeft, top: cells.scrollTop, open: document.getElementById("earlier")?.open };
});

document.addEventListener("htmx:afterSwap", () => {
  document.getElementById("cells")?.scrollTo(kept.left, kept.top);
  document.getElementById("earlier")?.toggleAttribute("open", Boolean(kept.open));
});
