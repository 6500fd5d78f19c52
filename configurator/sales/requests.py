"""Quote requests: checked again on the server, and stored once."""

import json
from collections.abc import Sequence

from django import forms
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from catalog.models import Quote, Version
from catalog.product.configurable import Configurable
from catalog.product.selling.matching import has
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from catalog.syntax.text import line, prose
from configurator.sales.summary import Summary, Variant
from configurator.security.throttle import QUOTES, client_address
from engine.cells import Value
from engine.choices import Choice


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
    """Hidden characteristics take their default, or else their cheapest value. A choice on one changes nothing: it
    may only say what the quote has anyway, as when a program sends a whole variant back."""
    visible = [choice for choice in choices if not product.is_hidden(choice)]
    variant = product.model.answer(visible).finish(product.defaults)
    if variant is None:
        raise QuoteRefused("these choices conflict, so no variant has them", 422)
    for choice in filter(product.is_hidden, choices):
        if not has(choice.accepted, variant[choice.characteristic]):
            raise QuoteRefused(f"{choice.characteristic} is hidden, so a quote request cannot choose it", 422)
    if missing := product.unsettled(visible):
        raise QuoteRefused(
            f"the configuration is not complete: {', '.join(c.title for c in missing[:10])} must be decided", 422
        )
    return variant


def ensure_current(version: Version) -> None:
    if version.pk != version.product.published_id:
        raise QuoteRefused(f"{version} is not the one on sale; move the configuration to the current version", 409)


def submit(
    request: HttpRequest, version: Version, choices: Sequence[Choice], contact: dict[str, str], quantity: int = 1
) -> tuple[Quote, bool]:
    """Return the quote, and whether it is new."""
    product = versions.load(version.pk)
    variant = complete_variant(product, choices)
    spelled = {name: spell(member) for name, member in variant.items() if not _is_stand_in(product, name, member)}
    sent = json.dumps([str(version.pk), spelled, contact, *([quantity] if quantity > 1 else [])], sort_keys=True)
    fingerprint = salted_hmac("quote", sent, algorithm="sha256").hexdigest()
    # Counted before the look-up, so that nobody can probe for other people's quotes without limit.
    if not QUOTES.attempt(client_address(request)):
        raise QuoteRefused("too many quote requests came from this address; try again in an hour", 429)
    if known := Quote.objects.filter(fingerprint=fingerprint).first():
        return known, False
    ensure_current(version)
    summary = Summary(product, variant, quantity)
    summary.check()
    fields = {"version": version, "variant": spelled, "price": summary.amount, "quantity": quantity, **contact}
    return Quote.objects.get_or_create(fingerprint=fingerprint, defaults=fields)


def _is_stand_in(product: Configurable, name: str, member: Value) -> bool:
    """Hidden free text that nobody wrote. The engine needs some text for it, but a quote does not show one."""
    characteristic = product.characteristics[name]
    return characteristic.unseen and characteristic.free and product.vocabulary[name].declared(spell(member)) is None
