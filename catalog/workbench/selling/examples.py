"""Removing the examples."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.web import access
from catalog.workbench.pages import author
from catalog.worker.examples import has_quotes, is_changed, present_examples, remove_examples


@access.allowed(access.VIEW, access.PUBLISH)
def examples(request: HttpRequest) -> HttpResponse:
    if "remove" in request.POST:
        remove_examples(author(request))
        messages.success(request, "The examples are gone from the shop, and will not come back.")
        return redirect("workbench:products")
    listed = [(product, is_changed(product), has_quotes(product)) for product in present_examples()]
    return render(request, "workbench/selling/examples.html", {"examples": listed})
