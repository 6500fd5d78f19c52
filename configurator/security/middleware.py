from collections.abc import Callable

from django.conf import settings
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse

from catalog.syntax.limits import FILE_BYTES

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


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
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def request_limits(get_response: Handler) -> Handler:
    """Refuse an oversized body before any of it is read, and a NUL, which no database column can be asked for."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        most = FILE_BYTES if request.path.startswith("/workbench/") else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        framing = 100_000 if most == FILE_BYTES else 0  # what a form adds around its file
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return _refusal(request, "the address holds a NUL character", 400)
        if not length.isdecimal() or len(length) > 15 or int(length) > most + framing:
            return _refusal(request, f"the request is larger than {most // 10**6} MB", 413)
        return get_response(request)

    return middleware


def _refusal(request: HttpRequest, cause: str, status: int) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"error": cause}, status=status)
    return HttpResponse(f"Refused: {cause}.\n", "text/plain", status)
