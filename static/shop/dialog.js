// Turns the server's open dialog into a modal one, which Escape and a phone's back gesture cancel.
const byId = (id) => document.getElementById(id);

// A conflict has no plain way out: its button starts again, which no key should do by accident.
function cancel() {
  const canCancel = byId("cancel").value === "cancel";
  if (canCancel) byId("cancel").click();
  return canCancel;
}

export function openDialog() {
  const dialog = byId("dialog");
  if (!dialog) return;
  dialog.removeAttribute("open");
  dialog.showModal();
  dialog.querySelector("[autofocus]")?.focus({ preventScroll: true }); // a frame in another site ignores the attribute
  dialog.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    cancel();
  });
  dialog.addEventListener("close", () => {
    if (dialog.isConnected && !cancel()) dialog.showModal();
  });
}
