"""Quote requests: checked again on the server, and stored once."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django import forms
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from catalog import versions
from catalog.configurable import Configurable, spell, spell_amount
from catalog.drafts import stored_member
from catalog.formats.numbers import plain
from catalog.formats.problems import Unreadable
from catalog.formats.text import line, prose
from catalog.formats.writers import Page
from catalog.models import Quote, Version
from configurator.throttle import QUOTES, client_address
from engine.cells import Member
from engine.choices import Choice
from engine.lazy import lazy

Variant = dict[str, Member]


class QuoteRefused(Exception):
    def __init__(self, cause: str, status: int) -> None:
        super().__init__(cause)
        self.status = status


class ContactForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=200, widget=forms.TextInput({"autocomplete": "name"}))
    email = forms.EmailField(max_length=254, widget=forms.EmailInput({"autocomplete": "email"}))
    note = forms.CharField(
        label="Note (optional)", max_length=2_000, required=False, widget=forms.Textarea({"rows": 3})
    )

    def clean(self) -> None:
        for name, tidy in ("name", line), ("email", line), ("note", prose):
            try:
                self.cleaned_data[name] = tidy(self.cleaned_data.get(name, ""))
            except Unreadable as error:
                self.add_error(name, str(error))


def complete_variant(product: Configurable, choices: Sequence[Choice]) -> Variant:
    """Hidden characteristics that are still open take their default, or else their cheapest value."""
    variant = product.model.answer(choices).finish(product.defaults)
    if variant is None:
        raise QuoteRefused("these choices conflict, so no variant has them", 422)
    if missing := product.unsettled(choices):
        raise QuoteRefused(
            f"the configuration is not complete: {', '.join(c.title for c in missing[:10])} must be decided", 422
        )
    return variant


def ensure_current(version: Version) -> None:
    if version.pk != version.product.published_id:
        raise QuoteRefused(f"{version} is not the one on sale; move the configuration to the current version", 409)


def submit(
    request: HttpRequest, version: Version, choices: Sequence[Choice], contact: dict[str, str]
) -> tuple[Quote, bool]:
    """Return the quote, and whether it is new."""
    product = versions.load(version.pk)
    variant = complete_variant(product, choices)
    spelled = {name: spell(member) for name, member in variant.items()}
    sent = json.dumps([str(version.pk), spelled, contact], sort_keys=True)
    fingerprint = salted_hmac("quote", sent, algorithm="sha256").hexdigest()
    # Counted before the look-up, so that nobody can probe for other people's quotes without limit.
    if not QUOTES.attempt(client_address(request)):
        raise QuoteRefused("too many quote requests came from this address; try again in an hour", 429)
    if known := Quote.objects.filter(fingerprint=fingerprint).first():
        return known, False
    ensure_current(version)
    fields = {"version": version, "variant": spelled, "price": Summary(product, variant).amount, **contact}
    return Quote.objects.get_or_create(fingerprint=fingerprint, defaults=fields)


@dataclass
class Summary:
    """One variant, laid out for a page or a workbook."""

    product: Configurable
    variant: Variant

    @classmethod
    def of(cls, quote: Quote) -> "Summary":
        product = versions.load(quote.version_id)
        return cls(product, {n: stored_member(c.kind, quote.variant[n]) for n, c in product.characteristics.items()})

    @property
    def amount(self) -> str:
        return "" if self._price is None else spell_amount(self._price)

    @property
    def price(self) -> str:
        return "" if self._price is None else self.product.money(self._price)

    @lazy
    def _price(self) -> Decimal | None:
        prices = self.product.model.answer([Choice.of(name, member) for name, member in self.variant.items()]).price
        return prices and prices[0]

    @property
    def groups(self) -> list[tuple[str, list[tuple[str, str]]]]:
        return [
            (name, [(c.title, self.product.label(c.name, self.variant[c.name])) for c in characteristics])
            for name, characteristics in self.product.groups.items()
        ]

    @property
    def items(self) -> list[tuple[str, str]]:
        return [(item.name, plain(item.quantity)) for item in self.product.bill_of_materials(self.variant)]

    def pages(self, quote: Quote) -> list[Page]:
        facts = [
            ["Quote", quote.reference],
            ["Product", f"{quote.version.name}, {quote.version}"],
            ["Date", f"{quote.created_at:%Y-%m-%d}"],
            ["Price", f"{quote.price} {self.product.definition.settings.currency}" if quote.price else "on request"],
            ["Name", quote.name],
            ["Email", quote.email],
            ["Note", quote.note],
        ]
        values = [
            [c.group, c.title, self.product.label(c.name, self.variant[c.name]), c.name, quote.variant[c.name]]
            for c in self.product.visible
        ]
        pages = [
            Page("Quote", facts, header=False),
            Page("Configuration", [["Group", "Characteristic", "Value", "Name in the model", "Code"], *values]),
        ]
        return pages + [Page("Bill of materials", [("Item", "Quantity"), *self.items])] * bool(self.items)
