"""The form in which an offer is made."""

import hashlib
import json
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.forms import BoundField
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.timezone import localdate

from catalog.models import Quote
from catalog.syntax.numbers import plain, read_number
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell_amount
from catalog.web.fields import LineField, ProseField
from configurator.desk.amounts import OtherCurrency, read_amount
from configurator.sales.offers import LONGEST_MESSAGE, MOST_ADJUSTMENTS, Adjustment, Offer, Position, Terms

_USUAL_VALIDITY = timedelta(days=30)
_BLANK_ROWS = 2
_KINDS = [("discount", "Discount"), ("added", "Added line")]


class Row(NamedTuple):
    kind: BoundField
    name: BoundField
    amount: BoundField
    currency: BoundField | None


def stamp(quote: Quote) -> str:
    """It changes whenever the terms do, or are sent."""
    return hashlib.sha256(json.dumps([quote.terms, str(quote.sent_at)], sort_keys=True).encode()).hexdigest()[:16]


class TermsForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    valid_until = forms.DateField(required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    message = ProseField(
        label="Message to the customer", required=False, max_length=LONGEST_MESSAGE, widget=forms.Textarea({"rows": 4})
    )

    def __init__(self, offer: Offer, data: Any = None, *, typed: QueryDict | None = None) -> None:
        """`typed` is shown again as it came, and is not checked."""
        terms = offer.terms
        valid_until = terms.valid_until if offer.quote.terms else localdate() + _USUAL_VALIDITY
        initial: dict[str, Any] = {"seen": stamp(offer.quote), "valid_until": valid_until, "message": terms.message}
        if typed:
            initial |= typed.dict()
        super().__init__(data and data.copy(), initial=initial, label_suffix="")
        self.offer = offer
        self.prices = {own.number: self._add_price(own) for own in offer.positions if own.calculated is None}
        # A posted form keeps all its rows, even if somebody else has removed some meanwhile.
        posted = sum(f"kind-{number}" in (data or typed or ()) for number in range(MOST_ADJUSTMENTS))
        size = posted or min(len(terms.adjustments) + _BLANK_ROWS, MOST_ADJUSTMENTS)
        self.rows = [self._add_row(number) for number in range(size)]

    def _add(self, name: str, field: forms.Field, initial: str) -> BoundField:
        field.required, field.initial = False, initial
        self.fields[name] = field
        return self[name]

    def _add_price(self, position: Position) -> BoundField:
        label = f"Price of one piece of position {position.number}"
        field = forms.CharField(label=f"{label}, in {position.currency}" if position.currency else label)
        return self._add(f"price-{position.number}", field, "" if position.price is None else _typed(position.price))

    def _add_row(self, number: int) -> Row:
        adjustments, currencies = self.offer.terms.adjustments, self.offer.currencies
        if number < len(adjustments):
            own = adjustments[number]
            kind, name, currency = "discount" if own.number < 0 else "added", own.name, own.currency
            amount = f"{_typed(abs(own.number), cents=False)}%" if own.is_percent else _typed(abs(own.number))
        else:
            kind, name, amount, currency = _KINDS[(number - len(adjustments)) % 2][0], "", "", currencies[0]
        in_currency = forms.ChoiceField(label="Currency", choices=[(own, own) for own in currencies])
        return Row(
            self._add(f"kind-{number}", forms.ChoiceField(label="Kind", choices=_KINDS), kind),
            self._add(f"name-{number}", LineField(label="Text"), name),
            self._add(f"amount-{number}", forms.CharField(label="Amount or %"), amount),
            self._add(f"currency-{number}", in_currency, currency) if len(currencies) > 1 else None,
        )

    def clean(self) -> None:
        adjustments = [self._adjustment(row) for row in self.rows]
        currencies = {own.number: own.currency for own in self.offer.positions}
        prices = {number: self._number(field, currencies[number]) for number, field in self.prices.items()}
        self.terms = Terms(
            tuple(filter(None, adjustments)),
            {number: price for number, price in prices.items() if price is not None},
            self.cleaned_data.get("valid_until"),
            self.cleaned_data.get("message", ""),
        )

    def _adjustment(self, row: Row) -> Adjustment | None:
        kind, name, amount = (self.cleaned_data.get(field.name, "") for field in (row.kind, row.name, row.amount))
        if name and not amount:
            self.add_error(row.amount.name, "Give an amount, or clear the text to remove this line.")
        currency = self.cleaned_data.get(row.currency.name, "") if row.currency else self.offer.currencies[0]
        if (number := self._number(row.amount, currency, may_be_percent=True)) is None:
            return None
        if number < 0 and kind != "discount":
            self.add_error(row.amount.name, "To take something off, choose Discount.")
        if not name and kind != "discount":
            self.add_error(row.name.name, "Say what it is for, such as Delivery.")
        signed = -abs(number) if kind == "discount" else number
        if amount.endswith("%"):
            return Adjustment(name, signed, is_percent=True)
        return Adjustment(name, signed, currency=currency)

    def _number(self, field: BoundField, currency: str, *, may_be_percent: bool = False) -> Decimal | None:
        if not (text := self.cleaned_data.get(field.name, "")):
            return None
        try:
            if may_be_percent and text.endswith("%"):
                return read_number(text.removesuffix("%"), exact=True)
            return read_amount(text, currency)
        except OtherCurrency as error:
            self.add_error(field.name, f"{error}. Write it as 12.50 or 12.50 {currency}.")
        except Unreadable as error:
            cause = str(error).partition(" (")[0]  # the advice in brackets is for a model's files
            self.add_error(field.name, f"{capfirst(cause)}. Write it as 1250 or 12.50.")
        return None


def _typed(number: Decimal, *, cents: bool = True) -> str:
    """With exactly three decimals it could be read as thousands."""
    text = spell_amount(number) if cents else plain(number)
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text
