// Loading, filtering, checking and saving the grid's rows.
import { markSorted } from "./header.js";
import { Rows } from "./rows.js";
import { ask } from "./server.js";

const MOST_CHECKED = 2000;

export class Store {
  sorting = null;
  passing = {};
  // Until a save is tried, a blank cell is taken to be one that is still to be filled in.
  wasRefused = false;
  #latest = { filter: 0, check: 0 };

  constructor(grid, tell) {
    Object.assign(this, { grid, tell });
    this.queries = new URLSearchParams(grid.root.dataset.query);
  }

  #url(more = "") {
    return `${this.grid.root.dataset.url}?${this.queries}${more}`;
  }

  // Returns undefined if a later request of its kind has been made meanwhile.
  async #askLatest(kind, url, sent) {
    const ticket = ++this.#latest[kind];
    const answer = await ask(url, sent);
    return ticket === this.#latest[kind] ? answer : undefined;
  }

  async load() {
    const { grid } = this;
    const contents = await this.#askLatest("filter", this.#url());
    if (!contents || contents.problems) return contents && this.tell(...contents.problems);
    const hadHeader = grid.rows && this.#header.join() === contents.columns.map(({ name }) => name).join();
    grid.rows = grid.view.rows = new Rows(contents);
    grid.errors = new Map();
    this.wasRefused = false;
    if (!hadHeader) {
      this.sorting = null;
      grid.view.start(grid.rows, this.queries);
    }
    for (const field of document.querySelectorAll("input[name=content]")) field.value = contents.token;
    await (contents.indices ? this.#arrange({}) : this.filter());
  }

  get #header() {
    return this.grid.rows.columns.map(({ name }) => name);
  }

  async filter() {
    const { rows } = this.grid;
    if (rows.indices) return rows.editCount ? this.tell("Save or undo your edits before you filter.") : this.load();
    const isFiltered = rows.columns.some((_, column) => this.queries.get(`f${column}`)?.trim());
    if (!isFiltered) this.#latest.filter++;
    const answer = isFiltered ? await this.#askLatest("filter", this.#url("&matching")) : { passing: {} };
    if (answer?.problems) this.tell(...answer.problems);
    else if (answer) this.#arrange(answer.passing);
  }

  // Ascending, descending, and as stored, in turn.
  sortBy(column) {
    const direction = this.sorting?.column === column ? this.sorting.direction - 2 : 1;
    this.sorting = direction >= -1 ? { column, direction } : null;
    this.#arrange(this.passing);
  }

  #arrange(passing) {
    this.grid.commit();
    this.passing = passing;
    this.grid.rows.arrange(passing, this.sorting);
    markSorted(this.grid.view.head, this.sorting);
    this.grid.draw();
  }

  #request(edits, more) {
    const add_values = this.grid.root.querySelector(".growing input")?.checked ?? false;
    return { header: this.#header, token: this.grid.rows.token, rows: edits.map(({ sent }) => sent), add_values, ...more };
  }

  // Any check under way is about rows that are no longer these.
  forgetCheck() {
    this.#latest.check++;
  }

  async check() {
    const edits = this.grid.rows.edits();
    if (edits.length > MOST_CHECKED) return;
    const answer = await this.#askLatest("check", this.#url(), this.#request(edits, { only_check: true }));
    if (answer && !answer.isOutdated) this.#mark(edits, answer.errors);
  }

  // Returns the server's answer.
  async save() {
    this.forgetCheck();
    const edits = this.grid.rows.edits();
    const answer = await ask(this.#url(), this.#request(edits));
    if (!answer.problems) {
      await this.load();
      return answer;
    }
    this.wasRefused = true;
    this.grid.rows.token = answer.token ?? this.grid.rows.token;
    this.#mark(edits, answer.errors);
    return answer;
  }

  #mark(edits, errors = []) {
    this.grid.errors = new Map();
    for (const [index, messages] of errors.entries()) {
      const { row } = edits[index];
      const shown = Object.entries(messages).filter(([column]) => this.wasRefused || row.texts?.[column]);
      if (shown.length) this.grid.errors.set(row, Object.fromEntries(shown));
    }
    this.grid.draw();
  }
}
