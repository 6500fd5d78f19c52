"""How a product's tables and rules link its characteristics: a column for each characteristic, a line for each."""

from collections.abc import Iterable
from typing import Any

from catalog.drafts.rows import load_draft
from catalog.models import Product, Table
from catalog.product.formulas.reading import Formulas
from catalog.product.stored import load_extras
from catalog.product.vocabulary import Vocabulary

MAX_LINES = MAX_COLUMNS = 400
_STEP, _LETTER, _LABEL = 18, 7, 28


def table_map(product: Product, tables: Iterable[Table]) -> dict[str, Any] | None:
    names = list(product.characteristics.values_list("name", flat=True))
    scopes = [(table.name, [name for name in table.content.columns if name in names], "table") for table in tables]
    rules = load_extras(product.extras).rules
    if len(scopes) + len(rules) > MAX_LINES or len(names) > MAX_COLUMNS:
        return {"too_big": f"more than {MAX_LINES} tables and rules, or more than {MAX_COLUMNS} characteristics"}
    if rules:
        formulas = Formulas(Vocabulary(load_draft(product, with_tables=False)), lenient=True)
        scopes += [(rule.name, formulas.rule(rule.text).names, "rule") for rule in rules]
    if not scopes:
        return None
    left = 24 + _LETTER * min(_LABEL, max(len(name) for name, _, _ in scopes))
    top = 16 + _LETTER * min(_LABEL, max(map(len, names)))
    xs = {name: left + _STEP * index for index, name in enumerate(names)}
    lines = [
        {"name": name, "kind": kind, "y": top + 12 + _STEP * index, "xs": sorted(xs[c] for c in columns)}
        for index, (name, columns, kind) in enumerate(scopes)
    ]
    return {
        "columns": list(zip(names, xs.values(), strict=True)),
        "lines": lines,
        "label": _LABEL,
        "top": top,
        "width": left + _STEP * len(names),
        "height": top + 12 + _STEP * len(lines),
    }
