from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from configurator.security.bodies import most_bytes

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'"


def health_check(get_response: Handler) -> Handler:
    """It comes first, so that a probe needs neither TLS nor a known host name."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path != "/healthz":
            return get_response(request)
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1 FROM catalog_product LIMIT 1")
        except DatabaseError:
            return HttpResponse("database unavailable\n", "text/plain", 503)
        return HttpResponse("ok\n", "text/plain")

    return middleware


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", f"{_POLICY}; frame-ancestors 'none'")
        return response

    return middleware


def framed_by_shops(response: HttpResponse) -> HttpResponse:
    """Let the listed origins frame this page. X-Frame-Options cannot name any, so it is left out."""
    if settings.EMBED_ORIGINS:
        response["Content-Security-Policy"] = f"{_POLICY}; frame-ancestors {' '.join(settings.EMBED_ORIGINS)}"
        response.xframe_options_exempt = True
    return response


def framed_by_workbench(response: HttpResponse) -> HttpResponse:
    response["Content-Security-Policy"] = f"{_POLICY}; frame-ancestors 'self'"
    response["X-Frame-Options"] = "SAMEORIGIN"
    return response


def request_limits(get_response: Handler) -> Handler:
    """Refuse an oversized body before any of it is read, and a NUL, which no database column can be asked for."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        most = most_bytes(request.path)
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return _refusal(request, "the address holds a NUL character", 400)
        if not length.isdecimal() or len(length) > 15 or int(length) > most:
            return _refusal(request, f"the request is larger than {most // 10**6} MB", 413)
        return get_response(request)

    return middleware


def _refusal(request: HttpRequest, cause: str, status: int) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"error": cause}, status=status)
    return HttpResponse(f"Refused: {cause}.\n", "text/plain", status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's own limits would otherwise be answered with a bare “Bad Request”."""
    limits: dict[type, str] = {
        TooManyFilesSent: f"at most {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files can be sent at once",
        TooManyFieldsSent: f"a form has at most {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields",
        RequestDataTooBig: f"a form holds at most {most_bytes('/') // 10**6} MB of text; upload more as a file",
        DisallowedHost: "this site does not answer to that name; its admin can add it to ALLOWED_HOSTS",
    }
    cause = limits.get(type(exception), "the request is damaged")
    if request.path.startswith("/api/"):
        return _refusal(request, cause, 400)
    return HttpResponse(render_to_string("400.html", {"cause": cause}), status=400)
