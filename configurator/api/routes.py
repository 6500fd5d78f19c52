"""The JSON API. It keeps no state and takes no cookie for any change, so it needs no CSRF token."""

from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from ninja import NinjaAPI, Swagger
from ninja.errors import HttpError, ValidationError

from catalog.models import Product, Quote, QuoteLine
from catalog.releases import versions
from catalog.syntax.problems import ModelError, Unreadable
from catalog.syntax.spelling import spell_amount
from configurator.api import answers, schemas
from configurator.sales import requests
from configurator.sales.summary import Summary, line_name, summaries_of, totals
from configurator.security.visibility import NOT_COMPILED, TOO_SLOW, visible_version
from engine.limits import OutOfTime, time_limit

api = NinjaAPI(
    title="Varitab",
    version="1",
    urls_namespace="api",
    description="Each question carries all choices, oldest first. Values are always strings.",
    docs=Swagger(settings={"validatorUrl": None, "persistAuthorization": False}),
)
_ERRORS = dict.fromkeys([404, 409, 422, 503], schemas.Error)


def _error(request: HttpRequest, error: Any) -> JsonResponse:
    match error:
        case ValidationError():
            return JsonResponse({"error": answers.describe_errors(error.errors)}, status=422)
        case requests.QuoteRefused():
            status = error.status
        case HttpError():
            status = error.status_code
        case ModelError():
            return JsonResponse({"error": f"{NOT_COMPILED}: {error}"}, status=409)
        case OutOfTime():
            return JsonResponse({"error": TOO_SLOW}, status=503)
        case _:
            status = 404 if isinstance(error, Http404) else 422
    return JsonResponse({"error": str(error)}, status=status)


for kind in (ValidationError, HttpError, Http404, Unreadable, ModelError, OutOfTime, requests.QuoteRefused):
    api.add_exception_handler(kind, _error)


@api.get("/products", response=list[schemas.Product], summary="The published products")
def products(request: HttpRequest) -> list[dict[str, Any]]:
    fields = "slug", "published__name", "published__description", "published__number"
    rows = Product.objects.exclude(published=None).values_list(*fields)
    return [dict(zip(("slug", "name", "description", "version"), row, strict=True)) for row in rows]


@api.post("/products/{slug}/configure", response={200: schemas.Answer, **_ERRORS}, summary="What is still possible")
def configure(request: HttpRequest, slug: str, question: schemas.Question) -> JsonResponse:
    version = visible_version(request, slug, question.version)
    product = versions.load(version.pk)
    with time_limit(settings.QUESTION_SECONDS):
        return JsonResponse(answers.configure(product, question, version.number))


@api.post(
    "/products/{slug}/repairs", response={200: schemas.Repairs, **_ERRORS}, summary="The best ways to get a value"
)
def repairs(request: HttpRequest, slug: str, question: schemas.RepairQuestion) -> JsonResponse:
    product = versions.load(visible_version(request, slug, question.version).pk)
    with time_limit(settings.QUESTION_SECONDS):
        return JsonResponse(answers.repairs(product, question))


@api.post(
    "/products/{slug}/quotes",
    response={200: schemas.Quote, 201: schemas.Quote, 429: schemas.Error, **_ERRORS},
    summary="Request a quote; the same request again returns the same quote",
)
def request_quote(request: HttpRequest, slug: str, question: schemas.QuoteRequest) -> JsonResponse:
    if request.content_type != "application/json":
        # A form on another site cannot send this type, so it cannot post quotes from its visitors' addresses.
        raise HttpError(415, "send the request as application/json")
    version = visible_version(request, slug, question.version)
    form = requests.ContactForm(question.model_dump())
    if not form.is_valid():
        raise Unreadable("; ".join(f"{name}: {errors[0]}" for name, errors in form.errors.items()))
    choices = answers.read_choices(versions.load(version.pk), question.choices)
    with time_limit(settings.QUESTION_SECONDS):
        summary = requests.summary_for(version, choices, question.quantity)
        stored, is_new = requests.submit(request, [summary], form.cleaned_data)
    return JsonResponse(_quote(request, stored), status=201 if is_new else 200)


@api.get("/quotes/{token}", response={200: schemas.Quote, 404: schemas.Error}, summary="A stored quote")
def quote(request: HttpRequest, token: str) -> JsonResponse:
    return JsonResponse(_quote(request, get_object_or_404(Quote, token=token)))


def _quote(request: HttpRequest, stored: Quote) -> dict[str, Any]:
    summaries = summaries_of(stored)
    lines = [_line(line, summary) for line, summary in zip(stored.lines.all(), summaries, strict=True)]
    return {
        "token": stored.token,
        "url": request.build_absolute_uri(stored.get_absolute_url()),
        "reference": stored.reference,
        **lines[0],
        "lines": lines,
        "totals": [{"amount": spell_amount(total), "currency": own} for own, total in totals(summaries).items()],
    }


def _line(line: QuoteLine, summary: Summary) -> dict[str, Any]:
    return {
        "product": line.version.product.slug,
        "version": line.version.number,
        "label": line.label,
        "variant": {own.name: line.variant[own.name] for own in summary.product.public if own.name in line.variant},
        "computed": answers.computed(summary.figures),
        "code": summary.figures.code,
        "quantity": line.quantity,
        "price": line.price or None,
        "breakdown": [
            {"name": line_name(summary.wording, own), "amount": spell_amount(own.amount)} for own in summary.lines
        ],
        "total": None if summary.total is None else spell_amount(summary.total),
        "currency": summary.currency,
        "items": answers.items(summary.figures, line.quantity),
    }
