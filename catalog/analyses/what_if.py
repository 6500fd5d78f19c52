"""The variants that one version gains and loses against another, and the quotes that it breaks."""

import copy
import math
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from catalog.analyses.results import Result, Section, variants_section
from catalog.product.asking.choices import erased_choice, renamed_choice
from catalog.product.compiling import Progress, compile_definition, engine_model, quietly
from catalog.product.configurable import Configurable
from catalog.product.lineage import Rename, steps_between
from catalog.product.renaming import follow_renames
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import ERASED, grouped, spell_count, unspell_picks
from engine.analyses.compare import Aligned, Difference, aligned, compare_aligned, compare_finite
from engine.choices import Choice
from engine.limits import OutOfTime, OverBudget, time_limit

_SECONDS_FOR_FINITE = 60


class StoredQuote(NamedTuple):
    """`renames` are those of its version, and `price` is that of one piece, if it had one."""

    label: str
    variant: Mapping[str, str]
    renames: Sequence[Rename]
    price: str = ""
    quantity: int = 1


def what_if(
    old: Configurable,
    new: Configurable,
    quotes: Sequence[StoredQuote] | None = None,
    progress: Progress = quietly,
) -> Result:
    """Both products need their tables."""
    progress("Comparing the variants", 0.2)
    old, _ = named_like(old, new)
    result = Result("What-if", [])
    add_variants(result, old, new, aligned(engine_model(old.definition), engine_model(new.definition)))
    if quotes is not None:
        add_broken_quotes(result, new, quotes, progress)
    return result


def named_like(old: Configurable, new: Configurable) -> tuple[Configurable, list[Rename]]:
    """The old version under the names of the new one, and the renamings between them."""
    if not (steps := steps_between(old.definition.renames, new.definition.renames)):
        return old, []
    definition = copy.deepcopy(old.definition)
    try:
        steps = follow_renames(definition, steps)
    except Unreadable:
        return old, []
    return Configurable(definition, compile_definition(definition)), steps


def add_variants(
    result: Result, old: Configurable, new: Configurable, both: Aligned, unsaid: Collection[str] = ()
) -> None:
    comparison = compare_aligned(both)
    result.summary += [f"Variants lost: {_many(comparison.lost)}.", f"Variants gained: {_many(comparison.gained)}."]
    if math.inf in (comparison.lost.count, comparison.gained.count):
        with suppress(OverBudget, OutOfTime), time_limit(_SECONDS_FOR_FINITE):
            result.summary += _finite_part(new, both)
    if unshared := sorted({own.name for own in (*old.choosable, *new.choosable)} - {*comparison.shared, *unsaid}):
        result.summary.append(f"Variants are compared without {', '.join(unshared)}, which the two do not share.")
    for word, product, difference in ("lost", old, comparison.lost), ("gained", new, comparison.gained):
        if examples := {f"Example {n}": variant for n, variant in enumerate(difference.examples, 1)}:
            result.sections.append(variants_section(f"Variants {word}", product, examples))


def _finite_part(product: Configurable, both: Aligned) -> list[str]:
    finite = compare_finite(both)
    endless = [product.characteristics[name].title for name, domain in both.common.items() if domain.endless]
    if not (finite.shared and endless):
        return []
    counts = f"lost: {_many(finite.lost)}; gained: {_many(finite.gained)}"
    return [f"Leaving aside {', '.join(endless)}, with endlessly many values, combinations of the rest {counts}."]


def _many(difference: Difference) -> str:
    if difference.count is None:
        return "some. This model is too tangled to count them"
    return "infinitely many" if difference.count == math.inf else grouped(spell_count(difference.count))


def add_broken_quotes(result: Result, product: Configurable, quotes: Sequence[StoredQuote], progress: Progress) -> None:
    broken = []
    for index, quote in enumerate(quotes):
        progress("Checking the stored quotes", 0.8 + 0.1 * index / len(quotes))
        if cause := _why_invalid(product, quote):
            broken.append([quote.label, cause])
    result.summary.append(f"Stored quotes that break: {len(broken):,} of {len(quotes):,}.")
    if broken:
        result.sections.append(Section("Quotes that break", [["Quote", "Why"], *broken]))


def _why_invalid(product: Configurable, quote: StoredQuote) -> str:
    try:
        choices = quoted_choices(product, quote)
    except Unreadable as error:
        return str(error)
    if product.model.answer(choices).consistent:
        return ""
    sources = map(product.sources.for_modelers, product.model.responsible(choices))
    return " ".join(f"{source.name}: {source.message}" for source in sources)


def quoted_choices(product: Configurable, quote: StoredQuote) -> list[Choice]:
    """Without the price characteristic: another price breaks no quote."""
    steps = steps_between(quote.renames, product.definition.renames)
    choices: list[Choice] = []
    for name, value in quote.variant.items():
        own = product.characteristics[renamed_choice(product.vocabulary, steps, name, []).characteristic]
        if own.multiple:
            picked = renamed_choice(product.vocabulary, steps, name, unspell_picks(value)).cell
            choices += (Choice.of(own.name, member, exclude=not picked.holds(member)) for member in own.members)
        elif own.free and value == ERASED:
            choices.append(erased_choice(own))
        elif own.name != product.definition.settings.price_characteristic:
            choices.append(renamed_choice(product.vocabulary, steps, name, [value]))
    return choices
