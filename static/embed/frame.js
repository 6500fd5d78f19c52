// The frame's side of <varitab-configurator>. It tells nothing until a listed origin has answered, and then only that.
const root = document.documentElement;
const origins = root.dataset.origins.split(" ");
const FOLLOWERS = "dialog, #failure, #bar, .groups, .showcase, #picture, .stage";
const view = new CSSStyleSheet();
document.adoptedStyleSheets = [view];
let shop = null;
let lastTold = null;

const tell = (varitab, facts) => shop && parent.postMessage({ varitab, ...facts }, shop);

function tellSize() {
  const height = Math.ceil(document.body.getBoundingClientRect().height);
  const dialog = document.getElementById("dialog");
  tell("size", { height: dialog ? Math.max(height, dialog.offsetHeight + 32) : height });
}

// A field then shows something else than the configuration has, so that must not be sold.
function isTyping() {
  const fields = [...document.querySelectorAll("#board .entry input[name]")];
  return fields.some((own) => own.value !== own.defaultValue) || document.querySelector("#board .mistake:not(:empty)");
}

function tellState() {
  const told = document.getElementById("told")?.dataset;
  if (told && shop) {
    const detail = { ...JSON.parse(told.detail), ...(isTyping() && { status: "open", total: null, code: null }) };
    if (JSON.stringify(detail) !== lastTold) tell(told.kind, { detail, address: location.href });
    lastTold = JSON.stringify(detail);
  }
  tellSize();
}

// What stays in view on a page of its own does so here by these two margins. They are set on just the elements that
// use them, since a change on the root would restyle every value.
function showView({ top, height }) {
  const above = Math.min(Math.max(top, 0), innerHeight);
  const below = Math.min(Math.max(innerHeight - top - height, 0), innerHeight);
  view.replaceSync(`${FOLLOWERS} { --above: ${above}px; --below: ${below}px; --screen: ${height}px }`);
}

addEventListener("message", ({ source, origin, data }) => {
  if (source !== parent || !origins.includes(origin) || data?.varitab !== "view") return;
  showView(data);
  if (shop) return;
  shop = origin;
  tell("page", { title: document.title, isNext: document.referrer.startsWith(`${location.origin}/`) });
  tellState();
});

// Only the shop's page can scroll. On a phone, the picture or the groups cover the top of it.
function bringIntoView(element) {
  const cover = innerWidth <= 960 && document.querySelector("#picture, .unstaged .groups");
  tell("show", { top: element.getBoundingClientRect().top - (cover?.offsetHeight ?? 0) - 16 });
}

document.addEventListener("click", (event) => {
  const target = document.getElementById(event.target.closest("a[href^='#']")?.hash.slice(1));
  if (!target || !shop) return;
  event.preventDefault();
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  bringIntoView(target);
  setTimeout(bringIntoView, 200, target); // by then, the blocks around it have their true heights
});

document.addEventListener("shifted", ({ detail }) => tell("shift", { by: detail }));
new ResizeObserver(tellSize).observe(document.body);
for (const type of ["answered", "input", "click"]) document.addEventListener(type, tellState);
parent.postMessage({ varitab: "ready" }, "*");
