// The active cell, and the range that reaches from it to `end`.
const within = (number, last) => Math.max(0, Math.min(number, last));

export class Selection {
  active = { row: 0, column: 0 };
  end = { row: 0, column: 0 };

  // `last` gives the cell at the bottom right.
  constructor(last) {
    this.last = last;
  }

  #inside({ row, column }) {
    const last = this.last();
    return { row: within(row, last.row), column: within(column, last.column) };
  }

  select(active, end = active) {
    this.active = this.#inside(active);
    this.end = this.#inside(end);
  }

  get range() {
    const [top, bottom] = [this.active.row, this.end.row].sort((a, b) => a - b);
    const [left, right] = [this.active.column, this.end.column].sort((a, b) => a - b);
    return { top, left, bottom, right };
  }

  *cells() {
    const { top, left, bottom, right } = this.range;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) yield [row, column];
    }
  }
}
