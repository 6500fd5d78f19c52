"""Quote requests: checked again on the server, and stored once."""

import json
from collections.abc import Sequence

from django import forms
from django.db import transaction
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.models import Quote, Version
from catalog.product.configurable import Configurable
from catalog.product.selling.matching import has
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from catalog.syntax.text import line, prose
from configurator.language.locales import AS_WRITTEN, Locale
from configurator.language.wording import Wording
from configurator.sales.summary import Summary, Variant
from configurator.security.throttle import QUOTES, client_address
from engine.cells import Value
from engine.choices import Choice


class QuoteRefused(Exception):
    def __init__(self, cause: str, status: int) -> None:
        super().__init__(cause)
        self.status = status


class ContactForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Your name"), max_length=200, widget=forms.TextInput({"autocomplete": "name"})
    )
    email = forms.EmailField(
        label=gettext_lazy("Email"), max_length=254, widget=forms.EmailInput({"autocomplete": "email"})
    )
    note = forms.CharField(
        label=gettext_lazy("Note (optional)"), max_length=2_000, required=False, widget=forms.Textarea({"rows": 3})
    )

    def clean(self) -> None:
        for name, tidy in ("name", line), ("email", line), ("note", prose):
            try:
                self.cleaned_data[name] = tidy(self.cleaned_data.get(name, ""))
            except Unreadable:
                self.add_error(name, _("This text is too long, or holds a control character."))


def complete_variant(product: Configurable, choices: Sequence[Choice], locale: Locale = AS_WRITTEN) -> Variant:
    """Hidden characteristics take their default, or else their cheapest value. A choice on one changes nothing: it
    may only say what the quote has anyway, as when a program sends a whole variant back."""
    visible = [choice for choice in choices if not product.is_hidden(choice)]
    variant = product.model.answer(visible).finish(product.defaults)
    if variant is None:
        raise QuoteRefused(_("these choices conflict, so no variant has them"), 422)
    for choice in filter(product.is_hidden, choices):
        if not has(choice.accepted, variant[choice.characteristic]):
            raise QuoteRefused(f"{choice.characteristic} is hidden, so a quote request cannot choose it", 422)
    if missing := product.unsettled(visible):
        names = ", ".join(Wording(product, locale).title(own.name) for own in missing[:10])
        raise QuoteRefused(_("the configuration is not complete: {names} must be decided").format(names=names), 422)
    return variant


def summary_for(version: Version, choices: Sequence[Choice], quantity: int, locale: Locale = AS_WRITTEN) -> Summary:
    summary = Summary(version, complete_variant(versions.load(version.pk), choices, locale), quantity, locale=locale)
    summary.check()
    return summary


def ensure_current(version: Version) -> None:
    if version.pk != version.product.published_id:
        raise QuoteRefused(_("this version is not the one on sale; move the configuration to the current version"), 409)


def submit(request: HttpRequest, summaries: Sequence[Summary], contact: dict[str, str]) -> tuple[Quote, bool]:
    """Return the quote, and whether it is new."""
    sent = fingerprint(summaries, contact)
    # Counted before the look-up, so that nobody can probe for other people's quotes without limit.
    if not QUOTES.attempt(client_address(request)):
        raise QuoteRefused(_("too many quote requests came from this address; try again in an hour"), 429)
    if known := Quote.objects.filter(fingerprint=sent).first():
        return known, False
    for summary in summaries:
        ensure_current(summary.version)
    fields = contact | {"language": summaries[0].locale.tag}
    with transaction.atomic():
        quote, is_new = Quote.objects.get_or_create(fingerprint=sent, defaults=fields)
        for own in summaries if is_new else ():
            quote.lines.create(
                version=own.version, variant=_spelled(own), price=own.amount, quantity=own.quantity, label=own.label
            )
    return quote, is_new


def fingerprint(summaries: Sequence[Summary], contact: dict[str, str]) -> str:
    """Stored quotes are found by it, so that of a single line without a label must never change."""
    first = summaries[0]
    sent: list[object] = [str(first.version.pk), _spelled(first), contact]
    if len(summaries) > 1 or first.label:
        sent += ([str(own.version.pk), _spelled(own), own.quantity, own.label] for own in summaries)
    elif first.quantity > 1:
        sent.append(first.quantity)
    return salted_hmac("quote", json.dumps(sent, sort_keys=True), algorithm="sha256").hexdigest()


def _spelled(summary: Summary) -> dict[str, str]:
    variant = summary.variant.items()
    return {name: spell(member) for name, member in variant if not _is_stand_in(summary.product, name, member)}


def _is_stand_in(product: Configurable, name: str, member: Value) -> bool:
    """Hidden free text that nobody wrote. The engine needs some text for it, but a quote does not show one."""
    characteristic = product.characteristics[name]
    return characteristic.unseen and characteristic.free and product.vocabulary[name].declared(spell(member)) is None
