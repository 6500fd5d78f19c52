// Selecting with the mouse: cells, whole rows by their number, and whole columns by their heading.
export function listenToMouse(grid) {
  const { view, cursor, selection } = grid;

  function selectAt(event, extending) {
    const cell = view.cellAt(event);
    const active = extending ? selection.active : cell;
    if (cell.column >= 0) grid.select(active, cell);
    else grid.select(active, { row: cell.row, column: extending === "cells" ? 0 : Infinity }, null);
  }

  view.body.addEventListener("mousedown", (event) => {
    if (event.button) return;
    event.preventDefault();
    const kind = view.cellAt(event).column < 0 ? "rows" : "cells";
    selectAt(event, event.shiftKey && kind);
    cursor.focus();
    // The cell under the pointer has been drawn anew, so the browser would report no double click.
    if (event.detail === 2 && kind === "cells" && grid.mayEdit) {
      if (cursor.column.kind === "mark") grid.toggleMarks();
      else cursor.edit();
      return;
    }
    const dragging = new AbortController();
    addEventListener("mousemove", (move) => selectAt(move, kind), { signal: dragging.signal });
    addEventListener("mouseup", () => dragging.abort(), { once: true });
  });

  view.head.addEventListener("mousedown", (event) => {
    if (event.button || event.target.closest("button, input")) return;
    event.preventDefault();
    const { column } = view.cellAt(event);
    if (column < 0) grid.selectColumns(0, Infinity);
    else grid.selectColumns(event.shiftKey ? selection.active.column : column, column);
    cursor.focus();
  });
}
