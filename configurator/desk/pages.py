"""What the sales desk's views share."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.models import Job


def troubled_deliveries() -> QuerySet[Job]:
    """Those that have failed at least once, and have not arrived."""
    return Job.objects.filter(kind__in=Job.DELIVERIES, result__has_key="failures").exclude(state=Job.State.DONE)


def desk_page(request: HttpRequest, template: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
    frame = {"tab": template, "troubled": troubled_deliveries().count()}
    return render(request, f"desk/{template}.html", frame | context, status=status)
