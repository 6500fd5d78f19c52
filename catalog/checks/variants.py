"""Checks of which variants and values there are."""

from collections.abc import Iterator

from catalog.checks.review import Finding, Review, listing
from catalog.syntax.spelling import spell
from engine.cells import NO_VALUE
from engine.choices import Choice
from engine.lowering.shape import PICKED
from engine.support import bits


def no_variant(review: Review) -> Iterator[Finding]:
    if not review.model.backend.feasible({}):
        tables, blame = review.blame(review.checks.killers({}))
        yield {"message": f"The product has no variant at all: {blame} out every one.", "tables": tables}


def references(review: Review) -> Iterator[Finding]:
    for reference in review.definition.references:
        choices = [Choice(name, cell) for name, cell in reference.cells.items()]
        variant = review.model.answer(choices).finish()
        if reference.valid and variant is None:
            tables, blame = review.blame(review.model.responsible(choices))
            clash = listing(
                f"{choice.characteristic} = {review.product.spell_choice(choice)}"
                for choice in review.model.conflict(choices)
            )
            message = f"The reference “{reference.name}” must be valid, but {blame} out {clash}."
            yield {"reference": reference.name, "message": message, "tables": tables}
        elif not reference.valid and variant is not None:
            message = f"The reference “{reference.name}” must be invalid, but a variant matches it."
            yield {"reference": reference.name, "message": message, "example": review.example(variant, reference.cells)}


def dead_values(review: Review) -> Iterator[Finding]:
    """That a characteristic always applies, or a value is always picked, is no dead value."""
    shape = review.model.shape
    for lowered, mask in review.checks.dead_values():
        domain = review.model.space[lowered]
        members = domain.cell(mask).members if domain.kind != "text" else [domain.classes[bits.first(mask)]]
        name, value = shape.picks.get(lowered) or (lowered, "; ".join(map(spell, members)))
        if lowered in shape.picks and mask != domain.mask(PICKED):
            continue
        if value == NO_VALUE and domain.optional and not review.product.characteristics[name].optional:
            continue
        tables, blame = review.blame(review.checks.killers({lowered: mask}))
        message = f"No variant has {name} = {value}: {blame} it out."
        yield {"message": message, "characteristic": name, "value": value, "tables": tables}


def constants(review: Review) -> Iterator[Finding]:
    answer = review.model.answer()
    for name in (own.name for own in review.product.choosable):
        if (value := answer.settled(name)) is not None:
            message = f"{name} is {spell(value) or 'empty'} in every variant, so there is nothing to choose."
            yield {"message": message, "characteristic": name}


def doubts(review: Review) -> Iterator[Finding]:
    return ({"message": doubt} for doubt in review.definition.doubts)
