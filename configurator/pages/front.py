"""The shop's front page, and pictures."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.models import Picture, Product, Version


@require_safe
def products(request: HttpRequest) -> HttpResponse:
    published = Version.objects.filter(pk__in=Product.objects.values("published")).order_by("name")
    listed = [
        (version, version.product.slug) for version in published.select_related("product").defer("product__extras")
    ]
    return render(request, "configurator/products.html", {"products": listed})


@require_safe
def picture(request: HttpRequest, digest: str) -> HttpResponse:
    """A picture's address is a hash of it, known only from a page that shows it."""
    if (data := Picture.objects.filter(digest=digest).values_list("data", flat=True).first()) is None:
        raise Http404
    return HttpResponse(bytes(data), "image/png", headers={"Cache-Control": "public, max-age=31536000, immutable"})
