"""Prices that are not plain amounts: words, percentages, footnoted, in another currency, or with unclear separators."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from decimal import ROUND_HALF_UP, Context, Decimal

from catalog.formats.survey.blocks import CURRENCY, Block, Column
from catalog.formats.survey.columns.values import items_in
from catalog.formats.survey.context import LEAVE_OUT, READ, STOP, STOPPING, Survey, examples
from catalog.formats.survey.doubts import CURRENCY_KEY, Doubt, Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.money import CODES, Money, currencies_of, money_in, separator_shown_by, sign_in
from catalog.formats.survey.evidence.words import words
from catalog.syntax.cells import in_quotes
from catalog.syntax.numbers import unambiguous
from catalog.syntax.problems import Problem
from catalog.syntax.raw import Damaged, Number, Raw, shown
from catalog.syntax.spelling import spell_amount
from catalog.syntax.text import quote

_FREE, _OF_BASE, _OF_SUBTOTAL, _ROUNDED = "free", "base", "subtotal", "cents"


class Prices:
    """Turns one column's cells into numbers. What is left as it was, the strict reader refuses.

    In a `table`, a row without a usable price can be left out. On the Values sheet that would sell its value for
    nothing. `named` gives the characteristic and value of an entry, where each has just one.
    """

    def __init__(
        self,
        block: Block,
        column: Column,
        survey: Survey,
        *,
        table: bool = True,
        named: Callable[[int], tuple[str, Raw]] | None = None,
    ) -> None:
        self.block, self.column, self.survey, self.table = block, column, survey, table
        self.named = named
        if block.is_part and len(block.choices) == 1:
            self.named = lambda entry: (block.choices[0].name, block.choices[0].cells[entry])
        self._mark_footnotes()
        self._add_currencies()
        live = (
            column.counts
            if not block.dropped
            else Counter(c for e, c in enumerate(column.cells) if e not in block.dropped)
        )
        self.amounts = {raw: money for raw in live if (money := money_in(raw))}
        self.others = [raw for raw in live if raw and raw not in self.amounts]

    def _mark_footnotes(self) -> None:
        """A raised 1 after 50 is stored as 501."""
        if unraised := self.block.region.sheet.fonts.unraised:
            rests = (unraised.get(self.block.place(self.column, entry)) for entry in range(len(self.block.rows)))
            self.column.cells = [
                f"{rest}*" if rest else raw for rest, raw in zip(rests, self.column.cells, strict=True)
            ]

    def _add_currencies(self) -> None:
        if currencies := self.block.with_role(CURRENCY):
            pairs = list(zip(self.column.cells, currencies.cells, strict=True))
            signed = {(raw, sign): _with_sign(raw, shown(sign)) for raw, sign in set(pairs)}
            self.column.cells = [signed[pair] for pair in pairs]

    def read(self) -> None:
        self._read_words()
        self._read_footnotes()
        self._read_currencies()
        separator = self._separator()
        numbers = {raw: money.amount(separator) for raw, money in self.amounts.items()}
        self._read_percentages(numbers)
        self._read_zeros(numbers)
        self._read_small_change(numbers)
        self.column.replace({raw: Number(number, spell_amount(number)) for raw, number in numbers.items()})

    def _ask(
        self,
        topic: str,
        cells: Collection[Raw],
        question: str,
        options: dict[str, str],
        weight: Weight = Weight.CERTAIN,
    ) -> str:
        """`question` has {} for the cells."""
        entries = [entry for entry in self.column.where(set(cells)) if entry not in self.block.dropped]
        if not entries:
            return READ
        before, _, after = question.partition("{}")
        question = before + examples([shown(raw) for raw in cells]) + after
        place = self.block.place(self.column, entries[0])
        answer = self.survey.ask(self.block.region, f"prices/{topic}", place, question, options, weight=weight)
        if answer == LEAVE_OUT:
            self.block.drop(entries, "no usable price")
        return answer

    @property
    def _way_out(self) -> dict[str, str]:
        return {LEAVE_OUT: "Leave those out: they are not sold", **STOPPING} if self.table else STOPPING

    def _read_words(self) -> None:
        is_surcharge = not self.table or self.block.is_part or words("surcharge").occur_in(self.column.name)
        free = [raw for raw in self.others if words("free").spell(shown(raw)) or (is_surcharge and shown(raw) in "-–—")]
        free = [raw for raw in free if not isinstance(raw, Damaged)]
        if (
            self._ask("free", free, "does {} mean that nothing is added to the price?", {_FREE: "Yes", **self._way_out})
            == _FREE
        ):
            self.amounts |= dict.fromkeys(free, Money(Decimal(0)))
        if self.block.is_foreign or self.block.is_part or self.block.is_grid:
            unread = [raw for raw in self.others if raw not in free and (shown(raw) or not isinstance(raw, Damaged))]
            self._ask("words", unread, "{} cannot be read as a price. What is to be done?", self._way_out)

    def _read_footnotes(self) -> None:
        noted = [raw for raw, money in self.amounts.items() if money.is_footnoted]
        options = {READ: "Take the amount without its mark", **self._way_out}
        self._ask(
            "footnotes", noted, "{} has a footnote's mark, and a footnote may change the price. What counts?", options
        )

    def _read_currencies(self) -> None:
        column, own = self.column, self.survey.own
        usual = sign_in(column.fields.get("Unit", "")) or sign_in(column.name)
        signs = {raw: money.sign or usual for raw, money in self.amounts.items() if money.sign or usual}
        if not signs:
            self._offer_currency()
            return
        counts = Counter[str]()
        for raw, sign in signs.items():
            counts[currencies_of(sign)[0]] += column.counts[raw]
        stated = self._stated_currency()
        wanted = currencies_of(stated) or ([] if stated else [counts.most_common(1)[0][0]])
        if not stated and self.block.region.sheet.name in self.survey.touched:
            own.set("Currency", wanted[0])
            self.survey.interview.doubts.pop(CURRENCY_KEY, None)
        foreign = [raw for raw, sign in signs.items() if wanted and not set(wanted) & set(currencies_of(sign))]
        if foreign:
            other = currencies_of(signs[foreign[0]])[0]
            question = f"{{}} is in {other}, but the product is priced in {wanted[0]}. What counts?"
            options = self._way_out | {READ: f"The number as it stands, in {wanted[0]}"}
            self._ask("currency", foreign, question, options)

    def _stated_currency(self) -> str:
        """On the Model sheet, or by the prices of an earlier table."""
        own = self.survey.own
        place = own.settings().get("currency")
        return shown(own.sheets["model"].get(*place)) if place else self.survey.known.settings.currency

    def _offer_currency(self) -> None:
        """No doubt, since prices need no currency. But the answer is kept, where a setting would be lost next week."""
        survey = self.survey
        if (self.block.is_foreign or self.block.is_part) and not (self._stated_currency() or survey.known.is_fixed):
            question = Problem(self.block.region.sheet.name, "which currency are the prices in?")
            options = {"": "Not stated"} | {code: code for code in CODES}
            survey.own.set("Currency", survey.interview.ask(Doubt(CURRENCY_KEY, question, options, "", Weight.QUIET)))

    def _separator(self) -> str:
        separator = self.survey.known.settings.decimal_separator or separator_shown_by(self.amounts.values())
        unclear = {raw: str(money.digits) for raw, money in self.amounts.items() if money.has_two_readings}
        is_native = not (self.block.is_foreign or self.block.is_part)
        if not unclear or (separator and (self.survey.known.settings.decimal_separator or not is_native)):
            return separator or "."
        first = next(iter(unclear.values()))
        mark, other = (",", ".") if "," in first else (".", ",")
        options = {
            other: f"{quote(first)} is {first.replace(mark, '')}",
            mark: f"{quote(first)} is {first.replace(mark, '.').rstrip('0').rstrip('.')}",
        }
        if separator == mark:
            options = dict(reversed(options.items()))
        answer = self._ask("separator", unclear, "{} could have thousands or decimals. Which is it?", options)
        return answer if answer in options else "."

    def _read_percentages(self, numbers: dict[Raw, Decimal]) -> None:
        shares = [raw for raw, money in self.amounts.items() if money.is_percentage]
        base = self.survey.known.settings.base_price
        options = {_OF_BASE: f"Of the base price, {spell_amount(base)}"} if base else {}
        if self.named:
            options[_OF_SUBTOTAL] = "Of the base price and all surcharges together"
        question = "Of what?" if options else "Write the amount, or add the percentage on a sheet Pricing."
        answer = self._ask("percent", shares, f"{{}} is a percentage, not an amount. {question}", options | STOPPING)
        for entry in self.column.where(set(shares)) if answer == _OF_SUBTOTAL else ():
            self._add_line(entry, numbers[self.column.cells[entry]] / 100)
        for raw in shares if answer != STOP else ():
            numbers[raw] = _to_cents(numbers[raw] * base / 100) if base and answer == _OF_BASE else Decimal(0)

    def _add_line(self, entry: int, share: Decimal) -> None:
        assert self.named is not None
        name, raw = self.named(entry)
        values = ", ".join(in_quotes(item) for item in items_in(shown(raw))) or shown(raw)
        fields = {
            "Name": looks.shortened(f"{name}: {looks.text_of(raw)}"),
            "Amount": f"Subtotal * {unambiguous(share)}",
            "When": f"{in_quotes(name)} in {{{values}}}",
        }
        origin = Problem(self.block.region.sheet.name, "", *self.block.place(self.column, entry))
        self.survey.own.append("Pricing", fields, origin)

    def _read_small_change(self, numbers: dict[Raw, Decimal]) -> None:
        """A price that a formula worked out has digits that its cell does not show."""
        fine = [raw for raw, number in numbers.items() if number != _to_cents(number)]
        if not fine or not (self.block.is_foreign or self.block.is_part):
            return
        options = {_ROUNDED: "Round to the cent", READ: "Keep every digit"}
        if any(abs(numbers[raw]) < 1 and re.search(r"[.,]\d{3}", shown(raw)) for raw in fine):
            options = dict(reversed(options.items()))
        question = "some prices have fractions of a cent. What is to be quoted?"
        place = self.block.place(self.column, self.column.cells.index(fine[0]))
        if self.survey.ask(self.block.region, "prices/cents", place, question, options) == _ROUNDED:
            numbers |= {raw: _to_cents(numbers[raw]) for raw in fine}

    def _read_zeros(self, numbers: dict[Raw, Decimal]) -> None:
        if self.block.is_grid and self.block.is_foreign and not self.survey.known.settings.base_price:
            zeros = [raw for raw, number in numbers.items() if not number and looks.is_number(raw)]
            options = {LEAVE_OUT: "It cannot be made", READ: "It is sold for nothing"}
            self._ask("zero", zeros, "what does {} mean in this grid?", options, Weight.DOUBTFUL)


def _to_cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP, Context(prec=1_000))


def _with_sign(raw: Raw, sign: str) -> Raw:
    if not sign or not (money := money_in(raw)) or money.sign or money.is_percentage or money.is_footnoted:
        return raw
    return Number(raw.value, f"{raw.shown} {sign}") if isinstance(raw, Number) else f"{shown(raw)} {sign}"
