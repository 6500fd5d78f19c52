"""The routes that request, read and update quotes."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.http import HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from ninja.errors import HttpError

from catalog.models import ApiKey, Quote
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import line, prose
from configurator.api import answers, records
from configurator.api import quote_schemas as schemas
from configurator.api.configuring import product_for
from configurator.api.schemas import errors
from configurator.language.locales import Locale, known_tag
from configurator.sales import changing, finding, requests
from configurator.sales.offers import Adjustment, Offer, Terms
from configurator.security.bearers import PUBLIC, Key, key_of, may
from configurator.security.visibility import visible_version
from engine.limits import time_limit

router = Router()
_READ, _UPDATE = ApiKey.Right.READ_QUOTES, ApiKey.Right.UPDATE_QUOTES
_EITHER: Any = schemas.DeskQuote | schemas.Quote


@router.post(
    "/products/{slug}/quotes",
    response={200: _EITHER, 201: _EITHER, **errors(401, 404, 409, 415, 422, 429, 503)},
    summary="Request a quote; the same request again returns the same quote",
    description="With a key that has the right `private`, choices on hidden and private characteristics bind.",
    operation_id="configurator_api_request_quote",
    **PUBLIC,
)
def request_quote(request: HttpRequest, slug: str, question: schemas.QuoteRequest) -> JsonResponse:
    if request.content_type != "application/json":
        # A form on another site cannot send this type, so it cannot post quotes from its visitors' addresses.
        raise HttpError(415, "send the request as application/json")
    version = visible_version(request, slug, question.version)
    form = requests.ContactForm(question.model_dump())
    if not form.is_valid():
        raise Unreadable("; ".join(f"{name}: {faults[0]}" for name, faults in form.errors.items()))
    if not (tag := known_tag(question.language)):
        raise Unreadable("language: it is en, de or fr, perhaps with a region")
    choices = answers.read_choices(product_for(request, version), question.choices)
    locale, sets_hidden = Locale(tag, translates=False), may(request, ApiKey.Right.PRIVATE)
    with time_limit(settings.QUESTION_SECONDS):
        summary = requests.summary_for(version, choices, question.quantity, locale, sets_hidden=sets_hidden)
        stored, is_new = requests.submit(request, [summary], form.cleaned_data)
    return JsonResponse(_record(request, stored), status=201 if is_new else 200)


@router.get(
    "/quotes",
    response={200: schemas.Quotes, **errors(401, 403, 422)},
    summary="All quotes in pages, the oldest first",
    description="Needs the right `read-quotes`.",
    auth=Key(_READ),
)
def quotes(request: HttpRequest, query: Query[schemas.Search]) -> JsonResponse:
    found = finding.found(query.search, query.status or "", query.product)
    if query.changed_since:
        found = found.filter(changed_at__gte=query.changed_since)
    later = found.filter(pk__gt=query.after).order_by("pk").prefetch_related("lines__version__product", "notes")
    page, following = list(later[: query.limit + 1]), None
    if len(page) > query.limit:
        page.pop()
        parameters = request.GET.copy()
        parameters["after"] = str(page[-1].pk)
        following = request.build_absolute_uri(f"?{parameters.urlencode()}")
    return JsonResponse({"count": found.count(), "next": following, "items": [_record(request, own) for own in page]})


@router.get(
    "/quotes/{token}",
    response={200: _EITHER, **errors(401, 404)},
    summary="A stored quote",
    description="With a key that has the right `read-quotes`, it has the contact data and the sales desk's work too.",
    operation_id="configurator_api_quote",
    **PUBLIC,
)
def quote(request: HttpRequest, token: str) -> JsonResponse:
    return JsonResponse(_record(request, get_object_or_404(Quote, token=token)))


@router.patch(
    "/quotes/{token}",
    response={200: _EITHER, **errors(401, 403, 404, 409, 422)},
    summary="Change a quote's status or terms, or add a note",
    description="Needs the right `update-quotes`. The customer sees new terms once they are sent.",
    auth=Key(_UPDATE),
)
def change_quote(request: HttpRequest, token: str, change: schemas.QuoteChange) -> JsonResponse:
    stored, author = get_object_or_404(Quote, token=token), str(key_of(request))
    with changing.locked(stored):
        changing.set_terms(stored, _changed_terms(Offer.at_the_desk(stored), change), author)
        if note := prose(change.note):
            changing.add_note(stored, note, author)
        if change.status:
            changing.set_status(stored, Quote.Status(change.status), author)
    return JsonResponse(_record(request, stored))


@router.post(
    "/quotes/{token}/send",
    response={200: _EITHER, **errors(401, 403, 404, 409)},
    summary="Send the offer to the customer",
    description="Needs the right `update-quotes`.",
    auth=Key(_UPDATE),
)
def send_quote(request: HttpRequest, token: str) -> JsonResponse:
    stored = get_object_or_404(Quote, token=token)
    changing.send(stored, str(key_of(request)))
    return JsonResponse(_record(request, stored))


def _changed_terms(offer: Offer, change: schemas.QuoteChange) -> Terms:
    fields: dict[str, Any] = {
        "adjustments": tuple(_adjustment(offer, own) for own in change.adjustments),
        "prices": {position: Decimal(price) for position, price in change.prices.items()},
        "valid_until": change.valid_until,
        "message": prose(change.message),
    }
    return replace(offer.terms, **{name: fields[name] for name in fields.keys() & change.model_fields_set})


def _adjustment(offer: Offer, own: schemas.Adjustment) -> Adjustment:
    if own.percent is not None and own.amount is None:
        return Adjustment(line(own.name), Decimal(own.percent), is_percent=True)
    if own.amount is None or own.percent is not None:
        raise Unreadable("an adjustment has either a percent or an amount")
    if own.currency is None and len(offer.currencies) > 1:
        raise Unreadable(f"an amount needs one of this quote's currencies: {', '.join(offer.currencies)}")
    currency = offer.currencies[0] if own.currency is None else own.currency
    return Adjustment(line(own.name), Decimal(own.amount), currency=currency)


def _record(request: HttpRequest, stored: Quote) -> records.Json:
    site, private = f"{request.scheme}://{request.get_host()}", may(request, ApiKey.Right.PRIVATE)
    if may(request, _READ):
        return records.desk_record(stored, site, private=private) | {"notes": records.notes(stored)}
    return records.public_record(stored, site, private=private)
