// Asks before a deletion or a loss of typing, takes files that are dropped, copies a text, completes names
// and starts a finished download. All pages work without it.
import { loadNames, namesAt } from "./names.js";
import { Suggestions } from "./suggestions.js";

document.addEventListener("click", (event) => {
  const question = event.target.dataset?.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A file goes to the form that it is dropped on or, anywhere else, to the page's only one.
function dropFieldAt({ target }) {
  const fields = document.querySelectorAll("input.drop");
  return target.closest?.("form")?.querySelector("input.drop") ?? (fields.length === 1 ? fields[0] : null);
}

function markDropField(field) {
  for (const own of document.querySelectorAll("input.drop")) own.classList.toggle("over", own === field);
}

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files") || !dropFieldAt(event)) return;
  event.preventDefault();
  markDropField(dropFieldAt(event));
});

document.addEventListener("dragleave", () => markDropField(null));

document.addEventListener("drop", (event) => {
  const field = dropFieldAt(event);
  const { files } = event.dataTransfer;
  markDropField(null);
  if (!field || !files.length) return;
  event.preventDefault();
  if (files.length > 1 && !field.multiple) return alert("Drop one file at a time, or put several into one .zip.");
  field.files = files;
  field.closest("details")?.setAttribute("open", "");
  // Away from its form, the file is only put into the field, so that a slip of the hand replaces nothing.
  if (field.form.contains(event.target)) field.form.requestSubmit(field.form.querySelector("button"));
  else field.focus();
});

document.addEventListener("click", async ({ target }) => {
  const field = document.getElementById(target.dataset?.copy);
  if (!field) return;
  field.select();
  await navigator.clipboard?.writeText(field.value).then(
    () => (target.textContent = "Copied"),
    () => {}, // the text is selected, so the keyboard can copy it
  );
});

document.addEventListener("htmx:afterSwap", () => {
  const link = document.querySelector("a[data-start]");
  link?.removeAttribute("data-start");
  link?.click();
});

const namesUrl = document.querySelector("[data-names]")?.dataset.names;
for (const field of namesUrl ? document.querySelectorAll("[data-completes]") : []) {
  const suggestions = new Suggestions(field);
  let loading;
  field.addEventListener("focus", () => (loading ??= loadNames(namesUrl)));
  field.addEventListener("input", async () => {
    const names = await loading;
    if (document.activeElement === field) suggestions.offer(namesAt(field, names));
  });
  field.addEventListener("keydown", (event) => {
    if (suggestions.press(event, { tabTakesFirst: true })) event.preventDefault();
  });
}

// Leaving the page, also by another of its forms, would lose what is typed into a guarded one.
const unsaved = new Set(document.querySelectorAll("[data-unsaved], form[data-guarded]:has(.errorlist, .notice.error)"));
document.addEventListener("input", ({ target }) => target.form?.matches("[data-guarded]") && unsaved.add(target.form));
document.addEventListener("submit", ({ target }) => unsaved.delete(target));
addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

const tab = document.querySelector(".tabs [aria-current]");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - innerWidth / 3;
