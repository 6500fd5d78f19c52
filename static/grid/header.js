// The row of column headings, each with its sort button and filter; and headings in a pasted block.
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

// A price grid names a range by its end: 800 stands for >600 - 800.
export function isSameHeading(pasted, heading) {
  const text = pasted.trim().toLowerCase();
  return text === heading.toLowerCase() || (/^[\d.]+$/.test(text) && heading.match(/(?:<=| -) ([\d.]+)$/)?.[1] === text);
}

export function isHeader(texts, { columns, crossed }, left) {
  if (crossed) return left === 0 && texts.length > 1 && /^\s*$|\\/.test(texts[0]);
  return texts.every((text) => columns.some(({ name }) => isSameHeading(text, name)));
}

export function fitsHeader(texts, { columns, crossed }, left) {
  return texts.every((text, index) => (crossed && index === 0) || isSameHeading(text, columns[left + index].name));
}
