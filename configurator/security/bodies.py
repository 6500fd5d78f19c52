"""How large a request's body may be, and bodies that come in chunks."""

import re
from collections.abc import Callable, Iterable
from tempfile import SpooledTemporaryFile
from typing import Any

from django.conf import settings

from catalog.syntax.limits import FILE_BYTES

Application = Callable[[dict[str, Any], Any], Iterable[bytes]]

_FRAMING = 100_000  # what a form adds around its file
_TAKES_FILES = re.compile(r"/workbench/|/api/v1/products/[^/]+/(versions$|tables/)")
_CHUNK = 1 << 16


def most_bytes(path: str) -> int:
    return FILE_BYTES + _FRAMING if _TAKES_FILES.match(path) else settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0


def with_whole_bodies(application: Application) -> Application:
    """Django reads only as much as Content-Length says, so a chunked body is collected and measured first.

    Reading stops just past the limit, where the request is then refused like any other that is too large.
    """

    def measuring(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        if "chunked" not in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
            return application(environ, start_response)
        most = most_bytes(environ.get("PATH_INFO", ""))
        with SpooledTemporaryFile(16 * _CHUNK) as body:
            while body.tell() <= most and (chunk := environ["wsgi.input"].read(_CHUNK)):
                body.write(chunk)
            length = body.tell()
            body.seek(0)
            return application(environ | {"CONTENT_LENGTH": str(length), "wsgi.input": body}, start_response)

    return measuring
