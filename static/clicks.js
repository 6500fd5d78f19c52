// Sends the configurator's clicks one at a time, each on top of the answer to the one before, so that none is
// lost or answered from an old state. Without this script the same forms work by whole pages.
import { applyFilters } from "./filters.js";
import { nameButtons, rememberView } from "./view.js";

const byId = (id) => document.getElementById(id);
const failure = byId("failure");
const waiting = [];
let sending = false;
let opener = null; // the button that led to the open dialog

function showWaiting() {
  byId("board").setAttribute("aria-busy", waiting.length > 0);
  for (const element of document.querySelectorAll(".waiting")) element.classList.remove("waiting");
  for (const click of waiting) byId(click.id)?.classList.add("waiting");
}

function sendNext() {
  showWaiting();
  const click = waiting[0];
  const dialog = byId("dialog");
  // Clicks made before a dialog opened wait until it has been answered.
  if (sending || !click || !failure.hidden || (dialog && !click.inDialog)) return;
  const values = {};
  for (const input of (dialog ?? byId("state")).querySelectorAll("input[type=hidden]"))
    values[input.name] = input.value;
  if (!dialog) opener = click.id;
  sending = true;
  htmx
    .ajax("GET", location.pathname, {
      source: document.body,
      target: "#board",
      swap: "outerHTML",
      values: { ...values, ...click.values },
    })
    .catch(() => {}); // reported by htmx:afterRequest
}

document.addEventListener("submit", (event) => {
  if (!event.target.closest("#board")) return;
  event.preventDefault();
  const data = new FormData(event.target, event.submitter);
  const values = { do: data.get("do"), ...(data.has("text") && { text: data.get("text") }) };
  const click = { values, id: event.submitter?.id, inDialog: Boolean(event.target.closest("dialog")) };
  if (!click.inDialog) waiting.push(click);
  else if (!waiting[0]?.inDialog) waiting.unshift(click);
  sendNext();
});

let restoreView = null;

document.addEventListener("htmx:beforeSwap", (event) => {
  if (event.detail.shouldSwap) restoreView = rememberView(waiting[0].values.do);
});

document.addEventListener("htmx:afterRequest", (event) => {
  sending = false;
  if (!event.detail.successful) return fail(event.detail.xhr);
  waiting.shift();
  restoreView(applyFilters, opener);
  openDialog();
  byId("announcer").textContent = byId("board").dataset.announce;
  setTimeout(sendNext); // htmx is not yet done with this request
  showWaiting();
});

function fail(request) {
  const cause = new DOMParser().parseFromString(request.responseText || "", "text/html").getElementById("cause");
  const reason =
    cause?.textContent ?? (request.status ? "The server had a problem" : "The server could not be reached");
  failure.firstElementChild.textContent = `Your last click was not applied. ${reason}.`;
  (byId("dialog") ?? byId("content")).append(failure); // outside a modal dialog it could not be clicked
  failure.hidden = false;
  byId("retry").focus();
}

failure.addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  const click = target.id === "discard" ? waiting.shift() : waiting[0];
  failure.hidden = true;
  byId("content").append(failure);
  byId(click.id)?.focus({ preventScroll: true });
  sendNext();
});

function openDialog() {
  const dialog = byId("dialog");
  if (!dialog) return;
  dialog.removeAttribute("open");
  dialog.showModal();
  dialog.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    if (byId("cancel").value === "cancel") byId("cancel").click();
  });
  // A phone's back gesture closes it without a key.
  dialog.addEventListener(
    "close",
    () => dialog.isConnected && (byId("cancel").value === "cancel" ? byId("cancel").click() : dialog.showModal()),
  );
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("#quote, #share");
  if (link && waiting.length) return event.preventDefault(); // it still points at the state before those clicks
  if (link?.id !== "share" || !navigator.clipboard) return;
  event.preventDefault();
  navigator.clipboard.writeText(link.href).then(
    () => (link.textContent = byId("announcer").textContent = "Copied"),
    () => location.assign(link.href),
  );
});

document.documentElement.classList.add("scripts");
nameButtons();
openDialog();
