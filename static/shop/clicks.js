// Sends the configurator's clicks one at a time, each on top of the answer to the one before, so that none is
// lost or answered from an old state. Without this script the same forms work by whole pages.
import { openDialog } from "./dialog.js";
import { applyFilters } from "./filters.js";
import { leaveLargeForm } from "./forms.js";
import { applyPieces } from "./pieces.js";
import "./tracks.js";
import { keepingView, named, nameOf } from "./view.js";

const byId = (id) => document.getElementById(id);
const board = byId("board");
const failure = byId("failure");
const waiting = [];
let marked = [];
let sending = false;
let swapping = false;
let pressing = false; // a change of layout between a press and its release could swallow that click
let isAdded = false; // a double click puts it in the basket once
let opener = null; // the name of the button that led to the open dialog
let wayOut = null; // what leads off the page, if it was clicked while it still stood for an earlier state

// A clicked value is marked at once, before the server has answered.
function showWaiting() {
  board.setAttribute("aria-busy", waiting.length > 0);
  for (const element of marked) element.classList.remove("waiting", "choosing");
  marked = [];
  for (const click of waiting) {
    const element = named(click.name);
    if (!element) continue;
    marked.push(element);
    const isTaken = element.value === click.values.do && element.parentElement.matches(".available, .declined");
    element.classList.add(isTaken ? "choosing" : "waiting");
  }
}

function sendNext() {
  showWaiting();
  const click = waiting[0];
  const dialog = byId("dialog");
  // Clicks made before a dialog opened wait until it has been answered.
  if (sending || pressing || !click || !failure.hidden || (dialog && !click.inDialog)) return;
  const values = { ...click.values, stamp: board.dataset.stamp };
  for (const input of (dialog ?? byId("carried")).querySelectorAll("input[type=hidden]")) {
    values[input.name] = input.value;
  }
  if (!dialog) opener = click.name;
  sending = true;
  const request = { source: board, target: board, swap: "pieces", values };
  htmx.ajax("GET", location.pathname, request).catch(() => {}); // reported by htmx:afterRequest
}

htmx.defineExtension("pieces", {
  handleSwap(style, target, fragment) {
    if (style !== "pieces") return false;
    swapping = true;
    keepingView(waiting, opener, () => {
      applyPieces(fragment);
      applyFilters();
    });
    swapping = false;
    return [];
  },
});

// The text that a typed field has once the waiting clicks are answered, if it is accepted.
function textToCome(input) {
  const action = input.form.elements.do.value;
  return waiting.findLast((click) => click.values.do === action)?.values.text ?? input.defaultValue;
}

function enqueue(form, submitter) {
  const isTyped = form !== null && "text" in form.elements;
  const values = isTyped ? { do: form.elements.do.value, text: form.elements.text.value } : { do: submitter.value };
  // Leaving a field and then pressing its button is one step.
  if (isTyped && waiting.length && textToCome(form.elements.text) === values.text) return;
  const click = {
    values,
    name: nameOf(submitter),
    inDialog: Boolean(form?.closest("dialog")),
    followsTyping: waiting.some((earlier) => "text" in earlier.values),
  };
  if (!click.inDialog) waiting.push(click);
  else if (!waiting[0]?.inDialog) waiting.unshift(click);
  sendNext();
}

document.addEventListener("submit", (event) => {
  if (event.target.id === "adding") {
    if (isAdded) event.preventDefault();
    isAdded = true;
    setTimeout(() => (isAdded = false), 3000);
    return;
  }
  if (!board.contains(event.submitter)) return;
  event.preventDefault();
  enqueue(event.target, event.submitter);
});

board.addEventListener("click", ({ target }) => {
  const button = target.closest("button[name=do]");
  if (button && !button.form) enqueue(null, button);
});

// Leaving a field applies it. Switching to another window leaves it the active element, and applies nothing. In a
// frame, going to the page around it looks the same, and does apply it.
board.addEventListener("focusout", ({ target }) => {
  const staysActive = document.activeElement === target && parent === window;
  if (swapping || !target.matches(".entry input[name]") || staysActive) return;
  if (target.value !== textToCome(target)) enqueue(target.form, target.closest(".entry").querySelector("button"));
});

document.addEventListener("mousedown", (event) => (pressing = event.button === 0), true);
for (const release of ["mouseup", "dragend", "contextmenu", "blur"]) {
  addEventListener(release, () => {
    pressing = false;
    setTimeout(sendNext); // after the click that this release makes
  });
}

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const isLoadingAnew = ["HX-Redirect", "HX-Refresh"].some((name) => detail.xhr.getResponseHeader(name));
  if (isLoadingAnew) return;
  sending = swapping = false;
  if (!detail.successful) {
    fail(detail.xhr);
    return;
  }
  waiting.shift();
  openDialog();
  showWaiting();
  document.dispatchEvent(new Event("answered"));
  if (board.querySelector("#dialog, .mistake:not(:empty)")) wayOut = null;
  if (wayOut && !waiting.length) {
    if (wayOut.isConnected) wayOut.click();
    wayOut = null;
  }
  setTimeout(sendNext); // htmx is not yet done with this request
});

function fail(request) {
  const cause = new DOMParser().parseFromString(request.responseText || "", "text/html").getElementById("cause");
  const { lost, broken, unreached } = failure.dataset;
  failure.firstElementChild.textContent = `${lost} ${cause?.textContent ?? (request.status ? broken : unreached)}`;
  (byId("dialog") ?? byId("content")).append(failure); // outside a modal dialog it could not be clicked
  failure.hidden = false;
  wayOut = null;
  byId("retry").focus();
}

failure.addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  const button = named(waiting[0].name);
  if (target.id === "discard") {
    waiting.shift();
    const field = button?.form?.elements.text;
    if (field) field.value = textToCome(field);
  }
  failure.hidden = true;
  byId("content").append(failure);
  button?.focus({ preventScroll: true });
  sendNext();
});

async function copy(link) {
  try {
    await navigator.clipboard.writeText(link.href);
    link.textContent = byId("announcer").textContent = link.dataset.copied;
  } catch {
    if (parent === window) location.assign(link.href);
    else open(link.href);
  }
}

document.addEventListener("click", (event) => {
  const element = event.target.closest("#quote, #add, #share, .languages button");
  if (!element) return;
  if (waiting.length) {
    event.preventDefault();
    wayOut = element;
  } else if (element.id === "share" && navigator.clipboard) {
    event.preventDefault();
    copy(element);
  }
});

leaveLargeForm(byId("state"));
document.documentElement.classList.add("scripts");
openDialog();
