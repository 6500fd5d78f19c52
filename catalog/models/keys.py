"""What lets a program do more than a customer."""

from django.db import models
from django.utils import timezone


class ApiKey(models.Model):
    """Only its hash is stored. A key is long and random, so a slow hash would add nothing."""

    class Right(models.TextChoices):
        READ_QUOTES = "read-quotes", "Read all quotes, with their contact data"
        UPDATE_QUOTES = "update-quotes", "Update quotes and send offers"
        PRIVATE = "private", "Set hidden characteristics, and see private ones"
        UPLOAD = "upload", "Upload and check models"
        PUBLISH = "publish", "Publish"

    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4)
    rights = models.JSONField(default=list)
    author = models.CharField(max_length=150)
    created_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "API key"

    def __str__(self) -> str:
        return f"key {self.name}"
