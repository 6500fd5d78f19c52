"""Removing what nobody needs any more."""

from datetime import datetime, timedelta

from django.contrib.sessions.models import Session
from django.db.models import Q
from django.utils import timezone

from catalog.models import Basket, CachedDiagram, Job, Product, TableContent, Upload, Version

KEPT_DAYS = 30
BASKET_DAYS = 90


def tidy() -> None:
    now = timezone.now()
    _old_jobs(now - timedelta(days=KEPT_DAYS))
    _old_builds(now - timedelta(days=1))
    Job.objects.filter(kind=Job.Kind.DOWNLOAD, created_at__lt=now - timedelta(days=1)).only("pk").delete()
    CachedDiagram.objects.filter(created_at__lt=now - timedelta(days=KEPT_DAYS)).delete()
    Basket.objects.filter(changed_at__lt=now - timedelta(days=BASKET_DAYS)).delete()
    Session.objects.filter(expire_date__lt=now).delete()


def _old_jobs(before: datetime) -> None:
    """Jobs that ended long ago, with the files that never got into a product. What was not delivered stays."""
    ended = Job.objects.filter(state__in=[Job.State.DONE, Job.State.FAILED], created_at__lt=before)
    ended = ended.exclude(state=Job.State.FAILED, kind__in=Job.DELIVERIES)
    in_vain = Q(state=Job.State.FAILED) | Q(kind=Job.Kind.ANALYSIS) | Q(result__has_key="review")
    unused = ended.filter(in_vain).exclude(upload=None)
    needing = Job.objects.exclude(pk__in=unused).exclude(upload=None).values("upload")
    uploads = Upload.objects.filter(pk__in=unused.values("upload")).exclude(pk__in=needing)
    uploads.exclude(pk__in=Version.objects.exclude(upload=None).values("upload")).only("pk").delete()
    ended.only("pk").delete()


def _old_builds(before: datetime) -> None:
    """Builds of drafts that were never numbered, and the tables that only they had."""
    drafts = Product.objects.exclude(draft=None).values("draft")
    Version.objects.filter(number=None, created_at__lt=before).exclude(pk__in=drafts).delete()
    TableContent.objects.filter(used_at__lt=before, tables=None, versions=None, changes=None).defer("data").delete()
