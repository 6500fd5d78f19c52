// Asks before a deletion, and takes a file that is dropped on a form. The workbench also works without it.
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
