// Starts the grid on a page, and ties its parts together.
import { loadNames } from "../names.js";
import { amountsDialog } from "./amounts.js";
import { Grid } from "./grid.js";
import { listenToKeys } from "./keys.js";
import { listenToMouse } from "./mouse.js";
import { Panel } from "./panel.js";
import { Store } from "./store.js";

const PAUSE = 300;

const root = document.getElementById("sheet");
const grid = new Grid(root);
const panel = new Panel(grid);
const tell = (...problems) => panel.tell(...problems);
const store = new Store(grid, tell);

function afterPause(work) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, PAUSE);
  };
}

function goToMistake() {
  const { shown, columns } = grid.rows;
  const order = ({ row, column }) => row * columns.length + column;
  const inRow = (own, row) => Object.keys(grid.errors.get(own) ?? {}).map((column) => ({ row, column: Number(column) }));
  const cells = shown.flatMap(inRow);
  const next = cells.find((cell) => order(cell) > order(grid.selection.active)) ?? cells[0];
  if (next) grid.select(next);
}

function tellRefused({ problems, isOutdated, token }) {
  if (isOutdated && token) return tell(...problems, "Nothing was saved. Save again to put your edits on top of theirs.");
  if (isOutdated) return tell(...problems, "Its columns changed too. Copy your edited rows, then load the page again.");
  const advice = ["Nothing was saved."];
  if (grid.errors.size) advice.push("Correct the marked cells, then save again.");
  if (grid.errors.size && root.querySelector(".growing input:not(:checked)")) {
    advice.push("For a value that is new, tick “Add values that the product lacks”.");
  }
  tell(advice.join(" "), ...problems);
  goToMistake();
}

// Nothing can be typed meanwhile, since the rows are loaded anew afterwards.
async function save() {
  grid.commit();
  if (!grid.mayEdit || root.inert) return;
  if (!grid.rows.editCount) return tell("There is nothing to save.");
  root.inert = true;
  const answer = await store.save();
  root.inert = false;
  panel.unsaved = grid.rows.editCount;
  grid.draw();
  grid.cursor.focus();
  if (answer.problems) return tellRefused(answer);
  panel.tellSaved(answer);
  document.body.dispatchEvent(new Event("saved"));
}

function listenToButtons() {
  const actions = {
    save,
    undo: () => grid.undo(),
    redo: () => grid.redo(),
    fill: () => grid.fillDown(),
    insert: () => grid.insertRows(),
    delete: () => grid.deleteRows(),
    amounts: amountsDialog(grid, tell),
    list: () => grid.cursor.listValues(),
    mistake: goToMistake,
  };
  root.addEventListener("click", ({ target }) => {
    if (target.matches(".sort")) store.sortBy(Number(target.parentElement.dataset.column));
    if (!target.dataset.do) return;
    grid.cursor.focus();
    actions[target.dataset.do]();
  });
}

function listenToEdits() {
  const check = afterPause(() => root.inert || store.check());
  const filter = afterPause(() => store.filter());
  grid.addEventListener("edited", () => {
    panel.unsaved = grid.rows.editCount;
    root.querySelector(".saved").hidden = true;
    store.forgetCheck();
    check();
  });
  root.querySelector(".growing input")?.addEventListener("change", check);
  grid.view.head.addEventListener("input", ({ target }) => {
    store.queries.set(`f${target.parentElement.dataset.column}`, target.value);
    filter();
  });
  document.addEventListener("submit", (event) => {
    if (!panel.unsaved || root.contains(event.target)) return;
    event.preventDefault();
    tell("The grid has edits that are not saved. Press its Save button first, or undo them.");
    root.scrollIntoView();
  });
  addEventListener("beforeunload", (event) => (panel.unsaved || grid.cursor.mode) && event.preventDefault());
}

root.hidden = false;
await store.load();
if (grid.rows) {
  listenToKeys(grid, { save, tell });
  listenToMouse(grid);
  listenToButtons();
  listenToEdits();
  grid.view.scroller.addEventListener("scroll", () => grid.draw());
  new ResizeObserver(() => {
    grid.view.measure();
    grid.draw();
  }).observe(root);
  const row = Number(store.queries.get("row"));
  if (row) grid.select({ row: row - 1, column: 0 }, { row: row - 1, column: Infinity }, "active");
  root.ariaBusy = false;
  if (grid.rows.columns.some(({ kind }) => kind === "rule" || kind === "formula")) {
    grid.cursor.knowNames(await loadNames(root.dataset.names));
  }
}
