// Makes the grid feel like a sheet: pasting blocks, arrow keys, and rows that grow. It also works without this.
const MAX_PASTED_ROWS = 200;
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|[^\t\r\n]*)(\t|\r\n?|\n|$)/g;

const grid = document.getElementById("grid");
const cellsOf = (row) => [...row.querySelectorAll("td > input:not([type])")];

function addRow(body) {
  const row = body.lastElementChild.cloneNode(true);
  const number = body.children.length;
  row.querySelector("th").firstChild.textContent = "new";
  row.querySelector("[name=origin]").value = "[null, null]";
  for (const leftover of row.querySelectorAll(".mistake, [type=checkbox]")) leftover.remove();
  for (const input of cellsOf(row)) {
    Object.assign(input, { name: `r${number}`, value: "", defaultValue: "", className: "" });
    input.removeAttribute("aria-invalid");
    input.ariaLabel = input.ariaLabel.replace(/\d+$/, number + 1);
  }
  return body.appendChild(row);
}

function markEdited(input) {
  input.classList.add("edited");
  grid.dataset.unsaved = "";
}

// As in clipboard.py: quotes are the spreadsheet's only round a tab, a line break or a quote. "*" keeps its own.
function readBlock(text) {
  const rows = [[]];
  for (const [whole, quoted, end] of text.replace(/[\r\n]+$/, "").matchAll(CELL)) {
    const wasWrapped = /[\t\r\n"]/.test(quoted ?? "");
    const cell = wasWrapped ? quoted.replaceAll('""', '"') : whole.slice(0, whole.length - end.length);
    rows.at(-1).push(cell.replace(/\r\n?|\n/g, "; "));
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

function paste(event) {
  const text = event.clipboardData.getData("text/plain");
  let row = event.target.closest("tbody tr");
  const isCopiedCells = /[\t\n]/.test(text.trim()) || /^""".*"""\s*$/.test(text);
  if (!row || !isCopiedCells) return;
  event.preventDefault();
  const block = readBlock(text);
  const left = cellsOf(row).indexOf(event.target);
  if (block.length > MAX_PASTED_ROWS || block.some((texts) => left + texts.length > cellsOf(row).length)) {
    alert("This block does not fit here. For many rows, use the box below the grid.");
    return;
  }
  for (const texts of block) {
    for (const [offset, value] of texts.entries()) {
      const input = cellsOf(row)[left + offset];
      input.value = value;
      markEdited(input);
    }
    row = row.nextElementSibling ?? addRow(row.parentElement);
  }
}

function step(event) {
  const row = event.target.closest("tbody tr");
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  cellsOf(next)[cellsOf(row).indexOf(event.target)]?.select();
}

function typed({ target }) {
  if (target.form !== grid) return;
  markEdited(target);
  if (target.closest("tbody tr:last-child")) addRow(target.closest("tbody"));
}

grid.addEventListener("paste", paste);
grid.addEventListener("keydown", step);
grid.addEventListener("input", typed);
grid.addEventListener("submit", () => delete grid.dataset.unsaved);
addEventListener("beforeunload", (event) => {
  if ("unsaved" in grid.dataset) event.preventDefault();
});
