// Comforts for the workbench, which also works without them: confirmations, and a grid that feels like a sheet.
document.addEventListener("click", (event) => {
  const question = event.target.dataset?.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

const grid = document.getElementById("grid");
const cellsOf = (row) => [...row.querySelectorAll("td > input:not([type])")];

function addRow(body) {
  const row = body.lastElementChild.cloneNode(true);
  row.querySelector("th").firstChild.textContent = "new";
  row.querySelector("[name=origin]").value = "[null, null]";
  for (const leftover of row.querySelectorAll(".mistake, [type=checkbox]")) leftover.remove();
  for (const input of cellsOf(row)) {
    Object.assign(input, { name: `r${body.children.length}`, value: "", defaultValue: "", className: "" });
    input.removeAttribute("aria-invalid");
    input.ariaLabel = input.ariaLabel.replace(/\d+$/, body.children.length + 1);
  }
  return body.appendChild(row);
}

function edited(input) {
  input.classList.add("edited");
  grid.dataset.unsaved = "";
}

// Tab-separated text as spreadsheets copy it: a cell with a line break or a quote is in quotes.
function parseBlock(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text
    .replace(/\r?\n$/, "")
    .matchAll(/(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r?\n|$)/g)) {
    rows.at(-1).push(quoted === undefined ? bare : quoted.replaceAll('""', '"').replace(/\r?\n/g, "; "));
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

function paste(event) {
  const text = event.clipboardData.getData("text/plain");
  let row = event.target.closest("tbody tr");
  if (!row || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  const [block, left] = [parseBlock(text), cellsOf(row).indexOf(event.target)];
  if (block.length > 200 || block.some((texts) => left + texts.length > cellsOf(row).length)) {
    return alert("This block does not fit here. For many rows, use the box below the grid.");
  }
  for (const texts of block) {
    texts.forEach((value, offset) => edited(Object.assign(cellsOf(row)[left + offset], { value })));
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

if (grid) {
  grid.addEventListener("paste", paste);
  grid.addEventListener("keydown", step);
  grid.addEventListener("input", ({ target }) => {
    if (target.form !== grid) return;
    edited(target);
    if (target.closest("tbody tr:last-child")) addRow(target.closest("tbody"));
  });
  grid.addEventListener("submit", () => delete grid.dataset.unsaved);
  addEventListener("beforeunload", (event) => "unsaved" in grid.dataset && event.preventDefault());
}
