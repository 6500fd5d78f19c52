"""The routes that tell what is possible."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, JsonResponse
from ninja import Router

from catalog.models import ApiKey, Version
from catalog.product.configurable import Configurable
from catalog.releases import versions
from configurator.api import answers, schemas
from configurator.security.bearers import PUBLIC, may
from configurator.security.visibility import listed_products, visible_version
from engine.limits import time_limit

router = Router()
_PRIVATE = "With a key that has the right `private`, private characteristics are listed and can be chosen."


def product_for(request: HttpRequest, version: Version) -> Configurable:
    product = versions.load(version.pk)
    return product.unveiled if may(request, ApiKey.Right.PRIVATE) else product


@router.get(
    "/products",
    response=list[schemas.Product],
    summary="The products on sale",
    description="Unlisted ones are left out. Those for signed-in users are listed with any key.",
    operation_id="configurator_api_products",
    **PUBLIC,
)
def products(request: HttpRequest) -> list[dict[str, Any]]:
    rows = listed_products(request).values_list(
        "slug", "published__name", "published__description", "published__number"
    )
    return [dict(zip(("slug", "name", "description", "version"), row, strict=True)) for row in rows]


@router.post(
    "/products/{slug}/configure",
    response={200: schemas.Answer, **schemas.errors(401, 404, 409, 422, 503)},
    summary="What is still possible",
    description=_PRIVATE,
    operation_id="configurator_api_configure",
    **PUBLIC,
)
def configure(request: HttpRequest, slug: str, question: schemas.Question) -> JsonResponse:
    version = visible_version(request, slug, question.version)
    product = product_for(request, version)
    with time_limit(settings.QUESTION_SECONDS):
        return JsonResponse(answers.configure(product, question, version.number))


@router.post(
    "/products/{slug}/repairs",
    response={200: schemas.Repairs, **schemas.errors(401, 404, 409, 422, 503)},
    summary="The best ways to get a value",
    description=_PRIVATE,
    operation_id="configurator_api_repairs",
    **PUBLIC,
)
def repairs(request: HttpRequest, slug: str, question: schemas.RepairQuestion) -> JsonResponse:
    product = product_for(request, visible_version(request, slug, question.version))
    with time_limit(settings.QUESTION_SECONDS):
        return JsonResponse(answers.repairs(product, question))
