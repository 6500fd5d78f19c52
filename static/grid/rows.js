// The grid's rows with their edits, in the order in which they are shown, and undo.
//
// A row has its `place` among the loaded ones, or none if it is new. It has `texts` once it is edited. Rows are never
// taken out: one that is deleted, or whose insertion was undone, is `gone`.
const collator = new Intl.Collator(undefined, { numeric: true });
const NUMBER = /-?\d+(?:[.,]\d+)?/;
const NUMERIC = ["numbers", "amount"];

export class Rows {
  constructor({ columns, token, total, indices, crossed }) {
    Object.assign(this, { columns, token, total, indices, crossed });
    this.all = columns[0].codes.map((_, place) => ({ place }));
    this.ordered = [...this.all];
    this.shown = [...this.all];
    this.touched = new Set();
    this.past = [];
    this.future = [];
  }

  stored(row, column) {
    const { texts, codes } = this.columns[column];
    return row?.place === undefined ? "" : texts[codes[row.place]];
  }

  text(row, column) {
    return row?.texts ? row.texts[column] : this.stored(row, column);
  }

  texts(row) {
    return this.columns.map((_, column) => this.text(row, column));
  }

  // Where the server has it.
  index(row) {
    return this.indices ? this.indices[row.place] : row.place;
  }

  // `passing` holds, by column, the texts that its filter lets pass. Edited rows stay in sight.
  arrange(passing, sorting) {
    const filters = Object.entries(passing).map(([column, texts]) => [column, new Set(texts)]);
    const passes = (row) => filters.every(([column, texts]) => texts.has(this.stored(row, column)));
    this.ordered = this.all.filter((row) => row.texts || passes(row));
    if (sorting) this.#sort(sorting);
    this.#show();
  }

  #sort({ column, direction }) {
    const isNumeric = NUMERIC.includes(this.columns[column].kind);
    const number = (text) => Number(text.match(NUMBER)?.[0].replace(",", "."));
    const compare = (a, b) => (isNumeric && number(a) - number(b)) || collator.compare(a, b);
    const texts = [...new Set(this.ordered.map((row) => this.text(row, column)))].sort(compare);
    const ranks = new Map(texts.map((text, rank) => [text, text ? rank * direction : texts.length]));
    const rank = (row) => ranks.get(this.text(row, column));
    this.ordered.sort((a, b) => rank(a) - rank(b));
  }

  #show() {
    this.shown = this.ordered.filter((row) => !row.gone);
  }

  // Each cell is [position among the shown rows, column, text]. Rows past the end are added.
  write(cells) {
    const written = new Map();
    const added = [];
    for (const [position, column, text] of cells) {
      while (text && position >= this.shown.length + added.length) added.push(this.#blank());
      const row = this.shown[position] ?? added[position - this.shown.length];
      if (!row || this.text(row, column) === text) continue;
      if (!written.has(row)) written.set(row, this.texts(row));
      written.get(row)[column] = text;
    }
    for (const row of added) {
      this.all.push(row);
      this.ordered.push(row);
      if (!written.has(row)) written.set(row, row.texts);
    }
    this.#do([...written].map(([row, texts]) => [row, { texts, gone: false }]));
  }

  insert(position, count) {
    const below = this.shown[position];
    const added = Array.from({ length: count }, () => this.#blank());
    for (const name of ["all", "ordered"]) {
      const at = below ? this[name].indexOf(below) : this[name].length;
      this[name] = [...this[name].slice(0, at), ...added, ...this[name].slice(at)];
    }
    this.#do(added.map((row) => [row, { texts: row.texts, gone: false }]));
  }

  remove(first, last) {
    this.#do(this.shown.slice(first, last + 1).map((row) => [row, { texts: this.texts(row), gone: true }]));
  }

  #blank() {
    return { texts: this.columns.map(() => ""), gone: true };
  }

  #do(step) {
    if (!step.length) return;
    this.past.push(this.#take(step));
    this.future = [];
  }

  // Returns the step that leads back.
  #take(step) {
    const back = step.map(([row]) => [row, { texts: row.texts, gone: row.gone }]);
    for (const [row, state] of step) this.touched.add(Object.assign(row, state));
    this.#show();
    return back;
  }

  // Both return a row that changed, if any did.
  undo() {
    return this.#move(this.past, this.future);
  }

  redo() {
    return this.#move(this.future, this.past);
  }

  #move(from, to) {
    const step = from.pop();
    if (step) to.push(this.#take(step));
    return step?.[0][0];
  }

  isEdited(row) {
    if (row.place === undefined) return !row.gone && row.texts.some((text) => text.trim());
    return row.gone || row.texts?.some((text, column) => text !== this.stored(row, column));
  }

  get editCount() {
    return [...this.touched].filter((row) => this.isEdited(row)).length;
  }

  // The edited rows in their stored order, each with what the server needs to know of it.
  edits() {
    const origin = (row) => [this.index(row), this.columns.map((_, column) => this.stored(row, column))];
    const edits = [];
    let below;
    for (const row of this.all.toReversed()) {
      const isNew = row.place === undefined;
      if (row.texts && this.isEdited(row)) {
        const place = isNew ? { above: below && origin(below) } : { origin: origin(row) };
        edits.push({ row, sent: { texts: row.gone ? null : row.texts, ...place } });
      }
      if (!isNew && !row.gone) below = row;
    }
    return edits.reverse();
  }
}
