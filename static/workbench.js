// Asks before a deletion, takes a file that is dropped on a form, and copies a text. All pages work without it.
document.addEventListener("click", (event) => {
  const question = event.target.dataset?.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

const dropFieldAt = (event) => event.target.closest?.("form")?.querySelector("input.drop");

document.addEventListener("dragover", (event) => {
  if (dropFieldAt(event) && event.dataTransfer.types.includes("Files")) event.preventDefault();
});

document.addEventListener("drop", (event) => {
  const field = dropFieldAt(event);
  if (!field || event.dataTransfer.files.length !== 1) return;
  event.preventDefault();
  field.files = event.dataTransfer.files;
  field.form.requestSubmit();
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
