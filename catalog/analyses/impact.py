"""What changes for customers from one version to another: names, choices, variants, prices and quotes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from catalog.analyses.price_changes import AMOUNTS, add_price_changes, amounts, price_of
from catalog.analyses.results import Result, Section
from catalog.analyses.what_if import StoredQuote, add_broken_quotes, add_variants, named_like, quoted_choices
from catalog.product.compiling import Progress, engine_model
from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef
from catalog.product.lineage import Rename
from catalog.syntax.problems import Unreadable
from engine.analyses.compare import aligned
from engine.cells import Cell, Member
from engine.limits import OutOfTime, OverBudget, time_limit

_SECONDS_FOR_A_PART = 120


def impact(old: Configurable, new: Configurable, quotes: Sequence[StoredQuote], progress: Progress) -> Result:
    """Both products need their tables. A part that takes too long says so, and leaves the others standing."""
    result = Result("What changes for customers", [])
    progress("Comparing the choices", 0.1)
    old, renames = named_like(old, new)
    _add_renames(result, renames)
    _add_choices(result, old, new)
    for subject, done, add in ("variants", 0.3, _add_variants), ("prices", 0.6, add_price_changes):
        progress(f"Comparing the {subject}", done)
        try:
            with time_limit(_SECONDS_FOR_A_PART):
                add(result, old, new)
        except (OverBudget, OutOfTime) as error:
            result.summary.append(f"The {subject} could not be compared: {error}.")
    add_broken_quotes(result, new, quotes, progress)
    _add_repriced_quotes(result, new, quotes, progress)
    result.sections.sort(key=lambda section: section.is_folded)
    return result


def _add_renames(result: Result, renames: Sequence[Rename]) -> None:
    if rows := [[f"A value of {own.of}" if own.of else "A characteristic", own.old, own.new] for own in renames]:
        result.summary.append(f"Renamed: {len(rows):,}. Old links and quotes follow.")
        result.sections.append(Section("Renamed", [["What", "From", "To"], *rows]))


def _add_variants(result: Result, old: Configurable, new: Configurable) -> None:
    """A variant whose price characteristic changes is the same one at another price."""
    apart = {side.definition.settings.price_characteristic for side in (old, new)}
    earlier = len(result.sections)
    add_variants(result, old, new, aligned(engine_model(old.definition), engine_model(new.definition), apart), apart)
    for section in result.sections[earlier:]:
        section.is_folded = True


def _add_choices(result: Result, old: Configurable, new: Configurable) -> None:
    before, after = ({own.name: own for own in side.visible} for side in (old, new))
    rows, totals = [], [0, 0]
    for name, own in (before | after).items():
        gained = list(_only_in(new, after.get(name), old, before.get(name)))
        lost = list(_only_in(old, before.get(name), new, after.get(name)))
        totals = [totals[0] + len(gained), totals[1] + len(lost)]
        if gained or lost:
            state = "" if name in before and name in after else " (new)" if name in after else " (no longer asked)"
            rows.append([own.labelled + state, "; ".join(gained), "; ".join(lost)])
    result.summary.append(f"Choices gained: {totals[0]:,}. Choices lost: {totals[1]:,}.")
    if rows:
        result.sections.append(Section("Choices gained and lost", [["Characteristic", "Gained", "Lost"], *rows]))


def _only_in(
    product: Configurable, own: CharacteristicDef | None, other: Configurable, theirs: CharacteristicDef | None
) -> Iterator[str]:
    """The values and ranges that can be had in one product and not in the other."""
    if own is None:
        return
    mine = _on_sale(product, own)
    others = _on_sale(other, theirs) if theirs and theirs.numeric == own.numeric else []
    terms = product.vocabulary[own.name]
    if own.numeric:
        cells = [Cell.of(*filter(None, members)) for members in (mine, others)]
        domain = own.own_domain().with_no_value().refined(cells)
        yield from map(terms.labelled, domain.cell(domain.mask(cells[0]) & ~domain.mask(cells[1])).members)
        if theirs and own.step != theirs.step:
            yield f"steps of {own.step}" if own.step else "any number in between"
    else:
        known = set(others)
        if theirs and None in known:  # there, free text takes in all that it does not name
            known |= set(mine) - set(theirs.members)
        new = (member for member in mine if member not in known)
        yield from ("any other text" if member is None else terms.labelled(member) for member in new)


def _on_sale(product: Configurable, own: CharacteristicDef) -> list[Member | None]:
    return [state.value for state in product.model.answer().values(own.name) if state.changes is not None]


def _add_repriced_quotes(
    result: Result, product: Configurable, quotes: Sequence[StoredQuote], progress: Progress
) -> None:
    rows = []
    for index, quote in enumerate(quotes):
        progress("Pricing the stored quotes", 0.9 + 0.1 * index / len(quotes))
        with suppress(Unreadable):
            price = price_of(product, quoted_choices(product, quote), quote.quantity) if quote.price else None
            if price is not None and price != Decimal(quote.price):
                rows.append([quote.label, *amounts(Decimal(quote.price), price)])
    if rows:
        result.summary.append(
            f"Stored quotes that would now cost something else: {len(rows):,}. They keep their price."
        )
        result.sections.append(Section("Quotes at another price", [["Quote", *AMOUNTS], *rows], numeric=[1, 2, 3, 4]))
