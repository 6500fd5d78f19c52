// The row of column headings, each with its sort button and filter.
import { element } from "../elements.js";

const ARROWS = { 1: "▲", "-1": "▼" };
const SORTED = { 1: "ascending", "-1": "descending" };

export function headings({ columns, crossed }, queries) {
  return columns.map(({ name, label, kind }, column) => {
    const title = element("span", { className: "title", title: label ? `${name} (${label})` : name }, name);
    if (label) title.append(element("span", { className: "label" }, label));
    const heading = element("div", { role: "columnheader", ariaColIndex: column + 2 }, title);
    heading.dataset.column = column;
    if (crossed && column) return Object.assign(heading, { className: kind });
    const sort = element("button", { type: "button", className: "sort", ariaLabel: `Sort by ${name}` }, "↕");
    const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: `Filter by ${name}` });
    filter.value = queries.get(`f${column}`) ?? "";
    heading.append(sort, filter);
    return heading;
  });
}

export function markSorted(head, sorting) {
  for (const button of head.querySelectorAll(".sort")) {
    const heading = button.parentElement;
    const direction = sorting?.column === Number(heading.dataset.column) && sorting.direction;
    button.textContent = ARROWS[direction] ?? "↕";
    heading.ariaSort = SORTED[direction] ?? null;
  }
}
