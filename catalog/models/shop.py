"""How the shop looks to its customers, and what else holds for all of it."""

from django.db import models

from catalog.syntax.limits import NAME_LENGTH


class Shop(models.Model):
    """There is at most one row. The colours are as they were picked; pages derive readable ones from them."""

    name = models.CharField(max_length=NAME_LENGTH, default="Varitab")
    logo = models.BinaryField(default=b"")
    logo_digest = models.CharField(max_length=64, blank=True)
    colour = models.CharField(max_length=7, default="#0f5f56")
    header_colour = models.CharField(max_length=7, default="#ffffff")
    # At the top and at the end of a quote's PDF.
    address = models.TextField(blank=True)
    conditions = models.TextField(blank=True)
    # Personal data is erased from a quote that has not changed for so long.
    retention_days = models.PositiveIntegerField(null=True)
    examples_removed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Shop":
        return cls.objects.defer("logo").filter(pk=1).first() or cls(pk=1)
