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

    class Status(models.TextChoices):
        NEW = "new"
        SENT = "sent"
        WON = "won"
        LOST = "lost"

    token = models.CharField(max_length=40, unique=True, default=new_token)
    # A hash of everything the customer sent, so that sending it twice stores it once.
    fingerprint = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200)
    email = models.EmailField()
    note = models.TextField(blank=True)
    # That of the page on which it was requested, such as de-CH.
    language = models.CharField(max_length=10, default="en")
    status = models.CharField(max_length=4, choices=Status.choices, default=Status.NEW, db_index=True)
    # What the sales desk adds to the calculated price: as it stands, and as it was last sent. Customers see the latter.
    terms = models.JSONField(default=dict)
    sent_terms = models.JSONField(default=dict)
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)
    sent_at = models.DateTimeField(null=True)
    erased_at = models.DateTimeField(null=True)
    # What the search looks in, with personal data. It is blank until `migrate` has filled it for an older quote.
    search_text = models.TextField(blank=True, default="")

    class Meta:
        ordering = ["-id"]
        permissions = [("erase_quote", "Can erase customers' personal data")]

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


class QuoteNote(models.Model):
    """A line of a quote's history, which customers never see. Only one that `is_written` can hold personal data."""

    quote = models.ForeignKey(Quote, models.CASCADE, related_name="notes")
    author = models.CharField(max_length=150)
    text = models.TextField()
    is_written = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.text


class Line(models.Model):
    version: "models.ForeignKey[Version, Version]"
    quantity = models.PositiveIntegerField(default=1)
    label = models.CharField(max_length=LABEL_LENGTH, blank=True)

    class Meta:
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label or self.version.name


class QuoteLine(Line):
    quote = models.ForeignKey(Quote, models.CASCADE, related_name="lines")
    version = models.ForeignKey(Version, models.PROTECT, related_name="quote_lines")
    variant = models.JSONField()
    price = models.CharField(max_length=60, blank=True)  # of one piece


class Basket(models.Model):
    """It belongs to whichever browser has its token."""

    token = models.CharField(max_length=40, unique=True, default=new_token)
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)
    # The request that last emptied it, which is where sending that request again leads.
    quote = models.ForeignKey(Quote, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Basket {self.pk}"


class BasketLine(Line):
    """`choices` are written as in a link."""

    basket = models.ForeignKey(Basket, models.CASCADE, related_name="lines")
    version = models.ForeignKey(Version, models.CASCADE, related_name="+")
    choices = models.TextField(blank=True)
