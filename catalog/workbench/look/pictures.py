"""A product's pictures."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.drafts.locking import Refused
from catalog.drafts.pictures import current_pictures, pictures_of, save_picture
from catalog.drafts.rows import load_draft
from catalog.models import Product
from catalog.product.imagery import Imagery
from catalog.workbench.pages import author, page, product_view


@product_view()
def pictures(request: HttpRequest, product: Product) -> HttpResponse:
    for file in request.FILES.getlist("pictures"):
        try:
            save_picture(product, file.name or "picture", file.read(), author(request))
        except Refused as error:
            messages.error(request, f"{file.name}: {error}")
        else:
            messages.success(request, f"Stored {file.name}.")
    if request.method == "POST":
        return redirect(request.path)
    definition = load_draft(product, with_tables=False)
    return page(
        request,
        product,
        "pictures",
        pictures=current_pictures(product, definition),
        missing=Imagery(definition).missing(pictures_of(product, definition)),
        most=settings.DATA_UPLOAD_MAX_NUMBER_FILES,
    )
