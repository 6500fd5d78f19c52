"""From a feature model to a product model whose variants are its configurations, one for one.

A feature is present where a characteristic has a value: its name in its parent's choice, or yes if it is optional.
A mandatory feature is present where its parent is, and needs no characteristic.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from catalog.formats.exchange.features.conditions import Has, written
from catalog.formats.exchange.features.details import Details, has_price
from catalog.formats.exchange.features.headings import headings_of
from catalog.formats.exchange.features.messages import message_of
from catalog.formats.exchange.features.rules import RuleWriter
from catalog.formats.exchange.features.tree import Feature, FeatureModel, Group
from catalog.product.definition import CharacteristicDef, Definition, RuleDef, Settings, ValueDef
from catalog.product.fields.options import HowMany
from catalog.syntax import limits
from catalog.syntax.problems import Log, refuse
from catalog.syntax.text import fold, quote
from engine.cells import NO_VALUE

# The most names that are listed: in a rule to say that something is picked, or in a description.
_LISTED = 12


class _Presence(NamedTuple):
    """Where a feature is present: always, without a `test`. Then a variant has exactly one of `values`, so they can
    bear its price. `included` collects the mandatory features that a customer would not see otherwise."""

    test: Has | None
    values: list[ValueDef]
    included: list[str]


def product_of(source: str, model: FeatureModel, log: Log) -> Definition:
    builder = _Builder(source, model, log)
    builder.add_tree()
    builder.add_rules()
    log.check()
    return builder.definition


class _Builder:
    def __init__(self, source: str, model: FeatureModel, log: Log) -> None:
        self.source, self.model, self.log = source, model, log
        root = model.root
        self.definition = Definition(Settings(root.name, root.description, case_matters=True))
        self._details = Details(source, self.definition.settings, log)
        self._headings = headings_of(model)
        self._tests: dict[str, Has | None] = {}
        self._taken = set(map(fold, model.features))
        self._numbers: dict[str, Iterator[int]] = defaultdict(lambda: count(2))

    def add_tree(self) -> None:
        root = self.model.root
        self._details.add_attributes(root, None)
        self._add_described(root, None, [], self.definition.settings)
        if not self.definition.characteristics:
            self._characteristic(root.name, root, None, [ValueDef("yes")])
        self._details.note_skipped()

    def add_rules(self) -> None:
        first = self.definition.characteristics[0]
        presence = {name: test or True for name, test in self._tests.items()}
        writer, rules = RuleWriter(presence, Has(first.name, (str(first.members[0]),))), self.definition.rules
        for number, (proposition, line, description) in enumerate(self.model.constraints, 1):
            with self.log.at(self.source, line):
                texts = list(writer.texts(proposition))
                message = description or message_of(proposition)
                for part, text in enumerate(texts, 1):
                    name = f"Constraint {number}.{part}" if len(texts) > 1 else f"Constraint {number}"
                    rules.append(RuleDef(name, text, message))
                    if len(text) > limits.CELL_LENGTH:
                        self.log.note(self.source, f"{name} is too long for a cell, so no workbook can hold it", line)
            if len(rules) > limits.RULES:
                refuse(self.source, f"a model has at most {limits.RULES:,} rules", line)

    def _add_described(
        self, feature: Feature, test: Has | None, values: list[ValueDef], thing: Settings | CharacteristicDef | ValueDef
    ) -> None:
        """Add a feature, and tell in the description of `thing` what always comes with it."""
        names: list[str] = []
        self._add(feature, _Presence(test, values, names))
        if names:
            more = f" and {len(names) - _LISTED:,} more" if len(names) > _LISTED else ""
            told = f"{thing.description}\nIncludes {', '.join(names[:_LISTED])}{more}."
            thing.description = told.lstrip()[: limits.CELL_LENGTH]

    def _add(self, feature: Feature, presence: _Presence) -> None:
        self._tests[feature.name] = presence.test
        self._details.add_price(feature, presence.values)
        is_named = False
        for group in feature.groups:
            if group.is_choice:
                name = self._numbered(feature.name) if is_named else feature.name
                self._add_choice(self._choice(name, feature, group, presence.test), group)
                is_named = True
            elif group.kind == "optional":
                for child in group.features:
                    self._add_optional(child, presence.test)
            else:
                for child in group.features:
                    self._add_mandatory(child, presence)

    def _add_mandatory(self, feature: Feature, presence: _Presence) -> None:
        if not (feature.groups or feature.abstract or feature.hidden):
            presence.included.append(feature.name)
        self._details.add_attributes(feature, None)
        self._add(feature, presence)

    def _add_optional(self, feature: Feature, parent: Has | None) -> None:
        if _is_its_choice(feature):
            self._add_optional_choice(feature, parent)
            return
        has_choice = any(group.is_choice for group in feature.groups)
        name = self._numbered(f"With {feature.name}") if has_choice else feature.name
        yes = ValueDef("yes")
        own = self._characteristic(name, feature, parent, [ValueDef("no"), yes])
        own.hidden = feature.hidden
        self._details.add_attributes(feature, yes)
        self._add_described(feature, Has(name, ("yes",)), [yes], own)

    def _add_optional_choice(self, feature: Feature, parent: Has | None) -> None:
        (group,) = feature.groups
        own = self._choice(feature.name, feature, group, parent)
        own.optional = True
        picked = Has(own.name, tuple(child.name for child in group.features))
        self._tests[feature.name] = picked if own.multiple else Has(own.name, (NO_VALUE,), negated=True)
        self._details.add_price(feature, own.values)
        self._details.add_attributes(feature, None)
        self._add_choice(own, group)

    def _choice(self, name: str, parent: Feature, group: Group, test: Has | None) -> CharacteristicDef:
        if len(group.features) > limits.VALUES:
            refuse(
                self.source, f"a group of {quote(parent.name)} has more than {limits.VALUES:,} features", parent.line
            )
        values = [ValueDef(child.name, description=child.description) for child in group.features]
        own = self._characteristic(name, parent, test, values)
        own.multiple = HowMany(group.least, group.most) if group.kind == "counted" else None
        hidden = [child for child in group.features if child.hidden]
        own.hidden = len(hidden) == len(values)
        for child in () if own.hidden else hidden:
            self.log.note(self.source, f"{quote(child.name)} is shown, since others in its group are", child.line)
        return own

    def _add_choice(self, own: CharacteristicDef, group: Group) -> None:
        for child, value in zip(group.features, own.values, strict=True):
            self._details.add_attributes(child, value)
            self._add_described(child, Has(own.name, (child.name,)), [value], value)

    def _characteristic(
        self, name: str, feature: Feature, test: Has | None, values: list[ValueDef]
    ) -> CharacteristicDef:
        if len(self.definition.characteristics) >= limits.CHARACTERISTICS:
            refuse(self.source, f"a model has at most {limits.CHARACTERISTICS:,} characteristics", feature.line)
        own = CharacteristicDef(name, group=self._headings[feature], values=values)
        own.applies_when = written(test) if test else ""
        own.description = "" if feature is self.model.root else feature.description
        self.definition.characteristics.append(own)
        return own

    def _numbered(self, name: str) -> str:
        """A name for one more characteristic of a feature, which nothing else has in any letter case."""
        free = stem = name[: limits.NAME_LENGTH - 10].rstrip()
        while fold(free) in self._taken:
            free = f"{stem} {next(self._numbers[stem])}"
        self._taken.add(fold(free))
        return free


def _is_its_choice(feature: Feature) -> bool:
    """Whether picking from an optional feature's only group can stand for taking the feature."""
    if len(feature.groups) != 1:
        return False
    (group,) = feature.groups
    if group.kind == "counted":
        return group.least > 0 and len(group.features) <= _LISTED and not has_price(feature)
    return group.kind == "alternative"
