"""What one version gains and loses against another, and the quotes that it breaks."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from catalog.analyses.results import (
    Result,
    Section,
    variants_section,
)
from catalog.product.asking.choices import renamed_choice
from catalog.product.compiling import Progress, engine_model, quietly
from catalog.product.configurable import Configurable
from catalog.product.lineage import Rename, steps_between
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import grouped, spell_count, unspell_picks
from engine.analyses.compare import Difference, compare
from engine.choices import Choice


class StoredQuote(NamedTuple):
    """`renames` are those of its version."""

    label: str
    variant: Mapping[str, str]
    renames: Sequence[Rename]


def what_if(
    old: Configurable,
    new: Configurable,
    quotes: Sequence[StoredQuote] | None = None,
    progress: Progress = quietly,
) -> Result:
    """Both products need their tables."""
    progress("Comparing the variants", 0.2)
    comparison = compare(engine_model(old.definition), engine_model(new.definition))
    result = Result("What-if", [_difference("lost", comparison.lost), _difference("gained", comparison.gained)])
    if unshared := sorted({own.name for own in (*old.choosable, *new.choosable)} - set(comparison.shared)):
        result.summary.append(f"Variants are compared without {', '.join(unshared)}, which the two do not share.")
    for word, product, difference in ("lost", old, comparison.lost), ("gained", new, comparison.gained):
        if examples := {f"Example {n}": variant for n, variant in enumerate(difference.examples, 1)}:
            result.sections.append(variants_section(f"Variants {word}", product, examples))
    if quotes is not None:
        broken = []
        for index, quote in enumerate(quotes):
            progress("Checking the stored quotes", 0.7 + 0.3 * index / len(quotes))
            if cause := _why_invalid(new, quote):
                broken.append([quote.label, cause])
        result.summary.append(f"Stored quotes that break: {len(broken):,} of {len(quotes):,}.")
        if broken:
            result.sections.append(Section("Quotes that break", [["Quote", "Why"], *broken]))
    return result


def _difference(word: str, difference: Difference) -> str:
    count = difference.count
    if count is None:
        return f"Variants {word}: some. This model is too tangled to count them."
    return f"Variants {word}: {'infinitely many' if count == math.inf else grouped(spell_count(count))}."


def _why_invalid(product: Configurable, quote: StoredQuote) -> str:
    steps = steps_between(quote.renames, product.definition.renames)
    try:
        choices = [own for name, value in quote.variant.items() for own in _choices(product, steps, name, value)]
    except Unreadable as error:
        return str(error)
    if product.model.answer(choices).consistent:
        return ""
    sources = map(product.sources.for_modelers, product.model.responsible(choices))
    return " ".join(f"{source.name}: {source.message}" for source in sources)


def _choices(product: Configurable, steps: Sequence[Rename], name: str, value: str) -> list[Choice]:
    own = product.characteristics[renamed_choice(product.vocabulary, steps, name, []).characteristic]
    if not own.multiple:
        return [renamed_choice(product.vocabulary, steps, name, [value])]
    picked = renamed_choice(product.vocabulary, steps, name, unspell_picks(value)).cell
    return [Choice.of(own.name, member, exclude=not picked.holds(member)) for member in own.members]
