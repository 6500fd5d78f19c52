"""What every analysis gives: a `Result`, which pages, commands and downloads show."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from catalog.formats.files.writers import Page, numeral
from catalog.formats.sheets.export import table_rows
from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable
from engine.cells import Value
from engine.tables import Table

MAX_ROWS = 100_000


@dataclass
class Section:
    """`rows[0]` is the header. Sections hold only text, so they are stored as JSON; a download has numbers in the
    `numeric` columns. A page shows one that `is_folded` only when asked."""

    title: str
    rows: list[list[str]]
    numeric: list[int] = field(default_factory=list)
    is_folded: bool = False

    def page(self) -> Page:
        header, *rows = self.rows
        typed = ([numeral(text) if j in self.numeric else text for j, text in enumerate(row)] for row in rows)
        return Page(self.title, [header, *typed])


@dataclass
class Result:
    title: str
    summary: list[str]
    sections: list[Section] = field(default_factory=list)

    def pages(self) -> list[Page]:
        summary = Page("Notes", [[self.title], *([sentence] for sentence in self.summary)], header=False)
        return [*(section.page() for section in self.sections), summary]


def variants_section(title: str, product: Configurable, variants: Mapping[str, Mapping[str, Value]]) -> Section:
    rows = [[c.title, *(product.label(c.name, v[c.name]) for v in variants.values())] for c in product.choosable]
    return Section(title, [["Characteristic", *variants], *rows])


def known_names(product: Configurable, names: Iterable[str]) -> list[str]:
    if not (known := list(dict.fromkeys(product.vocabulary[name].characteristic.name for name in names))):
        raise Unreadable("name at least one characteristic")
    for name in (name for name in known if name in product.computed):
        raise Unreadable(f"{name} is computed; name the characteristics that it is computed from")
    return known


def table_section(title: str, product: Configurable, table: Table) -> Section:
    """A multiple characteristic stands in it as a column of no and yes for each value."""
    picks = (CharacteristicDef(name) for name in table.columns if name not in product.characteristics)
    vocabulary = Vocabulary(replace(product.definition, characteristics=[*product.choosable, *picks]))
    numeric = [j for j, name in enumerate(table.columns) if vocabulary[name].characteristic.numeric]
    return Section(title, [list(row) for row in table_rows(table, vocabulary)], numeric)
