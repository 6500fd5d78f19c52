"""Every place where a product model holds a rule, formula or template."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from catalog.product.definition import Definition
from catalog.product.formulas.reading import Formulas, Reading


class Written(NamedTuple):
    """`subject` names it in a sentence, and `put` replaces its text."""

    subject: str
    text: str
    read: Callable[[], Reading[Any]]
    put: Callable[[str], None]


def all_written(definition: Definition, formulas: Formulas) -> Iterator[Written]:
    def held(subject: str, thing: object, attribute: str, read: Callable[[str], Reading[Any]]) -> Iterator[Written]:
        if text := getattr(thing, attribute):
            yield Written(subject, text, partial(read, text), partial(setattr, thing, attribute))

    for own in definition.characteristics:
        yield from held(formula_of(own.name), own, "formula", formulas.formula)
        yield from held(applying_of(own.name), own, "applies_when", formulas.rule)
    for name, text in list(definition.conditions.items()):
        yield Written(
            table_of(name), text, partial(formulas.rule, text), partial(definition.conditions.__setitem__, name)
        )
    for rule in definition.rules:
        yield from held(rule_of(rule.name), rule, "text", formulas.rule)
    for line in definition.pricing:
        yield from held(line_of(line.name), line, "amount", partial(formulas.formula, priced=True))
        yield from held(line_of(line.name), line, "when", partial(formulas.rule, priced=True))
    for item in definition.items:
        yield from held(item_of(item.name), item, "formula", formulas.formula)
    yield from held(ARTICLE_NUMBER, definition.settings, "article_number", formulas.template)


# The subjects. `Definition.places` has a file's cell for each.
ARTICLE_NUMBER = "the article number"
formula_of = "the formula of {}".format
applying_of = "“Applies when” of {}".format
table_of = "table {}".format
line_of = "price line {}".format
item_of = "item {}".format


def rule_of(name: str) -> str:
    return f"rule {name.removeprefix('Rule ')}"
