// Draws the cells that are in sight, so that a table of any length scrolls as a short one does.
import { element } from "../elements.js";
import { headings } from "./header.js";
import { labelOf } from "./labels.js";

export const ROW_HEIGHT = 30;
const SPARE_ROWS = 4;
const LETTER = 7.6;

const px = (number) => `${number}px`;

export class View {
  constructor(scroller) {
    this.scroller = scroller;
    this.table = scroller.querySelector("[role=grid]");
    this.head = scroller.querySelector(".head");
    this.body = scroller.querySelector(".body");
  }

  start(rows, queries) {
    this.rows = rows;
    const corner = element("div", { role: "columnheader", className: "number" });
    corner.append(element("span", { className: "unseen" }, "Row"));
    this.head.replaceChildren(corner, ...headings(rows, queries));
    this.table.classList.toggle("crossed", rows.crossed);
    this.table.ariaColCount = rows.columns.length + 1;
    this.measure();
  }

  measure() {
    this.margin = 24 + LETTER * Math.max(3, String(this.rows.total).length);
    const room = this.scroller.clientWidth - this.margin;
    const wanted = this.rows.columns.map((column, index) => Math.min(this.#width(column, index), room * 0.8));
    const stretch = Math.min(Math.max(1, room / wanted.reduce((sum, width) => sum + width)), 2);
    this.widths = wanted.map((width) => Math.floor(width * stretch));
    this.lefts = [this.margin];
    for (const width of this.widths) this.lefts.push(this.lefts.at(-1) + width);
    this.table.style.width = px(this.lefts.at(-1));
    for (const [index, width] of [this.margin, ...this.widths].entries()) this.head.children[index].style.width = px(width);
    this.table.style.setProperty("--margin", px(this.margin));
  }

  #width(column, index) {
    const isInner = this.rows.crossed && index > 0;
    const lengths = column.texts.slice(0, 300).map((text) => text.length + labelOf(column, text).length * 0.9);
    const heading = Math.max(column.name.length, column.label.length * 0.85) + (isInner ? 1 : 4);
    const least = { rule: 300, formula: 200 }[column.kind] ?? (isInner ? 60 : 110);
    return Math.max(least, Math.min(LETTER * Math.max(heading, ...lengths) + 28, isInner ? 180 : 420));
  }

  // Where the columns that scroll begin. A cross table's first one stays.
  get #frozenWidth() {
    return this.lefts[this.rows.crossed ? 1 : 0];
  }

  get pageSize() {
    return Math.max(1, Math.floor((this.scroller.clientHeight - this.head.offsetHeight) / ROW_HEIGHT) - 1);
  }

  // `count` includes the blank row at the end, and `errors` maps a row to its messages by column.
  draw(count, selection, errors) {
    this.body.style.height = px(count * ROW_HEIGHT);
    this.table.ariaRowCount = count + 1;
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.scroller;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(count, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + SPARE_ROWS);
    const isInSight = (j) => this.lefts[j + 1] > scrollLeft && this.lefts[j] < scrollLeft + clientWidth;
    const columns = [...this.widths.keys()].filter((j) => j === 0 || isInSight(j));
    const lines = [];
    for (let position = first; position < end; position++) lines.push(this.#line(position, columns, selection, errors));
    this.body.replaceChildren(...lines);
  }

  #line(position, columns, { range, active }, errors) {
    const row = this.rows.shown[position];
    const isNew = row?.place === undefined;
    const number = element("div", { role: "rowheader", className: "number" }, isNew ? "new" : `${this.rows.index(row) + 1}`);
    number.style.width = px(this.margin);
    number.classList.toggle("invalid", errors.has(row));
    const line = element("div", { role: "row", ariaRowIndex: position + 2 }, number);
    line.style.top = px(position * ROW_HEIGHT);
    let right = this.margin;
    for (const column of columns) {
      const cell = this.#cell(row, column, errors.get(row)?.[column]);
      cell.ariaSelected = range.top <= position && position <= range.bottom && range.left <= column && column <= range.right;
      cell.classList.toggle("active", position === active.row && column === active.column);
      cell.style.marginLeft = px(this.lefts[column] - right);
      right = this.lefts[column + 1];
      line.append(cell);
    }
    return line;
  }

  #cell(row, index, error) {
    const column = this.rows.columns[index];
    const text = this.rows.text(row, index);
    const cell = element("div", { role: "gridcell", className: column.kind, ariaColIndex: index + 2 }, text);
    if (text && column.kind === "swatch") {
      cell.prepend(element("i"));
      cell.firstChild.style.backgroundColor = text;
    }
    const label = labelOf(column, text);
    if (label) cell.append(element("span", { className: "label" }, label));
    if (error) Object.assign(cell, { ariaInvalid: true, title: error });
    cell.classList.toggle("edited", text !== this.rows.stored(row, index));
    cell.style.width = px(this.widths[index]);
    return cell;
  }

  // Where a cell lies in what scrolls.
  box({ row, column }) {
    const shift = this.rows.crossed && column === 0 ? this.scroller.scrollLeft : 0;
    return { top: this.head.offsetHeight + row * ROW_HEIGHT, left: this.lefts[column] + shift, width: this.widths[column] };
  }

  // The row's number is column -1.
  cellAt({ clientX, clientY }) {
    const x = clientX - this.table.getBoundingClientRect().left;
    const inSight = x - this.scroller.scrollLeft;
    const row = Math.floor((clientY - this.body.getBoundingClientRect().top) / ROW_HEIGHT);
    return { row, column: this.lefts.findLastIndex((left) => left <= (inSight < this.#frozenWidth ? inSight : x)) };
  }

  reveal({ row, column }) {
    const { scroller } = this;
    const bottom = this.head.offsetHeight + (row + 1) * ROW_HEIGHT - scroller.clientHeight;
    scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, bottom), row * ROW_HEIGHT);
    const right = this.lefts[column + 1] - scroller.clientWidth;
    scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, right), this.lefts[column] - this.#frozenWidth);
    // The grid may reach past the window, at whose bottom its messages then stay.
    const room = innerHeight - scroller.nextElementSibling.offsetHeight;
    const top = this.body.getBoundingClientRect().top + row * ROW_HEIGHT;
    scrollBy(0, Math.min(top, Math.max(0, top + ROW_HEIGHT - room)));
  }
}
