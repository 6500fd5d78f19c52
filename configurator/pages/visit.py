"""Where a customer stands, and what each click does. All of it travels in the URL.

Choosing, releasing and forcing follow the supervisor in chapter 5 of Voronov's thesis: a choice is taken only if a
variant remains, and a forced one waits, never itself offered for undo, until enough others are given up.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from catalog.product.configurable import Configurable
from catalog.product.definition import CharacteristicDef
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import quote
from configurator.language.locales import ENGLISH, Locale
from configurator.language.wording import Wording
from configurator.pages import links
from configurator.pages.entries import typed_choice, typed_quantity
from engine.answer import Answer
from engine.cells import NO_VALUE, Cell
from engine.choices import Choice
from engine.repairs import with_want
from engine.support.lazy import lazy

_MAX_TRAIL = 1_500
_MANY_FOR_A_LINK = 4_000  # choices


@dataclass
class Visit:
    """`past` and `future` hold earlier lists of choices, by position. With no past, undo drops the newest choice,
    so a link needs a trail only after something other than a plain choice."""

    product: Configurable
    choices: list[Choice] = field(default_factory=list)
    past: list[Any] = field(default_factory=list)
    future: list[Any] = field(default_factory=list)
    want: Choice | None = None
    locked: list[Choice] = field(default_factory=list)
    # A characteristic, or one value of a multiple one, as in a link.
    why: str | None = None
    quantity: int = 1
    quantity_mistake: str = ""
    # The characteristic last acted on, and why what was typed there was not taken.
    subject: str | None = None
    mistake: str = ""
    # Whether the link held a choice that is not a customer's to make.
    dropped_hidden: bool = False
    locale: Locale = ENGLISH
    _answer: Answer | None = None

    @property
    def answer(self) -> Answer:
        if self._answer is None or self._answer.choices != tuple(self.choices):
            self._answer = self.product.model.answer(self.choices)
        return self._answer

    @lazy
    def wording(self) -> Wording:
        return Wording(self.product, self.locale)

    @classmethod
    def read(cls, product: Configurable, query: Mapping[str, Any], locale: Locale = ENGLISH) -> "Visit":
        visit = cls(product, locale=locale)
        visit.choices = visit._without_hidden(links.choices_in(product, query))
        if "t" in query:
            trail = links.unpack(query["t"])
            if not isinstance(trail, list) or [type(part) for part in trail] != [list, list]:
                raise Unreadable(links.DAMAGED)
            visit.past, visit.future = trail
        if query.get("want"):
            visit.want = next(iter(visit._without_hidden([links.read_choice(product, query["want"])])), None)
        visit.locked = visit._without_hidden(links.read_choices(product, query.get("lock", "")))
        visit.why = visit._asked_about(query["why"]) if query.get("why") else None
        visit.quantity = links.read_quantity(query.get("q") or "1")
        return visit

    def trail(self) -> dict[str, str]:
        """The oldest steps are forgotten when the trail outgrows a URL."""
        past, future = self.past[-50:], self.future[-50:]
        while (past or future) and len(packed := links.pack([past, future])) > _MAX_TRAIL:
            past, future = (past[1:], future) if len(past) > len(future) else (past, future[1:])
        return {"t": packed} if past or future else {}

    def question(self) -> dict[str, str]:
        """The parameters of the open dialog."""
        want, lock = (links.write_choices(self.product, c) for c in ([self.want] if self.want else [], self.locked))
        return {key: text for key, text in (("want", want), ("lock", lock), ("why", self.why)) if text}

    def act(self, action: str, text: str = "") -> None:
        verb, _, argument = action.partition(" ")
        self.why = None
        match verb:
            case "choose":
                self._choose(self._one(argument))
            case "type":
                self._type(self._name(argument), text)
            case "release":
                self._release(self._name(argument))
            case "allow":
                self._allow(self._one(argument))
            case "why":
                self.why = self._asked_about(argument)
                self.subject = (
                    self.why if self.why in self.product.characteristics else self._one(self.why).characteristic
                )
            case "drop":
                self._drop(self._one(argument))
            case "decline":
                self._decline(self._name(argument))
            case "quantity":
                self._set_quantity(text)
            case "lock":
                self.locked.append(self._one(argument))
            case "unlock":
                self.locked = [choice for choice in self.locked if choice != self._one(argument)]
            case "accept":
                self._accept(links.from_positions(self.product, links.unpack(argument)))
            case "cancel":
                self.subject, self.want, self.locked = self.want and self.want.characteristic, None, []
            case "undo" | "redo":
                self._travel(back=verb == "undo")
            case "reset":
                self._go([])
            case "finish" | "cheapest":
                self._finish(self.product.defaults if verb == "finish" else {})
            case _:
                raise Unreadable(f"there is no action {quote(verb)}")

    def _without_hidden(self, choices: list[Choice]) -> list[Choice]:
        visible = [choice for choice in choices if not self.product.is_hidden(choice)]
        self.dropped_hidden |= visible != choices
        return visible

    def _name(self, text: str) -> str:
        characteristic = self.product.public_vocabulary[text].characteristic
        if characteristic.hidden or characteristic.formula:
            raise Unreadable(f"{quote(text)} is not something that can be chosen here")
        return characteristic.name

    def _asked_about(self, text: str) -> str:
        if self.product.public_vocabulary.find(text) or ":" not in text:
            return self._name(text)
        return links.write_choices(self.product, [self._one(text)])

    def _one(self, text: str) -> Choice:
        choice = links.read_choice(self.product, text)
        self._name(choice.characteristic)
        return choice

    def _go(self, choices: list[Choice]) -> None:
        if choices != self.choices:
            if self.past or choices[:-1] != self.choices:
                self.past.append(links.by_position(self.product, self.choices))
            self.choices, self.future = choices, []
        self.want, self.locked = None, []

    def _choose(self, choice: Choice) -> None:
        self.subject = choice.characteristic
        choices = self.choices if choice in self.choices else with_want(self.product.model, self.choices, choice)
        if self._is_consistent(choices):
            self._go(choices)
        else:
            self.want, self.locked = choice, []

    def _is_consistent(self, choices: list[Choice]) -> bool:
        """The page will need this answer's pass over the diagram anyway, and the pass tells it."""
        answer = self.product.model.answer(choices)
        if self.product.model.engine == "diagram":
            answer.changes  # noqa: B018
        self._answer = answer
        return answer.consistent

    def _type(self, name: str, text: str) -> None:
        if not text.strip():
            self._release(name)
            return
        try:
            self._choose(typed_choice(self.wording, name, text))
        except Unreadable as error:
            self.subject, self.mistake = name, str(error)

    def _release(self, name: str) -> None:
        self.subject = name
        self._go([choice for choice in self.choices if choice.characteristic != name or choice.exclude])

    def _drop(self, dropped: Choice) -> None:
        self.subject = dropped.characteristic
        self._go([choice for choice in self.choices if choice != dropped])

    def _decline(self, name: str) -> None:
        self.subject = name
        self._go(self.choices + declining(self.product, self.product.model.answer(self.choices), name))

    def _set_quantity(self, text: str) -> None:
        try:
            self.quantity = typed_quantity(self.locale, text)
        except Unreadable as error:
            self.quantity_mistake = str(error)

    def _allow(self, value: Choice) -> None:
        """Drop the choices that rule this value out."""
        self.subject = name = value.characteristic
        if self.product.characteristics[name].multiple:
            self._drop(value._replace(exclude=True))
            return

        def rules_out(choice: Choice) -> bool:
            return choice.characteristic == name and not self.product.model.split(name, (choice, value)).kept

        self._go([choice for choice in self.choices if not rules_out(choice)])

    def _accept(self, give_up: list[Choice]) -> None:
        choices = [choice for choice in self.choices if choice not in give_up]
        if self.want is not None:
            self.subject = self.want.characteristic
            choices = with_want(self.product.model, choices, self.want)
        if self.product.model.answer(choices).consistent:
            self._go(choices)

    def _travel(self, *, back: bool) -> None:
        source, target = (self.past, self.future) if back else (self.future, self.past)
        if source or (back and self.choices):
            target.append(links.by_position(self.product, self.choices))
            earlier = links.from_positions(self.product, source.pop()) if source else self.choices[:-1]
            self.choices = self._without_hidden(earlier)
        self.want, self.locked = None, []

    def _finish(self, defaults: Mapping[str, Choice]) -> None:
        """Free text is left to the customer, unless the model names the text."""
        variant = (self.product.as_quoted or self.product.model).answer(self.choices).finish(defaults)
        if variant is None:
            return
        answer = self.product.model.answer(self.choices)
        added, replaced = [], set()
        for own in self.product.unsettled(self.choices):
            if isinstance(value := variant[own.name], tuple):
                added += [c._replace(exclude=c.cell.single not in value) for c in _open_picks(own, answer)]
            elif not own.free or self.product.vocabulary[own.name].declared(str(value)) is not None:
                added.append(Choice(own.name, Cell.of(value), priority=own.priority))
                replaced.add(own.name)
        kept = [c for c in self.choices if c.characteristic not in replaced or c.accepted.negated]
        self._go(kept + _without_implied(self.product, kept, added))


def _without_implied(product: Configurable, kept: list[Choice], added: list[Choice]) -> list[Choice]:
    """That a characteristic does not apply follows from the others, and as a choice it would only stand in the way.

    Where a link could not hold all choices, first values and exclusions are left out too, wherever they follow.
    """
    is_crowded = len(kept) + len(added) > _MANY_FOR_A_LINK

    def may_follow(choice: Choice) -> bool:
        own = product.characteristics[choice.characteristic]
        if choice.cell.single == NO_VALUE and own.applies_when and not own.optional:
            return True
        return is_crowded and product.is_likely_implied(choice)

    return product.without_implied(kept, added, may_follow)


def _open_picks(own: CharacteristicDef, answer: Answer) -> list[Choice]:
    values = (value for value, state, _ in answer.values(own.name) if state == "available")
    return [Choice(own.name, Cell.of(str(value)), priority=own.priority) for value in values]


def declining(product: Configurable, answer: Answer, name: str) -> list[Choice]:
    """The choices that decline all open values of a multiple characteristic; none if a variant needs one of them."""
    own = product.characteristics[name]
    choices = [choice._replace(exclude=True) for choice in _open_picks(own, answer)] if own.multiple else []
    return choices if choices and product.model.answer([*answer.choices, *choices]).consistent else []
