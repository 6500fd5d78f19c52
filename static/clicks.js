// Sends the configurator's clicks one at a time, each on top of the answer to the one before, so that none is
// lost or answered from an old state. Without this script the same forms work by whole pages.
import { openDialog } from "./dialog.js";
import { applyFilters } from "./filters.js";
import { nameButtons, rememberView } from "./view.js";

const byId = (id) => document.getElementById(id);
const failure = byId("failure");
const waiting = [];
let sending = false;
let swapping = false;
let pressing = false; // a swap between a press and its release would swallow that click
let opener = null; // the button that led to the open dialog
let wantedLink = null; // the id of a link that was clicked while it still pointed at an earlier state
let restoreView = null;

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
  if (sending || pressing || !click || !failure.hidden || (dialog && !click.inDialog)) return;
  const values = { ...click.values };
  for (const input of (dialog ?? byId("state")).querySelectorAll("input[type=hidden]")) {
    values[input.name] = input.value;
  }
  if (!dialog) opener = click.id;
  sending = true;
  const request = { source: document.body, target: "#board", swap: "outerHTML", values };
  htmx.ajax("GET", location.pathname, request).catch(() => {}); // reported by htmx:afterRequest
}

// The text that a typed field has once the waiting clicks are answered, if it is accepted.
function textToCome(input) {
  const action = input.form.elements.do.value;
  return waiting.findLast((click) => click.values.do === action)?.values.text ?? input.defaultValue;
}

function enqueue(form, submitter) {
  const data = new FormData(form, submitter);
  const click = { values: { do: data.get("do") }, id: submitter?.id, inDialog: Boolean(form.closest("dialog")) };
  if (data.has("text")) {
    // Leaving a field and then pressing its button is one step.
    if (waiting.length && textToCome(form.elements.text) === data.get("text")) return;
    click.values.text = data.get("text");
  }
  click.followsTyping = waiting.some((earlier) => "text" in earlier.values);
  if (!click.inDialog) waiting.push(click);
  else if (!waiting[0]?.inDialog) waiting.unshift(click);
  sendNext();
}

document.addEventListener("submit", (event) => {
  if (!event.target.closest("#board")) return;
  event.preventDefault();
  enqueue(event.target, event.submitter);
});

// Leaving a field applies it. Switching to another window leaves it the active element, and applies nothing.
document.addEventListener("focusout", ({ target }) => {
  if (swapping || !target.matches("#board .entry input") || document.activeElement === target) return;
  if (target.value !== textToCome(target)) enqueue(target.form, target.parentElement.querySelector("button"));
});

document.addEventListener("mousedown", (event) => (pressing = event.button === 0), true);
for (const release of ["mouseup", "dragend", "contextmenu", "blur"]) {
  addEventListener(release, () => {
    pressing = false;
    setTimeout(sendNext); // after the click that this release makes
  });
}

document.addEventListener("htmx:beforeSwap", (event) => {
  if (!event.detail.shouldSwap) return;
  restoreView = rememberView(waiting);
  swapping = true;
});

document.addEventListener("htmx:afterRequest", (event) => {
  sending = swapping = false;
  if (!event.detail.successful) {
    fail(event.detail.xhr);
    return;
  }
  waiting.shift();
  const needsAnswer = Boolean(document.querySelector("#dialog, #board .mistake"));
  restoreView(applyFilters, opener);
  openDialog();
  byId("announcer").textContent = byId("board").dataset.announce;
  showWaiting();
  if (needsAnswer) wantedLink = null;
  if (wantedLink && !waiting.length) {
    byId(wantedLink)?.click();
    wantedLink = null;
  }
  setTimeout(sendNext); // htmx is not yet done with this request
});

function fail(request) {
  const cause = new DOMParser().parseFromString(request.responseText || "", "text/html").getElementById("cause");
  const general = request.status ? "The server had a problem" : "The server could not be reached";
  failure.firstElementChild.textContent = `Your last click was not applied. ${cause?.textContent ?? general}.`;
  (byId("dialog") ?? byId("content")).append(failure); // outside a modal dialog it could not be clicked
  failure.hidden = false;
  wantedLink = null;
  byId("retry").focus();
}

failure.addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  const click = waiting[0];
  if (target.id === "discard") {
    waiting.shift();
    const field = byId(click.id)?.form?.elements.text;
    if (field) field.value = textToCome(field);
  }
  failure.hidden = true;
  byId("content").append(failure);
  byId(click.id)?.focus({ preventScroll: true });
  sendNext();
});

async function copy(link) {
  try {
    await navigator.clipboard.writeText(link.href);
    link.textContent = byId("announcer").textContent = "Copied";
  } catch {
    location.assign(link.href);
  }
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("#quote, #share");
  if (!link) return;
  if (waiting.length) {
    event.preventDefault();
    wantedLink = link.id;
  } else if (link.id === "share" && navigator.clipboard) {
    event.preventDefault();
    copy(link);
  }
});

document.documentElement.classList.add("scripts");
nameButtons();
openDialog();
