// What stands round the cells: the line that shows the active one, its list button, the tally and the messages.
import { element } from "../elements.js";

const counted = (count, word) => `${count.toLocaleString("en")} ${word}${count === 1 ? "" : "s"}`;

export class Panel {
  constructor(grid) {
    this.grid = grid;
    this.part = (selector) => grid.root.querySelector(selector);
    grid.addEventListener("drawn", ({ detail }) => this.#draw(detail));
  }

  #draw({ place, text, label, error }) {
    const { grid, part } = this;
    part(".place").textContent = place;
    part(".content").replaceChildren(text, element("span", { className: "label" }, label));
    const { top, left, width } = grid.view.box(grid.selection.active);
    const list = part(".listing");
    list.hidden = !grid.mayEdit || !grid.cursor.column.options.length;
    Object.assign(list.style, { top: `${top}px`, left: `${left + width}px` });
    if (part(".cell-error").textContent !== error) part(".cell-error").textContent = error;
    part(".tally").textContent = this.#tally();
    this.#enable("undo", grid.rows.past.length);
    this.#enable("redo", grid.rows.future.length);
    part("[data-do=mistake]").hidden = !grid.errors.size;
    part("[data-do=mistake]").textContent = `${counted(grid.errors.size, "row")} to correct: go to the next`;
  }

  #enable(action, isEnabled) {
    const button = this.part(`[data-do=${action}]`);
    if (button) button.disabled = !isEnabled;
  }

  #tally() {
    const { shown, all, ordered, total, indices } = this.grid.rows;
    const isPart = indices || ordered.length < all.length;
    const rows = isPart ? `${shown.length.toLocaleString("en")} of ${counted(total, "row")}` : counted(shown.length, "row");
    const advice = indices ? " The filters reach all of them." : "";
    return `${rows}.${advice}${this.unsaved ? ` Not saved yet: ${counted(this.unsaved, "row")}.` : ""}`;
  }

  // Without any, it clears the messages.
  tell(...problems) {
    const notices = problems.filter(Boolean).map((text) => element("p", { className: "notice error" }, text));
    this.part(".problems").replaceChildren(...notices);
    this.part(".saved").hidden = true;
  }

  tellSaved({ notes, undo }) {
    this.tell();
    const form = this.part(".saved");
    form.querySelector("span").textContent = ["Saved to the draft.", ...notes].join(" ");
    form.querySelector("button").hidden = !undo;
    Object.assign(form, { action: undo || "", hidden: false });
  }
}
