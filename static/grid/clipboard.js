// Blocks of cells, as spreadsheets copy and paste them.
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|[^\t\r\n]*)(\t|\r\n?|\n|$)/g;
const NEEDS_QUOTES = /[\t\r\n"]/;
const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,11})(\.\d{1,4})?$/;

// As in clipboard.py: quotes are the spreadsheet's only round a tab, a line break or a quote. "*" keeps its own.
export function readBlock(text) {
  const rows = [[]];
  for (const [whole, quoted, end] of text.replace(/(\r\n?|\n)$/, "").matchAll(CELL)) {
    const wasWrapped = NEEDS_QUOTES.test(quoted ?? "");
    const cell = wasWrapped ? quoted.replaceAll('""', '"') : whole.slice(0, whole.length - end.length);
    rows.at(-1).push(cell.replace(/\r\n?/g, "\n"));
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

export function writeBlock(rows) {
  const written = (text) => (NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => `${row.map(written).join("\t")}\r\n`).join("");
}

// A spreadsheet prefers this form, in which a cell can say that it is text: 10 - 12 is then no date, and =A no formula.
export function writeHtml(rows, numeric) {
  const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const cell = (text, column) => {
    if (numeric[column] && PLAIN_NUMBER.test(text)) return `<td x:num="${text}" sdval="${text}">${text}</td>`;
    const lines = escaped(text).replaceAll("\n", '<br style="mso-data-placement:same-cell">');
    return `<td style='mso-number-format:"\\@"' sdnum="1033;0;@">${lines}</td>`;
  };
  return `<meta charset="utf-8"><table>${rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`).join("")}</table>`;
}
