import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def attachment(data: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    safe = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]', "_", name)
    return HttpResponse(data, content_type, headers={"Content-Disposition": content_disposition_header(True, safe)})
