"""Questions that a modeler asks about a model. Each gives a `Result`, which pages, commands and downloads show."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from catalog.compiling import Progress, engine_model, quietly
from catalog.configurable import Configurable, spell_count
from catalog.formats.export import table_rows
from catalog.formats.problems import Unreadable
from catalog.formats.text import fold, hint, quote
from catalog.formats.writers import Page
from engine.cells import Member
from engine.compare import Difference, compare
from engine.items import Items
from engine.limits import OverBudget
from engine.tables import Table

MAX_ROWS = 100_000


@dataclass
class Section:
    """`rows[0]` is the header. Sections hold only text, so they are stored as JSON."""

    title: str
    rows: list[list[str]]


@dataclass
class Result:
    title: str
    summary: list[str]
    sections: list[Section] = field(default_factory=list)

    def pages(self) -> list[Page]:
        summary = Page("Notes", [[self.title], *([sentence] for sentence in self.summary)], header=False)
        return [*(Page(section.title, section.rows) for section in self.sections), summary]


def _variants(title: str, product: Configurable, variants: Mapping[str, Mapping[str, Member]]) -> Section:
    rows = [
        [c.title, *(product.label(c.name, v[c.name]) for v in variants.values())]
        for c in product.characteristics.values()
    ]
    return Section(title, [["Characteristic", *variants], *rows])


def _names(product: Configurable, names: Iterable[str]) -> list[str]:
    if not (known := list(dict.fromkeys(product.vocabulary[name].characteristic.name for name in names))):
        raise Unreadable("name at least one characteristic")
    return known


def _table(title: str, product: Configurable, table: Table) -> Section:
    return Section(title, [list(row) for row in table_rows(table, product.vocabulary)])


def what_if(
    old: Configurable,
    new: Configurable,
    quotes: Mapping[str, Mapping[str, str]] | None = None,
    progress: Progress = quietly,
) -> Result:
    """Both products need their tables. `quotes` gives each stored quote's variant under a label."""
    progress("Comparing the variants", 0.2)
    comparison = compare(engine_model(old.definition), engine_model(new.definition))
    result = Result("What-if", [_difference("lost", comparison.lost), _difference("gained", comparison.gained)])
    if unshared := sorted({*old.characteristics, *new.characteristics} - set(comparison.shared)):
        result.summary.append(f"Variants are compared without {', '.join(unshared)}, which the two do not share.")
    for word, product, difference in ("lost", old, comparison.lost), ("gained", new, comparison.gained):
        if examples := {f"Example {n}": variant for n, variant in enumerate(difference.examples, 1)}:
            result.sections.append(_variants(f"Variants {word}", product, examples))
    if quotes is not None:
        broken = []
        for index, (label, variant) in enumerate(quotes.items()):
            progress("Checking the stored quotes", 0.7 + 0.3 * index / len(quotes))
            if cause := _why_invalid(new, variant):
                broken.append([label, cause])
        result.summary.append(f"Stored quotes that break: {len(broken):,} of {len(quotes):,}.")
        result.sections += [Section("Quotes that break", [["Quote", "Why"], *broken])] * bool(broken)
    return result


def _difference(word: str, difference: Difference) -> str:
    count = difference.count
    if count is None:
        return f"Variants {word}: some. This model is too tangled to count them."
    return f"Variants {word}: {'infinitely many' if count == math.inf else grouped(spell_count(count))}."


def grouped(digits: str | None) -> str:
    return f"{Decimal(digits):,f}" if digits and digits.isdigit() else digits or "not counted"


def _why_invalid(product: Configurable, variant: Mapping[str, str]) -> str:
    try:
        choices = [product.choice(name, value) for name, value in variant.items() if product.vocabulary.find(name)]
    except Unreadable as error:
        return str(error)
    if product.model.answer(choices).consistent:
        return ""
    return " ".join(f"{source.name}: {source.message}" for source in product.because(choices))


def partial_configurations(product: Configurable, names: Iterable[str]) -> Result:
    columns = _names(product, names)
    vdd = product.model.project(columns)
    count = vdd.count()
    many = "infinitely many" if count == math.inf else grouped(spell_count(count))
    result = Result("Valid partial configurations", [f"Valid combinations of {', '.join(columns)}: {many}."])
    if count <= MAX_ROWS:
        table = Table("", columns, (list(row.values()) for row in vdd.rows()))
    elif vdd.size().c_tuples <= MAX_ROWS:
        table = vdd.table()
        result.summary.append("They are too many for one row each, so they are shown as c-tuples.")
    else:
        raise OverBudget(f"these characteristics have more than {MAX_ROWS:,} c-tuples; choose fewer")
    result.sections.append(_table("Combinations", product, table))
    return result


def rewrite_item(product: Configurable, item: str, names: Iterable[str]) -> Result:
    known = {fold(own.name): own.name for own in product.definition.items}
    if fold(item) not in known:
        raise Unreadable(f"there is no item {quote(item)}{hint(item, known.values())}")
    item, columns = known[fold(item)], _names(product, names)
    tables = [table for table in product.definition.item_tables() if table.name == item]
    rewrite = Items(product.model, tables).rewrite(item, columns)
    title, over = f"Rewriting the rules of {item}", ", ".join(columns)
    if rewrite.rules is not None:
        return Result(
            title, [f"“{item}” can be rewritten over {over}."], [_table("Rewritten rules", product, rewrite.rules)]
        )
    pair = {"With the item": rewrite.with_item, "Without the item": rewrite.without_item}
    examples = {heading: product.model.space.example(found) for heading, found in pair.items() if found}
    summary = f"“{item}” cannot be rewritten over {over}: two variants agree on these, and only one uses it."
    return Result(title, [summary], [_variants("The two variants", product, examples)])


def item_relations(product: Configurable, progress: Progress = quietly) -> Result:
    items = Items(product.model, product.definition.item_tables())
    words = {"implies": "implies", "excludes": "excludes", "together": "always goes with"}
    rows = [["Item", "Relation", "Other item", "Example variant with the first item"]]
    positions = {name: index for index, name in enumerate(items.diagrams)}
    for first, relation, second, found in items.relations():
        progress("Comparing the items", min(positions[first], positions[second]) / len(positions))
        relevant = dict.fromkeys(items.diagrams[first].columns + items.diagrams[second].columns)
        rows.append(
            [first, words[relation], second, product.describe_variant(product.model.space.example(found), relevant)]
        )
    summary = f"Relations among {len(positions):,} items: {len(rows) - 1:,}. Items in no or every variant are left out."
    return Result("Relations between items", [summary], [Section("Relations", rows)])
