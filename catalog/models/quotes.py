"""What customers collect, and what they ask for."""

import secrets

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property

from catalog.models.versions import Version

LABEL_LENGTH = 80


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Quote(models.Model):
    """A customer's request for one or more variants. Whoever has its link may read it.

    `version`, `variant`, `price` and `quantity` are those of its first line.
    """

    token = models.CharField(max_length=40, unique=True, default=new_token)
    # A hash of everything the customer sent, so that sending it twice stores it once.
    fingerprint = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200)
    email = models.EmailField()
    note = models.TextField(blank=True)
    # That of the page on which it was requested, such as de-CH.
    language = models.CharField(max_length=10, default="en")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Quote {self.reference}"

    def get_absolute_url(self) -> str:
        return reverse("quote", args=[self.token])

    @property
    def reference(self) -> str:
        return self.fingerprint[:8].upper()

    @cached_property
    def first_line(self) -> "QuoteLine":
        return self.lines.all()[0]

    @property
    def version(self) -> Version:
        return self.first_line.version

    @property
    def variant(self) -> dict[str, str]:
        return dict(self.first_line.variant)

    @property
    def price(self) -> str:
        return self.first_line.price

    @property
    def quantity(self) -> int:
        return self.first_line.quantity


class QuoteLine(models.Model):
    quote = models.ForeignKey(Quote, models.CASCADE, related_name="lines")
    version = models.ForeignKey(Version, models.PROTECT, related_name="quote_lines")
    variant = models.JSONField()
    price = models.CharField(max_length=60, blank=True)  # of one piece
    quantity = models.PositiveIntegerField(default=1)
    label = models.CharField(max_length=LABEL_LENGTH, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label or self.version.name


class Basket(models.Model):
    """It belongs to whichever browser has its token."""

    token = models.CharField(max_length=40, unique=True, default=new_token)
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)
    # The request that last emptied it, which is where sending that request again leads.
    quote = models.ForeignKey(Quote, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Basket {self.pk}"


class BasketLine(models.Model):
    """`choices` are written as in a link."""

    basket = models.ForeignKey(Basket, models.CASCADE, related_name="lines")
    version = models.ForeignKey(Version, models.CASCADE, related_name="+")
    choices = models.TextField(blank=True)
    quantity = models.PositiveIntegerField(default=1)
    label = models.CharField(max_length=LABEL_LENGTH, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label or self.version.name
