"""A product and its one draft. Change these rows only inside `edit_draft`, which has them recompiled."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from catalog.product.definition import Definition
from catalog.product.stored import dump_extras
from catalog.syntax.limits import NAME_LENGTH


def empty_extras() -> dict[str, Any]:
    return dump_extras(Definition())


class Product(models.Model):
    class Availability(models.TextChoices):
        LISTED = "listed", "On sale"
        UNLISTED = "unlisted", "Unlisted"
        SIGNED_IN = "signed-in", "For signed-in users"
        OFF = "off", "Off sale"

    slug = models.SlugField("address", unique=True, help_text="The product's page is /p/address/.")
    name = models.CharField(max_length=NAME_LENGTH)
    # The draft's settings, rules, price lines, items, references and notes.
    extras = models.JSONField(default=empty_extras, editable=False)
    # The answers to the doubts of its files, by the key of each: under "" for whole models, and by a table's name.
    answers = models.JSONField(default=dict, editable=False)
    # Each edit and upload takes the next ticket from `clock`; `revision` is the ticket of what the draft holds.
    # Work with an older ticket never overwrites work with a newer one.
    clock = models.PositiveBigIntegerField(default=0, editable=False)
    revision = models.PositiveBigIntegerField(default=0, editable=False)
    draft = models.ForeignKey("Version", models.SET_NULL, null=True, related_name="+", editable=False)
    published = models.ForeignKey("Version", models.SET_NULL, null=True, related_name="+", editable=False)
    availability = models.CharField(
        max_length=10, choices=Availability.choices, default=Availability.LISTED, editable=False
    )
    # It counts up with every change of what customers may open, which tells web processes to look again.
    sale_changes = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        ordering = ["name", "slug"]
        permissions = [("publish_product", "Can publish and roll back")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("workbench:product", args=[self.slug])

    @property
    def with_address(self) -> str:
        return f"{self.name} ({self.slug})"


class Characteristic(models.Model):
    product = models.ForeignKey(Product, models.CASCADE, related_name="characteristics")
    position = models.PositiveIntegerField(default=0, blank=True, help_text="Lower numbers are shown first.")
    name = models.CharField(max_length=NAME_LENGTH)
    label = models.CharField(max_length=NAME_LENGTH, blank=True)
    group = models.CharField(max_length=NAME_LENGTH, blank=True)
    kind = models.CharField("type", max_length=10, default="text")
    free = models.BooleanField("free text", default=False)
    unit = models.CharField(max_length=NAME_LENGTH, blank=True)
    default = models.CharField(max_length=NAME_LENGTH, blank=True)
    priority = models.PositiveIntegerField(default=1)
    hidden = models.BooleanField(default=False)
    description = models.TextField(blank=True)
    # Every stored field that has no column, so that a new field needs no migration.
    details = models.JSONField(default=dict, editable=False)

    class Meta:
        ordering = ["product_id", "position", "id"]

    def __str__(self) -> str:
        return f"{self.name} ({self.product.slug})"


class Value(models.Model):
    characteristic = models.ForeignKey(Characteristic, models.CASCADE, related_name="values")
    position = models.PositiveIntegerField(default=0, blank=True, help_text="Lower numbers are shown first.")
    value = models.CharField(max_length=NAME_LENGTH)
    label = models.CharField(max_length=NAME_LENGTH, blank=True)
    # Text, because SQLite would keep a DecimalField as a float.
    price = models.CharField("surcharge", max_length=60, blank=True)
    swatch = models.CharField(max_length=30, blank=True)
    image = models.CharField(max_length=NAME_LENGTH, blank=True)
    description = models.TextField(blank=True)
    details = models.JSONField(default=dict, editable=False)

    class Meta:
        ordering = ["characteristic_id", "position", "id"]

    def __str__(self) -> str:
        return self.value


class TableContent(models.Model):
    """A table's columns and c-tuples. It never changes, so drafts and versions share it."""

    digest = models.CharField(max_length=64, primary_key=True)
    data = models.BinaryField()
    columns = models.JSONField()
    rows = models.PositiveIntegerField()
    used_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.digest[:12]


class Table(models.Model):
    product = models.ForeignKey(Product, models.CASCADE, related_name="tables")
    position = models.PositiveIntegerField(default=0, editable=False)
    name = models.CharField(max_length=NAME_LENGTH)
    negative = models.BooleanField(default=False, help_text="Its rows are forbidden instead of allowed.")
    message = models.TextField(blank=True, help_text="Shown to a customer whom this table stops.")
    applies_when = models.TextField(
        blank=True, default="", help_text="A rule such as Drive = Electric. Where it is false, the table is ignored."
    )
    content = models.ForeignKey(TableContent, models.PROTECT, related_name="tables", editable=False)

    class Meta:
        ordering = ["product_id", "position", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("workbench:table", args=[self.product.slug, self.pk])


class Picture(models.Model):
    """Never changed or removed, since versions refer to it by name."""

    product = models.ForeignKey(Product, models.CASCADE, related_name="pictures")
    name = models.CharField(max_length=NAME_LENGTH)
    digest = models.CharField(max_length=64, db_index=True)
    data = models.BinaryField()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["product", "name"], name="one_picture_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("picture", args=[self.digest])


class Rule(Product):
    """Rules are part of their product's row. This gives them a page in the admin."""

    class Meta:
        proxy = True
        default_permissions = ()


class Item(Product):
    """As `Rule`, for items."""

    class Meta:
        proxy = True
        default_permissions = ()
