// The dialog that raises or lowers the selected amounts. The server does the arithmetic, which is exact there.
import { ask } from "./server.js";

const KINDS = ["amount", "formula"];

export function amountsDialog(grid, tell) {
  const dialog = grid.root.querySelector("dialog");
  const form = dialog.querySelector("form");
  const mistake = dialog.querySelector(".mistake");
  const button = grid.root.querySelector("[data-do=amounts]");
  if (button) button.hidden = !grid.rows.columns.some(({ kind }) => KINDS.includes(kind));
  const growing = grid.root.querySelector(".growing input");
  let cells = [];

  form.addEventListener("submit", async (event) => {
    if (event.submitter.value === "cancel") return;
    event.preventDefault();
    const texts = cells.map((cell) => grid.textAt(...cell));
    const answer = await ask(form.dataset.url, { texts, by: form.by.value, multiple: form.multiple.value });
    mistake.textContent = answer.problems?.[0] ?? "";
    if (answer.problems) return;
    dialog.close();
    // The amounts of a price characteristic are its values, so the new ones have to be added to it.
    if (growing && cells.some(([, column]) => grid.rows.columns[column].options.length)) growing.checked = true;
    grid.write(cells.map((cell, index) => [...cell, answer.texts[index] ?? texts[index]]));
    const left = answer.texts.filter((text) => text === null).length;
    tell(left && `${left} of the cells hold no plain amount, and stay as they are.`);
  });

  const isAmount = ([row, column]) => KINDS.includes(grid.rows.columns[column].kind) && grid.textAt(row, column);
  const selected = () => [...grid.selection.cells()].filter(isAmount);

  // A table's amounts are all prices. So where none of them is selected, it is about all that are shown.
  return () => {
    if (growing && !selected().length) grid.selectColumns(0, Infinity);
    cells = selected();
    if (!cells.length) return tell("Select some cells with prices or other amounts first.");
    const names = [...new Set(cells.map(([, column]) => grid.rows.columns[column].name))];
    const where = grid.rows.crossed ? "" : ` under ${names.join(", ")}`;
    dialog.querySelector("output").value = `${cells.length.toLocaleString("en")} selected${where}.`;
    dialog.showModal();
  };
}
