"""Rewriting an item's rules, and how items relate."""

from collections.abc import Iterable

from catalog.analyses.results import Result, Section, known_names, table_section, variants_section
from catalog.product.compiling import Progress, quietly
from catalog.product.configurable import Configurable
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, hint, quote
from engine.analyses.items import Items


def rewrite_item(product: Configurable, item: str, names: Iterable[str]) -> Result:
    known = {fold(own.name): own.name for own in product.definition.items}
    if fold(item) not in known:
        raise Unreadable(f"there is no item {quote(item)}{hint(item, known.values())}")
    item, columns = known[fold(item)], known_names(product, names)
    tables = [table for table in product.meanings.usages if table.name == item]
    rewrite = Items(product.model, tables).rewrite(item, columns)
    title, over = f"Rewriting the rules of {item}", ", ".join(columns)
    if rewrite.rules is not None:
        return Result(
            title,
            [f"“{item}” can be rewritten over {over}."],
            [table_section("Rewritten rules", product, rewrite.rules)],
        )
    pair = {"With the item": rewrite.with_item, "Without the item": rewrite.without_item}
    examples = {heading: product.model.example(found) for heading, found in pair.items() if found}
    summary = f"“{item}” cannot be rewritten over {over}: two variants agree on these, and only one uses it."
    return Result(title, [summary], [variants_section("The two variants", product, examples)])


def item_relations(product: Configurable, progress: Progress = quietly) -> Result:
    items = Items(product.model, product.meanings.usages)
    words = {"implies": "implies", "excludes": "excludes", "together": "always goes with"}
    rows = [["Item", "Relation", "Other item", "Example variant with the first item"]]
    positions = {name: index for index, name in enumerate(items.diagrams)}
    for first, relation, second, found in items.relations():
        progress("Comparing the items", min(positions[first], positions[second]) / len(positions))
        relevant = product.model.shape.lifted_names(items.diagrams[first].columns + items.diagrams[second].columns)
        rows.append([first, words[relation], second, product.describe_variant(product.model.example(found), relevant)])
    summary = f"Relations among {len(positions):,} items: {len(rows) - 1:,}. Items in no or every variant are left out."
    return Result("Relations between items", [summary], [Section("Relations", rows)])
