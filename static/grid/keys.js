// The keyboard and the clipboard, as in a spreadsheet.
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export function listenToKeys(grid, { save, tell }) {
  const { cursor, selection } = grid;
  // Escape lets the next Tab leave the grid.
  let letsGo = false;
  // After Tab along a row, Enter returns to the column where that began.
  let rowStart;

  function step([rows, columns], { shiftKey = false } = {}) {
    const from = shiftKey ? selection.end : selection.active;
    const last = rows > 1 ? Math.max(from.row, grid.rows.shown.length - 1) : Infinity;
    const to = { row: Math.min(from.row + rows, last), column: from.column + columns };
    grid.select(shiftKey ? selection.active : to, to);
  }

  // Returns false at the grid's first and last cell, where the focus moves on.
  function tab(direction) {
    grid.commit();
    const width = grid.rows.columns.length;
    const next = selection.active.row * width + selection.active.column + direction;
    if (next < 0 || next >= grid.rowCount * width) return false;
    grid.select({ row: Math.floor(next / width), column: next % width });
  }

  function enter(event, start) {
    grid.commit({ everywhere: event.ctrlKey || event.metaKey });
    if (event.ctrlKey || event.metaKey) return;
    const { row, column } = selection.active;
    grid.select({ row: row + (event.shiftKey ? -1 : 1), column: start ?? column });
  }

  function whileEditing(event) {
    if (cursor.suggestions.press(event, { tabTakesFirst: cursor.isFormula })) return;
    if (event.key === "Escape") return grid.cancel();
    if (event.key === "Enter" && event.altKey) return cursor.field.setRangeText("\n", ...caret(cursor.field), "end");
    if (event.key in STEPS && cursor.mode === "typing" && !cursor.isFormula) return step(STEPS[event.key]);
    return false;
  }

  function withControl(event) {
    if (event.key in STEPS) return step(STEPS[event.key].map((sign) => sign && sign * Infinity), event);
    const actions = {
      home: () => step([-Infinity, -Infinity], event),
      end: () => step([Infinity, Infinity], event),
      a: () => grid.selectColumns(0, Infinity),
      " ": () => grid.selectColumns(selection.range.left, selection.range.right),
      d: () => grid.fillDown(),
      z: () => (event.shiftKey ? grid.redo() : grid.undo()),
      y: () => grid.redo(),
      "-": () => grid.deleteRows(),
      "+": () => grid.insertRows(),
    };
    const action = actions[event.key.toLowerCase()];
    return action ? action() : false;
  }

  function whileSelecting(event) {
    // Control with Alt is how some keyboards type signs such as {.
    if ((event.ctrlKey && !event.altKey) || event.metaKey) return withControl(event);
    if (event.altKey && event.key === "ArrowDown") return grid.mayEdit && cursor.listValues();
    if (event.key in STEPS) return step(STEPS[event.key], event);
    if (event.key === " " && cursor.column.kind === "mark") return grid.toggleMarks();
    const actions = {
      PageDown: () => step([grid.view.pageSize, 0], event),
      PageUp: () => step([-grid.view.pageSize, 0], event),
      Home: () => step([0, -Infinity], event),
      End: () => step([0, Infinity], event),
      F2: () => grid.mayEdit && cursor.edit(),
      Delete: () => grid.clear(),
      Backspace: () => grid.clear(),
      Escape: () => (letsGo = true),
    };
    return event.key in actions ? actions[event.key]() : false;
  }

  // Each handler returns false where the key is left to the browser.
  function press(event) {
    const [leaves, start] = [letsGo, rowStart];
    if (event.key !== "Shift") letsGo = false;
    if ((event.ctrlKey || event.metaKey) && event.key === "s") return save();
    if (cursor.mode && whileEditing(event) !== false) return;
    if (event.key === "Tab") {
      rowStart ??= selection.active.column;
      return !leaves && tab(event.shiftKey ? -1 : 1);
    }
    if (event.key === "Enter" || event.key in STEPS) rowStart = undefined;
    if (event.key === "Enter") return enter(event, start);
    return !cursor.mode && whileSelecting(event);
  }

  const { field } = cursor;
  field.addEventListener("keydown", (event) => event.isComposing || press(event) === false || event.preventDefault());
  field.addEventListener("blur", () => document.hasFocus() && grid.commit());
  field.addEventListener("focus", () => cursor.mode || field.select());
  grid.root.addEventListener("mousedown", () => (rowStart = undefined));
  for (const type of ["copy", "cut", "paste"]) {
    field.addEventListener(type, (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (cursor.mode && !text.includes("\t")) return;
      event.preventDefault();
      grid.cancel();
      if (type === "paste") tell(text && grid.paste(text));
      else grid.copy(event.clipboardData);
      if (type === "cut") grid.clear();
    });
  }
}

const caret = (field) => [field.selectionStart, field.selectionEnd];
