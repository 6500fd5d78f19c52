"""The JSON API. It keeps no state and takes no cookie for any change, so it needs no CSRF token."""

from typing import Any

from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from ninja import NinjaAPI, Swagger
from ninja.errors import AuthenticationError, HttpError, ValidationError

from catalog.drafts.locking import Refused
from catalog.syntax.problems import ModelError, Unreadable
from configurator.api import answers, configuring, modeling, quoting
from configurator.sales.requests import QuoteRefused
from configurator.security.visibility import NOT_COMPILED, TOO_SLOW
from engine.limits import OutOfTime

api = NinjaAPI(
    title="Varitab",
    version="1",
    urls_namespace="api",
    description=(
        "Each question carries all choices, oldest first. Values are always strings. A route that needs a key names "
        "the right; send it as `Authorization: Bearer KEY`."
    ),
    docs=Swagger(settings={"validatorUrl": None, "persistAuthorization": False}),
)
api.add_decorator(never_cache, mode="view")
api.add_router("", configuring.router, tags=["Configuring"])
api.add_router("", quoting.router, tags=["Quotes"])
api.add_router("", modeling.router, tags=["Models"])


def _error(request: HttpRequest, error: Any) -> JsonResponse:
    match error:
        case ValidationError():
            cause, status = answers.describe_errors(error.errors), 422
        case AuthenticationError():
            cause, status = "this needs an API key, sent as Authorization: Bearer KEY", 401
        case QuoteRefused():
            cause, status = str(error), error.status
        case HttpError():
            cause, status = str(error), error.status_code
        case ModelError():
            cause, status = f"{NOT_COMPILED}: {error}", 409
        case Refused():
            cause, status = str(error), 409
        case OutOfTime():
            cause, status = TOO_SLOW, 503
        case _:
            cause, status = str(error), 404 if isinstance(error, Http404) else 422
    return JsonResponse(
        {"error": cause}, status=status, headers={"WWW-Authenticate": "Bearer"} if status == 401 else {}
    )


for kind in (
    AuthenticationError,
    Http404,
    HttpError,
    ModelError,
    OutOfTime,
    QuoteRefused,
    Refused,
    Unreadable,
    ValidationError,
):
    api.add_exception_handler(kind, _error)
