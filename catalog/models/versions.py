"""Snapshots of a product that never change, and the history around them."""

import uuid

from django.db import models
from django.utils import timezone

from catalog.models.drafts import Product, TableContent
from catalog.syntax.limits import NAME_LENGTH


class VersionManager(models.Manager["Version"]):
    def get_queryset(self) -> models.QuerySet["Version"]:
        return super().get_queryset().defer("snapshot", "compiled", "as_quoted", "report")


class Version(models.Model):
    """Every compile of the draft makes one. It gets its number when uploaded, published or set aside."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    product = models.ForeignKey("Product", models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField(null=True)
    revision = models.PositiveBigIntegerField()
    name = models.CharField(max_length=NAME_LENGTH)
    description = models.TextField(blank=True)
    snapshot = models.JSONField()
    contents = models.ManyToManyField(TableContent, related_name="versions")
    # Caches of the compiled model, and of the same as quoted: rebuilt from the snapshot when missing or outdated.
    compiled = models.BinaryField(null=True)
    as_quoted = models.BinaryField(null=True)
    report = models.JSONField(default=dict)
    count = models.TextField(blank=True)
    publishable = models.BooleanField(default=False)
    upload = models.ForeignKey("Upload", models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    # Customers may open a version from the time it was first published, unless it is withdrawn.
    published_at = models.DateTimeField(null=True)
    is_withdrawn = models.BooleanField(default=False)

    objects = VersionManager()

    class Meta:
        ordering = ["-number"]
        base_manager_name = "objects"
        constraints = [models.UniqueConstraint(fields=["product", "number"], name="one_version_a_number")]

    def __str__(self) -> str:
        return f"version {self.number}" if self.number else "the draft"

    @property
    def key(self) -> str:
        """How a link names it."""
        return str(self.number or self.id)

    @property
    def is_a_step_back(self) -> bool:
        """Whether customers once had it, and have a later one now."""
        current = self.product.published
        return bool(current and self.published_at and (self.number or 0) < (current.number or 0))

    @property
    def is_on_sale(self) -> bool:
        return self.pk == self.product.published_id and self.product.availability != Product.Availability.OFF


class CachedDiagram(models.Model):
    """One table's VDD, under a hash of its content and of its columns' classes."""

    key = models.CharField(max_length=64, primary_key=True)
    data = models.BinaryField()
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.key[:12]


class ChangeManager(models.Manager["Change"]):
    def get_queryset(self) -> models.QuerySet["Change"]:
        return super().get_queryset().defer("before", "after")


class Change(models.Model):
    """One line of a product's history. `author` is a name, so that it outlives the account."""

    product = models.ForeignKey("Product", models.CASCADE, related_name="changes")
    author = models.CharField(max_length=150)
    summary = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    # What it takes to undo an edit: the draft before and after it, and the rows of the tables that differ.
    is_edit = models.BooleanField(default=False)
    before = models.BinaryField(null=True)
    after = models.BinaryField(null=True)
    contents = models.ManyToManyField(TableContent, related_name="changes")
    undoes = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    is_undone = models.BooleanField(default=False)

    objects = ChangeManager()

    class Meta:
        ordering = ["-id"]
        base_manager_name = "objects"

    def __str__(self) -> str:
        return self.summary
