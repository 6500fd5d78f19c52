// The grid's state, and all that can be done to it. Keys, the mouse and the buttons call these methods.
import { readBlock, writeBlock, writeHtml } from "./clipboard.js";
import { Cursor } from "./cursor.js";
import { fitsHeader, isHeader, isSameHeading } from "./header.js";
import { labelOf } from "./labels.js";
import { Selection } from "./selection.js";
import { View } from "./view.js";

export class Grid extends EventTarget {
  errors = new Map();
  selection = new Selection(() => ({ row: this.rowCount - 1, column: this.rows.columns.length - 1 }));

  constructor(root) {
    super();
    this.root = root;
    this.mayEdit = "mayEdit" in root.dataset;
    this.view = new View(root.querySelector(".cells"));
    const options = { isPriced: "priced" in root.dataset, onPick: () => this.commit() };
    this.cursor = new Cursor(root.querySelector(".cursor"), options);
  }

  // There is always a blank row to type in.
  get rowCount() {
    return this.rows.shown.length + (this.mayEdit || !this.rows.shown.length ? 1 : 0);
  }

  textAt(row, column) {
    return this.rows.text(this.rows.shown[row], column);
  }

  draw() {
    const { selection, view } = this;
    selection.select(selection.active, selection.end);
    view.draw(this.rowCount, selection, this.errors);
    const { row, column } = selection.active;
    const own = this.rows.columns[column];
    const text = this.textAt(row, column);
    const error = this.errors.get(this.rows.shown[row])?.[column] ?? "";
    const place = this.#placeOf(row, own);
    this.cursor.lieOver(view.box(selection.active), own, text, place);
    this.cursor.field.ariaInvalid = Boolean(error);
    this.dispatchEvent(new CustomEvent("drawn", { detail: { place, text, label: labelOf(own, text), error } }));
  }

  #placeOf(position, column) {
    const row = this.rows.shown[position];
    if (this.rows.crossed && row && column !== this.rows.columns[0]) return `${this.rows.text(row, 0)}, ${column.name}`;
    return `${column.name}, ${row?.place === undefined ? "new row" : `row ${this.rows.index(row) + 1}`}`;
  }

  // `reveal` says which corner is scrolled to: "end", "active" or none.
  select(active, end = active, reveal = "end") {
    this.commit();
    this.selection.select(active, end);
    if (reveal) this.view.reveal(this.selection[reveal]);
    this.draw();
  }

  selectColumns(left, right) {
    const last = Math.max(0, this.rows.shown.length - 1);
    this.select({ row: 0, column: left }, { row: last, column: right }, null);
  }

  // With `everywhere`, what was typed goes into every selected cell.
  commit({ everywhere = false } = {}) {
    const text = this.cursor.finish();
    if (text === undefined) return;
    const { row, column } = this.selection.active;
    this.write((everywhere ? [...this.selection.cells()] : [[row, column]]).map((cell) => [...cell, text]));
  }

  cancel() {
    this.cursor.finish();
    this.draw();
  }

  #change(edit) {
    if (!this.mayEdit) return;
    edit();
    this.dispatchEvent(new Event("edited"));
    this.draw();
  }

  write(cells) {
    this.#change(() => this.rows.write(cells));
  }

  #fill(textFor) {
    this.write([...this.selection.cells()].map(([row, column]) => [row, column, textFor(row, column)]));
  }

  clear() {
    this.#fill(() => "");
  }

  // From the first selected row or, if only one is selected, from the row above it.
  fillDown() {
    const { top, bottom } = this.selection.range;
    const source = top === bottom ? top - 1 : top;
    if (source >= 0) this.#fill((_, column) => this.textAt(source, column));
  }

  toggleMarks() {
    const { row, column } = this.selection.active;
    const mark = this.textAt(row, column) ? "" : "x";
    this.#fill((row, column) => (this.rows.columns[column].kind === "mark" ? mark : this.textAt(row, column)));
  }

  insertRows() {
    const { top, bottom } = this.selection.range;
    this.#change(() => this.rows.insert(top, bottom - top + 1));
  }

  deleteRows() {
    const { top, bottom, left } = this.selection.range;
    this.#change(() => this.rows.remove(top, bottom));
    this.select({ row: top, column: left });
  }

  undo() {
    this.#change(() => this.#goTo(this.rows.undo()));
  }

  redo() {
    this.#change(() => this.#goTo(this.rows.redo()));
  }

  #goTo(row) {
    const position = this.rows.shown.indexOf(row);
    const { top, bottom, left } = this.selection.range;
    if (position >= 0 && (position < top || position > bottom)) this.select({ row: position, column: left });
  }

  copy(clipboard) {
    const { top, left, bottom, right } = this.selection.range;
    const block = this.rows.shown.slice(top, bottom + 1).map((row) => this.rows.texts(row).slice(left, right + 1));
    const numeric = this.rows.columns.slice(left).map(({ kind }) => ["amount", "numbers", "formula"].includes(kind));
    clipboard.setData("text/plain", writeBlock(block));
    clipboard.setData("text/html", writeHtml(block, numeric));
  }

  // A block repeats over a selection that is a multiple of its size. Returns why it does not fit, if it does not.
  paste(text) {
    const { top, left, bottom, right } = this.selection.range;
    const block = readBlock(text);
    const width = block.reduce((most, texts) => Math.max(most, texts.length), 0);
    const room = this.rows.columns.length - left;
    if (width > room) return `Nothing was pasted: the block has ${width} columns, and from this cell on there are ${room}.`;
    const header = block.length > 1 && isHeader(block[0], this.rows, left) && block.shift();
    if (header && !fitsHeader(header, this.rows, left)) return "Nothing was pasted: the block has other headings.";
    const filling = (size, selected) => (selected % size ? size : selected);
    const end = {
      row: top + filling(block.length, bottom - top + 1) - 1,
      column: left + filling(width, right - left + 1) - 1,
    };
    const cells = [];
    for (let row = top; row <= end.row; row++) {
      for (let column = left; column <= end.column; column++) {
        const text = block[(row - top) % block.length][(column - left) % width] ?? "";
        const isKnownHeading = this.rows.crossed && column === 0 && isSameHeading(text, this.textAt(row, 0));
        if (!isKnownHeading) cells.push([row, column, text]);
      }
    }
    this.write(cells);
    this.select({ row: top, column: left }, end, null);
  }
}
