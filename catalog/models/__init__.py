"""The database's rows."""

from catalog.models.drafts import Characteristic, Picture, Product, Table, TableContent, Value
from catalog.models.jobs import Job, Upload
from catalog.models.quotes import Quote
from catalog.models.versions import CachedDiagram, Change, Version

__all__ = [
    "CachedDiagram",
    "Change",
    "Characteristic",
    "Job",
    "Picture",
    "Product",
    "Quote",
    "Table",
    "TableContent",
    "Upload",
    "Value",
    "Version",
]
