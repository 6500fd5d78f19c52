"""The row of tabs over a product's pages."""

from typing import NamedTuple

from django.urls import reverse

from catalog.models import Product

# Each tab's title, and its page with the arguments that follow the product's address.
_TABS = {
    "Overview": ("product",),
    "Characteristics": ("characteristics",),
    "Tables": ("tables",),
    "Rules": ("sheet", "rules"),
    "Pricing": ("sheet", "pricing"),
    "Items": ("sheet", "items"),
    "References": ("sheet", "references"),
    "Pictures": ("pictures",),
    "Translations": ("translations",),
    "Why not?": ("why",),
    "Ask": ("ask",),
    "History": ("history",),
    "Selling": ("selling",),
}
# Pages that belong to a tab whose address theirs does not start with.
_ELSEWHERE = {"versions": "History", "search": "", "jobs": "", "reviews": ""}


class Tab(NamedTuple):
    title: str
    url: str
    is_current: bool


def tabs(product: Product, path: str) -> list[Tab]:
    urls = {title: reverse(f"workbench:{name}", args=[product.slug, *more]) for title, (name, *more) in _TABS.items()}
    section = path.removeprefix(product.get_absolute_url()).partition("/")[0]
    containing = [title for title, url in urls.items() if path.startswith(url)]
    current = _ELSEWHERE.get(section, containing[-1])
    return [Tab(title, url, title == current) for title, url in urls.items()]
