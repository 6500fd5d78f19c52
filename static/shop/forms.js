// Chromium goes through all of a form's buttons whenever one is added or removed, so on a large page a click that
// changes thousands of values would take a minute. There the buttons leave their form, and clicks.js sends them.
const MANY_BUTTONS = 2000;

export function leaveLargeForm(form) {
  if (form.querySelectorAll("button").length < MANY_BUTTONS) return;
  const layout = Object.assign(document.createElement("div"), { id: form.id, className: form.className });
  const carried = form.querySelector("#carried");
  form.replaceWith(layout);
  layout.append(...form.childNodes);
  // The buttons for languages load a whole page, so they keep the form and what it carries.
  Object.assign(form, { id: "speaking", className: "", hidden: true }).append(carried);
  layout.after(form);
  for (const button of document.querySelectorAll(".languages button")) button.setAttribute("form", form.id);
}
