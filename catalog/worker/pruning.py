"""Removing what nobody needs any more."""

from datetime import timedelta

from django.utils import timezone

from catalog.models import CachedDiagram, Product, TableContent, Version


def tidy() -> None:
    """Remove old builds of drafts, and what only they needed."""
    day_ago = timezone.now() - timedelta(days=1)
    drafts = Product.objects.exclude(draft=None).values("draft")
    Version.objects.filter(number=None, created_at__lt=day_ago).exclude(pk__in=drafts).delete()
    TableContent.objects.filter(used_at__lt=day_ago, tables=None, versions=None).defer("data").delete()
    CachedDiagram.objects.filter(created_at__lt=day_ago - timedelta(days=30)).delete()
