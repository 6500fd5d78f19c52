"""Checks of which variants and values there are."""

from collections.abc import Iterator

from catalog.checks.review import Finding, Review, listing
from catalog.syntax.spelling import spell
from engine.choices import Choice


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
    for name, index in review.checks.dead_values():
        value = spell(review.model.space[name].classes[index])
        tables, blame = review.blame(review.checks.killers({name: 1 << index}))
        message = f"No variant has {name} = {value}: {blame} it out."
        yield {"message": message, "characteristic": name, "value": value, "tables": tables}


def constants(review: Review) -> Iterator[Finding]:
    for name, domain in review.model.space.items():
        if domain.size(possible := review.model.possible(name)) == 1:
            value = spell(domain.cell(possible).members[0])
            message = f"{name} is {value} in every variant, so there is nothing to choose."
            yield {"message": message, "characteristic": name}
