// The text field that lies over the active cell. It always has the focus and the cell's text, selected, so that
// typing, dead keys and screen readers work as in any field. It is seen only while the cell is edited.
import { namesAt } from "../names.js";
import { Suggestions, matching } from "../suggestions.js";
import { ROW_HEIGHT } from "./view.js";

export class Cursor {
  // After typing over a cell, the arrow keys leave it. After F2 or a double click, they move the caret.
  mode = null;

  // `onPick` is called when a value is taken from the list.
  constructor(field, { isPriced, onPick }) {
    Object.assign(this, { field, isPriced });
    this.suggestions = new Suggestions(field, () => this.isFormula || onPick());
    field.addEventListener("input", () => {
      this.#begin(this.mode ?? "typing");
      this.#suggest();
    });
  }

  get isFormula() {
    return ["rule", "formula"].includes(this.column.kind);
  }

  lieOver({ top, left, width }, column, text, label) {
    Object.assign(this.field.style, { top: `${top}px`, left: `${left}px`, width: `${width}px` });
    if (this.mode) return;
    this.column = column;
    this.field.style.height = `${ROW_HEIGHT}px`;
    this.field.ariaLabel = label;
    this.field.value = text;
    if (document.activeElement === this.field) this.field.select();
  }

  focus() {
    this.field.focus({ preventScroll: true });
    if (!this.mode) this.field.select();
  }

  edit() {
    this.#begin("editing");
    this.field.setSelectionRange(this.field.value.length, this.field.value.length);
  }

  listValues() {
    this.edit();
    this.suggestions.offer({ options: this.column.options, start: 0, end: this.field.value.length });
  }

  #begin(mode) {
    this.mode = mode;
    this.field.classList.add("editing");
    this.field.style.height = `${ROW_HEIGHT}px`;
    this.field.style.height = `${Math.max(ROW_HEIGHT, this.field.scrollHeight + 4)}px`;
  }

  // They may arrive while a rule is being typed.
  knowNames(names) {
    this.names = names;
    if (this.mode && this.isFormula) this.#suggest();
  }

  #suggest() {
    if (this.isFormula) return this.suggestions.offer(namesAt(this.field, this.names, this));
    const end = this.field.selectionStart;
    const [typed] = this.field.value.slice(0, end).replace(/^<>/, "").split(";").slice(-1);
    const start = end - typed.trimStart().length;
    this.suggestions.offer({ options: matching(this.column.options, typed.trim()), start, end });
  }

  // Returns the text, if the cell was being edited.
  finish() {
    const text = this.mode ? this.field.value : undefined;
    this.mode = null;
    this.field.classList.remove("editing");
    this.suggestions.close();
    return text;
  }
}
