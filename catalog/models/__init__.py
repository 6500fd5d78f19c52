"""The database's rows."""

from catalog.models.drafts import Characteristic, Item, Picture, Product, Rule, Table, TableContent, Value
from catalog.models.jobs import Download, Job, Upload
from catalog.models.keys import ApiKey
from catalog.models.quotes import Basket, BasketLine, Quote, QuoteLine, QuoteNote
from catalog.models.shop import Shop
from catalog.models.versions import CachedDiagram, Change, Version

__all__ = [
    "ApiKey",
    "Basket",
    "BasketLine",
    "CachedDiagram",
    "Change",
    "Characteristic",
    "Download",
    "Item",
    "Job",
    "Picture",
    "Product",
    "Quote",
    "QuoteLine",
    "QuoteNote",
    "Rule",
    "Shop",
    "Table",
    "TableContent",
    "Upload",
    "Value",
    "Version",
]
