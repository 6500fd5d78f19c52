// What customers call the values in a cell.
const known = new WeakMap();

export function labelOf(column, text) {
  if (!known.has(column)) {
    const labelled = column.options.filter(([value, label]) => label && value !== "*");
    known.set(column, new Map(labelled.map(([value, label]) => [value.toLowerCase(), label])));
  }
  const labels = known.get(column);
  if (!labels.size) return "";
  if (labels.has(text.toLowerCase())) return labels.get(text.toLowerCase());
  const values = text.replace(/^<>\s*|[{}]/g, "").split(/;\s*|,\s+/, 30);
  const found = values.map((value) => labels.get(value.trim().toLowerCase()));
  return found.some(Boolean) ? found.map((label, index) => label ?? values[index]).join("; ") : "";
}
