"""Quote requests: checked again on the server, and stored once."""

import json
from collections.abc import Sequence

from django import forms
from django.db import transaction
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.models import ApiKey, Product, Quote, Version
from catalog.product.configurable import Configurable
from catalog.product.selling.matching import has
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from catalog.syntax.text import line, prose
from configurator.language.locales import AS_WRITTEN, Locale
from configurator.language.wording import Wording
from configurator.sales import announcing, indexing
from configurator.sales.summary import Summary, Variant
from configurator.security.bearers import key_of, may
from configurator.security.throttle import QUOTES, client_address
from configurator.security.visibility import why_closed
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


def complete_variant(
    product: Configurable, choices: Sequence[Choice], locale: Locale = AS_WRITTEN, *, sets_hidden: bool = False
) -> Variant:
    """Hidden characteristics take their default, or else their cheapest value. Unless the caller `sets_hidden`, a
    choice on one may only say what the quote has anyway, as when a program sends a whole variant back."""
    binding = [choice for choice in choices if sets_hidden or not product.is_hidden(choice)]
    variant = product.model.answer(binding).finish(product.defaults)
    if variant is None:
        raise QuoteRefused(_("these choices conflict, so no variant has them"), 422)
    for choice in () if sets_hidden else filter(product.is_hidden, choices):
        if not has(choice.accepted, variant[choice.characteristic]):
            cause = f"{choice.characteristic} is hidden, so a quote request cannot choose it"
            raise QuoteRefused(f"{cause} without a key that has the right private", 422)
    if missing := product.unsettled(binding):
        names = ", ".join(Wording(product, locale).title(own.name) for own in missing[:10])
        raise QuoteRefused(_("the configuration is not complete: {names} must be decided").format(names=names), 422)
    return variant


def summary_for(
    version: Version,
    choices: Sequence[Choice],
    quantity: int,
    locale: Locale = AS_WRITTEN,
    *,
    sets_hidden: bool = False,
) -> Summary:
    variant = complete_variant(versions.load(version.pk), choices, locale, sets_hidden=sets_hidden)
    summary = Summary(version, variant, quantity, locale=locale)
    if sets_hidden:
        summary.written = frozenset(choice.characteristic for choice in choices if not choice.exclude)
    summary.check()
    return summary


def is_sold(request: HttpRequest, product: Product) -> bool:
    """Whether some version of it is on sale to whoever sent this."""
    return product.published is not None and why_closed(request, product.published) is None


def ensure_on_sale(request: HttpRequest, version: Version) -> None:
    if version.is_on_sale and why_closed(request, version) is None:
        return
    if version.published_at and not is_sold(request, version.product):
        raise QuoteRefused(_("this product is not on sale at present"), 409)
    raise QuoteRefused(_("this version is not the one on sale; move the configuration to the current version"), 409)


def submit(request: HttpRequest, summaries: Sequence[Summary], contact: dict[str, str]) -> tuple[Quote, bool]:
    """Return the quote, and whether it is new."""
    sent, key = fingerprint(summaries, contact), key_of(request)
    # Counted before the look-up, so that nobody can probe for other people's quotes without limit.
    if not may(request, ApiKey.Right.READ_QUOTES) and not QUOTES.attempt(client_address(request)):
        raise QuoteRefused(_("too many quote requests came from this address; try again in an hour"), 429)
    if known := Quote.objects.filter(fingerprint=sent).first():
        return known, False
    for summary in summaries:
        ensure_on_sale(request, summary.version)
    fields = contact | {"language": summaries[0].locale.tag}
    with transaction.atomic():
        quote, is_new = Quote.objects.get_or_create(fingerprint=sent, defaults=fields)
        if is_new:
            for own in summaries:
                quote.lines.create(
                    version=own.version, variant=_spelled(own), price=own.amount, quantity=own.quantity, label=own.label
                )
            indexing.index(quote, summaries)
            quote.save(update_fields=["search_text"])
            announcing.created(quote, key)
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
    return {name: spell(member) for name, member in summary.variant.items() if not _is_stand_in(summary, name)}


def _is_stand_in(summary: Summary, name: str) -> bool:
    """Hidden free text that nobody wrote. The engine needs some text for it, but a quote does not show one."""
    terms = summary.product.vocabulary[name]
    if not (terms.characteristic.unseen and terms.characteristic.free) or name in summary.written:
        return False
    return terms.declared(spell(summary.variant[name])) is None
