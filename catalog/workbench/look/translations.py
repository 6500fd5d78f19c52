"""The list of what is still untranslated, in which it can be translated."""

from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.drafts.locking import Refused
from catalog.drafts.translations import draft_texts, save_translations
from catalog.models import Product
from catalog.product.selling.texts import LANGUAGES, Text
from catalog.syntax.text import printable
from catalog.workbench.pages import author, page, product_view

_PAGE = 100


class Row(NamedTuple):
    name: str
    text: Text
    stored: str
    typed: str


@product_view()
def translations(request: HttpRequest, product: Product) -> HttpResponse:
    if (language := request.GET.get("language", "de")) not in LANGUAGES:
        raise Http404
    typed, refusal = _changed(request), ""
    if request.method == "POST":
        try:
            if typed:
                save_translations(product, language, typed, author(request))
                messages.success(request, "Saved to the draft.")
            return redirect(request.get_full_path())
        except Refused as error:
            refusal = str(error)
    texts, shows_all = draft_texts(product, language)[1], "all" in request.GET
    rows = [
        Row(name, text, text.translated(language), typed.get(name, text.translated(language)))
        for name, text in texts.items()
    ]
    missing = [row for row in rows if not row.stored]
    return page(
        request,
        product,
        "translations",
        code=422 if refusal else 200,
        languages=LANGUAGES,
        language=language,
        title=LANGUAGES[language],
        rows=Paginator(rows if shows_all else missing, _PAGE).get_page(request.GET.get("page")),
        shows_all=shows_all,
        missing=len(missing),
        size=len(rows),
        refusal=refusal,
        homeless=[printable(text) for name, text in typed.items() if name not in texts],
    )


def _changed(request: HttpRequest) -> dict[str, str]:
    """Each field comes with the text that it had, so that only what was edited is saved."""
    fields = {
        name.removeprefix("text-"): text for name, text in request.POST.dict().items() if name.startswith("text-")
    }
    return {name: text for name, text in fields.items() if text != request.POST.get(f"was-{name}", "")}
