"""The page that finds values, characteristics, tables and rules."""

from collections.abc import Iterator
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.analyses.search import InTable, Search
from catalog.drafts.rows import load_draft
from catalog.models import Product
from catalog.product.formulas import places
from catalog.product.terms import Terms
from catalog.syntax import limits
from catalog.syntax.spelling import spell
from catalog.syntax.text import fold, printable
from catalog.workbench.asking.places import Place, sheet_url
from catalog.workbench.pages import page, product_view
from engine.cells import Cell, Member

MAX_VALUES, MAX_OTHERS = 20, 100


@product_view()
@require_safe
def search(request: HttpRequest, product: Product) -> HttpResponse:
    query = printable(request.GET.get("q", "")).strip()[: limits.NAME_LENGTH]
    context = _Results(product, query).context() if fold(query) else {}
    return page(request, product, "search", code=200, query=query, **context)


class _Results:
    def __init__(self, product: Product, query: str) -> None:
        self.slug, self.query = product.slug, query
        self.search = Search(load_draft(product), query)
        self.tables = {name: self._url("table", pk) for name, pk in product.tables.values_list("name", "pk")}
        owners = product.characteristics.values_list("name", "pk")
        self.characteristics = {name: self._url("characteristic", pk) for name, pk in owners}
        self.subjects = dict(reversed(list(self._subjects())))

    def _url(self, name: str, *more: object) -> str:
        return reverse(f"workbench:{name}", args=[self.slug, *more])

    def _subjects(self) -> Iterator[tuple[str, str]]:
        """Each place that can hold a formula or a condition, with its page."""
        definition = self.search.definition
        for name, url in self.characteristics.items():
            yield from ((subject(name), url) for subject in (places.formula_of, places.applying_of))
        yield from ((places.table_of(name), url) for name, url in self.tables.items())
        yield places.ARTICLE_NUMBER, self._url("settings")
        sheets = {
            "rules": [places.rule_of(rule.name) for rule in definition.rules],
            "pricing": [places.line_of(line.name) for line in definition.pricing],
            "items": [places.item_of(item.name) for item in definition.items for _ in item.rows],
            "references": [f"reference {reference.name}" for reference in definition.references],
        }
        for sheet, subjects in sheets.items():
            yield from ((subject, sheet_url(self.slug, sheet, row)) for row, subject in enumerate(subjects))

    def context(self) -> dict[str, Any]:
        values, others = self.search.values(), list(islice(self._others(), MAX_OTHERS + 1))
        return {
            "values": [self._value(*own) for own in values[:MAX_VALUES]],
            "more_values": max(0, len(values) - MAX_VALUES),
            "others": others[:MAX_OTHERS],
            "has_more": len(others) > MAX_OTHERS,
        }

    def _value(self, terms: Terms, member: Member) -> dict[str, Any]:
        own, text = terms.characteristic, terms.write(Cell.of(member))
        subjects = [written.subject for written in self.search.in_formulas(terms, member)]
        subjects += self.search.in_conditions(terms, member)
        return {
            "characteristic": Place("characteristic", own.labelled, self.characteristics[own.name]),
            "value": terms.labelled(member),
            "why": f"{self._url('why')}?{urlencode({'name': own.name, 'value': spell(member)})}",
            "tables": [
                (use, self._filtered(use, text), self._titles(use)) for use in self.search.in_tables(terms, member)
            ],
            "others": [Place("", subject, self.subjects[subject]) for subject in subjects[:MAX_OTHERS]],
        }

    def _titles(self, use: InTable) -> list[str]:
        return [self.search.vocabulary.column(name).characteristic.title for name in use.table.columns]

    def _filtered(self, use: InTable, text: str) -> str:
        query = {"view": "rows", f"f{use.column}": text} if use.holding else {}
        return f"{self.tables[use.table.name]}?{urlencode(query)}"

    def _others(self) -> Iterator[Place]:
        definition, finds = self.search.definition, self.search.finds
        for own in (own for own in definition.characteristics if finds(own.name, own.label, own.formula)):
            yield Place("Characteristic", own.labelled, self.characteristics[own.name])
        for name in (name for name in self.tables if finds(name, definition.messages.get(name, ""))):
            yield Place("Table", name, self.tables[name])
        for use in self.search.in_extra_columns():
            name = f"{use.table.name}: {use.holding:,} under {use.table.columns[use.column]}"
            yield Place("Rows", name, self._filtered(use, self.query))
        for row, rule in enumerate(definition.rules):
            if finds(rule.name, rule.text, rule.message):
                yield Place("Rule", f"{rule.name}: {rule.text}", sheet_url(self.slug, "rules", row))
        for row, line in enumerate(definition.pricing):
            if finds(line.name, line.amount, line.when):
                yield Place("Price line", f"{line.name}: {line.amount}", sheet_url(self.slug, "pricing", row))
        for item in (item for item in definition.items if finds(item.name, item.set)):
            yield Place("Item", item.name, self.subjects[places.item_of(item.name)])
