import secrets

from django.db import models
from django.urls import reverse
from django.utils import timezone


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Quote(models.Model):
    """A customer's request for one variant. Whoever has its link may read it."""

    token = models.CharField(max_length=40, unique=True, default=new_token)
    # A hash of everything the customer sent, so that sending it twice stores it once.
    fingerprint = models.CharField(max_length=64, unique=True)
    version = models.ForeignKey("Version", models.PROTECT, related_name="quotes")
    variant = models.JSONField()
    price = models.CharField(max_length=60, blank=True)  # of one piece
    quantity = models.PositiveIntegerField(default=1)
    name = models.CharField(max_length=200)
    email = models.EmailField()
    note = models.TextField(blank=True)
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
