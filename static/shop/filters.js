// The filter over characteristics and the search within a long list. Both only hide what is already on the page.

// So that München is found by munchen and by muenchen.
const fold = (text) =>
  text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replaceAll("ß", "ss")
    .replace(/([aou])e/g, "$1");
const matches = (text, query) =>
  fold(query)
    .split(/\s+/)
    .every((word) => fold(text).includes(word));

function search(input) {
  const offer = input.closest(".characteristic");
  const items = [...offer.querySelectorAll(".values li")];
  for (const item of items) {
    const code = item.firstElementChild.value.split(":").slice(1).join(":");
    item.hidden = !matches(`${item.querySelector("b").textContent} ${code}`, input.value);
  }
  const gray = offer.querySelector(".long details");
  if (input === document.activeElement) gray.open = Boolean(input.value && gray.querySelector("li:not([hidden])"));
  offer.querySelector(".nothing").hidden = items.some((item) => !item.hidden);
}

function filter(input) {
  document.querySelector(".choices").classList.toggle("filtered", Boolean(input.value));
  for (const group of document.querySelectorAll(".group")) {
    const members = [...group.querySelectorAll(".characteristic")];
    for (const member of members) {
      const labels = [...member.querySelectorAll("h3, .values b")].map((element) => element.textContent);
      member.hidden = !matches([member.dataset.name, ...labels].join(" "), input.value);
    }
    for (const block of group.querySelectorAll(".block")) {
      block.hidden = [...block.children].every((member) => member.hidden);
    }
    group.hidden = members.every((member) => member.hidden);
  }
  document.getElementById("no-match").hidden = Boolean(document.querySelector(".group:not([hidden])"));
}

const apply = (input) => (input.id === "filter" ? filter(input) : search(input));

export function applyFilters() {
  for (const input of document.querySelectorAll("#board input[type=search]")) if (input.value) apply(input);
}

document.addEventListener("input", ({ target }) => target.matches("#board input[type=search]") && apply(target));

// A link to something that the filter hides clears the filter first.
document.addEventListener("click", ({ target }) => {
  const hash = target.closest("#board a[href^='#']")?.hash;
  const input = document.getElementById("filter");
  if (!hash || !input || !document.querySelector(hash).closest("[hidden]")) return;
  input.value = "";
  filter(input);
});
