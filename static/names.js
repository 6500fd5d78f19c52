// Which names fit at the caret of a rule or formula.
import { matching } from "./suggestions.js";

const NAME = String.raw`"(?:[^"]|"")*"|[\p{L}\p{N}_]+`;
const TYPED = /[\p{L}\p{N}_]*$/u;
const OWNER = new RegExp(String.raw`(${NAME})\.$`, "u");
const COMPARED = new RegExp(String.raw`(${NAME})\s*(?:(?:==?|!=|<>|≠)\s*|\s(?:not\s+)?in\s*[{(][^{}]*)$`, "iu");
const WORDS = ["and", "or", "not", "in"].map((word) => [word, ""]);

export async function loadNames(url) {
  try {
    return await (await fetch(url)).json();
  } catch {
    return null; // typing works without them
  }
}

export function namesAt(field, names, { isPriced = false } = {}) {
  const end = field.selectionStart;
  const before = field.value.slice(0, end);
  const isInQuotes = before.split('"').length % 2 === 0;
  const start = isInQuotes ? before.lastIndexOf('"') : before.search(TYPED);
  const options = names ? optionsAfter(before.slice(0, start), before.slice(start), names, isPriced) : [];
  return { options: matching(options, before.slice(start)), start, end };
}

function optionsAfter(text, typed, { characteristics, functions, pricing }, isPriced) {
  const bare = (name) => name.replace(/^"|"$/g, "").toLowerCase();
  const named = (match) => match && characteristics.find((own) => bare(own.text) === bare(match[1]));
  const owner = named(text.match(OWNER));
  if (owner) return owner.attributes.map((name) => [name, ""]);
  const compared = named(text.match(COMPARED));
  if (compared?.values.length) return compared.values;
  if (!/^\D/.test(typed)) return [];
  const priced = isPriced ? pricing.map((name) => [name, ""]) : [];
  return [...characteristics.map((own) => [own.text, own.label]), ...priced, ...functions, ...WORDS];
}
