"""Edits of a table as a whole. Each keeps the draft whole or raises `Refused`."""

from collections.abc import Sequence

import numpy as np

from catalog.drafts.history import summary
from catalog.drafts.locking import Refused, edit_draft
from catalog.drafts.rows import load_draft, store_content, store_draft, table_of
from catalog.formats.sheets.cross_tables import axes_of
from catalog.formats.sheets.layouts import laid_out
from catalog.models import Product, Table
from catalog.product.columns import PRICE
from catalog.product.formulas.reading import Formulas
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import titled
from catalog.syntax.text import fold
from engine import tables
from engine.cells import ANY, Cell


def save_table(row: Table, columns: Sequence[str], author: str, *, crossed: bool = False) -> None:
    """Save a table's name, sign, message, condition and columns. A new column starts with * in every row, and a new
    [Price] with 0."""
    product = row.product
    with edit_draft(product, author) as entry:
        others = product.tables.exclude(pk=row.pk)
        if fold(row.name) in map(fold, others.values_list("name", flat=True)):
            raise Refused(f"There is already a table named {row.name}.")
        vocabulary = Vocabulary(load_draft(product, with_tables=False))
        columns = list(dict.fromkeys(vocabulary.column(name).characteristic.name for name in columns))
        if not 0 < len(columns) <= limits.COLUMNS:
            raise Refused(f"A table has from 1 to {limits.COLUMNS} columns.")
        vocabulary.check_columns(columns, row.negative)
        if row.applies_when:
            with titled("Applies when"):
                Formulas(vocabulary, lenient=True).rule(row.applies_when)
        # The rows come from the database, since someone may have edited them since `row` was loaded.
        stored = product.tables.filter(pk=row.pk).first()
        row.content_id = _with_columns(stored, columns, vocabulary)
        row.position = stored.position if stored else others.count() + 1
        row.save()
        before = _described(stored, stored.name in vocabulary.definition.crossed) if stored else None
        if crossed and axes_of(tables.Table(row.name, columns), vocabulary) is None:
            if not (before and before["cross table"]):
                raise Refused("A cross table has two characteristics, with or without [Price].")
            crossed = False
        _carry_over(product, stored.name if stored else row.name, row.name, crossed)
        entry.summary = summary(f"the table {row.name}", before, _described(row, crossed))


def _carry_over(product: Product, old: str, new: str | None, crossed: bool) -> None:
    """What the product keeps under a table's name."""
    definition = load_draft(product, with_tables=False)
    translations = definition.table_translations.pop(old, None)
    definition.crossed.discard(old)
    if new and translations:
        definition.table_translations[new] = translations
    if new and crossed:
        definition.crossed.add(new)
    store_draft(product, definition, with_tables=False)


def _with_columns(stored: Table | None, columns: Sequence[str], vocabulary: Vocabulary) -> str:
    """Store the table's rows with just these columns, and return their digest."""
    if stored and set(stored.content.columns) == set(columns):
        return stored.content_id
    old = table_of(stored) if stored else tables.Table("", columns)
    kept = [j for j, name in enumerate(old.columns) if name in columns]
    added = [name for name in columns if name not in old.columns]
    first = [[Cell.of(0) if name == PRICE and not vocabulary.find(name) else ANY] for name in added]
    names, cells = [old.columns[j] for j in kept] + added, [old.cells[j] for j in kept] + first
    codes = np.hstack([old.codes[:, kept], np.zeros((len(old), len(added)), np.int32)])
    return store_content(tables.Table.coded("", names, cells, codes))


def _described(row: Table, crossed: bool) -> dict[str, object]:
    own = {"name": row.name, "negative": row.negative, "message": row.message, "applies when": row.applies_when}
    return own | {"columns": ", ".join(row.content.columns), "cross table": crossed}


def delete_table(row: Table, author: str) -> None:
    with edit_draft(row.product, author, f"Deleted the table {row.name}"):
        Table.objects.filter(pk=row.pk).delete()
        _carry_over(row.product, row.name, None, crossed=False)


def compress_table(row: Table, seen: str, author: str) -> tuple[int, int]:
    """Rewrite a table as disjoint c-tuples, if that is shorter. Returns its rows before and after."""
    table = table_of(row)
    smaller = laid_out(table, Vocabulary(load_draft(row.product, with_tables=False)), "compressed")
    if len(smaller) < len(table):
        with edit_draft(
            row.product, author, f"Compressed the table {row.name} from {len(table):,} to {len(smaller):,} rows"
        ):
            unchanged = Table.objects.filter(pk=row.pk, content_id=seen)
            if row.content_id != seen or not unchanged.update(content_id=store_content(smaller)):
                raise Refused("Someone changed this table after you opened it. Look at it, then compress it again.")
    return len(table), len(smaller)
