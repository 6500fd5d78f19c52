// A number can be picked on its track. That only fills in the field and presses its button.
const isTrack = (element) => element.matches(".track input");

document.addEventListener("input", ({ target }) => {
  if (!isTrack(target)) return;
  const field = target.closest(".entry").querySelector("input[name]");
  field.value = target.value.replace(".", target.dataset.separator);
});

document.addEventListener("change", ({ target }) => {
  if (isTrack(target)) target.closest(".entry").querySelector("button").click();
});
