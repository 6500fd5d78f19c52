// A list under a text field, from which the word at the caret is completed.
import { element } from "./elements.js";

const MOST = 200;
let lists = 0;

// Each option is [text, label]. Those that start with what is typed come first.
export function matching(options, typed) {
  const wanted = typed.toLowerCase().replace(/^"/, "");
  const found = options.filter((option) => option.some((text) => text.toLowerCase().includes(wanted)));
  const starts = (option) => option.some((text) => text.toLowerCase().replace(/^"/, "").startsWith(wanted));
  return [...found.filter(starts), ...found.filter((option) => !starts(option))];
}

export class Suggestions {
  // `onTake` is called once the field holds the option.
  constructor(field, onTake = () => {}) {
    Object.assign(this, { field, onTake });
    this.list = element("ul", { id: `suggestions-${lists++}`, className: "suggestions", role: "listbox", hidden: true });
    this.list.ariaLabel = "Suggestions";
    field.closest("main, #content, body").append(this.list);
    field.setAttribute("aria-controls", this.list.id);
    field.ariaAutoComplete = "list";
    field.addEventListener("blur", () => this.close());
    addEventListener("scroll", ({ target }) => target !== this.list && this.isOpen && this.#place(), true);
    this.list.addEventListener("mousedown", (event) => {
      event.preventDefault();
      const index = [...this.list.children].indexOf(event.target.closest("li"));
      if (index >= 0) this.#take(index);
    });
  }

  get isOpen() {
    return !this.list.hidden;
  }

  // An option would replace the field's text from `start` to `end`.
  offer({ options, start, end }) {
    const isComplete = options.some(([text]) => text === this.field.value.slice(start, end));
    if (!options.length || (isComplete && options.length === 1)) return this.close();
    Object.assign(this, { options: options.slice(0, MOST), start, end, isComplete, current: -1 });
    const items = this.options.map(([text, label], index) => {
      const item = element("li", { id: `${this.list.id}-${index}`, role: "option" }, text);
      if (label) item.append(element("span", { className: "label" }, label));
      return item;
    });
    this.list.replaceChildren(...items);
    this.list.hidden = false;
    this.#place();
  }

  #place() {
    const { left, top, bottom, width } = this.field.getBoundingClientRect();
    const { style } = this.list;
    style.minWidth = `${Math.min(width, 320)}px`;
    style.left = `${Math.max(0, Math.min(left, innerWidth - this.list.offsetWidth))}px`;
    style.top = `${bottom + this.list.offsetHeight > innerHeight ? top - this.list.offsetHeight : bottom}px`;
  }

  close() {
    this.list.hidden = true;
    this.field.removeAttribute("aria-activedescendant");
  }

  // Returns whether the key was for the list. Only an option that was moved to is taken by Enter.
  press({ key }, { tabTakesFirst = false } = {}) {
    if (!this.isOpen) return false;
    const takesFirst = key === "Tab" && tabTakesFirst && !this.isComplete && this.end > this.start;
    if (key === "ArrowDown" || key === "ArrowUp") this.#move(key === "ArrowDown" ? 1 : -1);
    else if ((key === "Enter" || key === "Tab") && this.current >= 0) this.#take(this.current);
    else if (takesFirst) this.#take(0);
    else if (key === "Escape") this.close();
    else return false;
    return true;
  }

  #move(step) {
    const items = this.list.children;
    items[this.current]?.removeAttribute("aria-selected");
    this.current = Math.max(0, Math.min(this.current + step, items.length - 1));
    items[this.current].ariaSelected = true;
    items[this.current].scrollIntoView({ block: "nearest" });
    this.field.setAttribute("aria-activedescendant", items[this.current].id);
  }

  #take(index) {
    this.field.setRangeText(this.options[index][0], this.start, this.end, "end");
    this.close();
    this.onTake();
  }
}
