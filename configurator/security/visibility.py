"""Finding the version that a request may see."""

from django.http import Http404, HttpRequest

from catalog.models import Version
from catalog.releases import versions
from catalog.web import access

NOT_COMPILED = "this version was set aside with a fault that keeps it from compiling"
TOO_SLOW = "this question could not be answered exactly in the time allowed, so it was not answered at all"


def visible_version(request: HttpRequest, slug: str, key: str | int | None) -> Version:
    """Anyone may see what was published, and only the workbench's users the rest. Both misses look the same."""
    version = versions.find(slug, key, unpublished=False)
    if not version and key is not None and request.user.has_perm(access.VIEW):
        version = versions.find(slug, key, unpublished=True)
    if not version:
        raise Http404("there is no such product or version")
    return version
