"""The page for an edit of something that was deleted meanwhile. It hands back what was typed."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.workbench.grid.clipboard import write_block
from catalog.workbench.grid.posting import posted_rows

_NOT_TYPED = ("csrfmiddlewaretoken", "seen", "position")


def holds_edits(request: HttpRequest) -> bool:
    return request.method == "POST" and "delete" not in request.POST and bool({"seen", "header"} & set(request.POST))


def unsaved_page(request: HttpRequest, back: str) -> HttpResponse:
    if "header" in request.POST:
        header, rows = posted_rows(request.POST)
        lines = [header, *(row.texts for row in rows if row.changed and not row.delete)]
    else:
        typed = ((name, ", ".join(texts)) for name, texts in request.POST.lists() if name not in _NOT_TYPED)
        lines = [[name, text] for name, text in typed if text and not name.startswith(("_", "initial-"))]
    return render(request, "workbench/unsaved.html", {"typed": write_block(lines), "back": back}, status=409)
