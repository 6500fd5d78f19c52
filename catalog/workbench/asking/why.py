"""The page that says why some values cannot be had together, and adds a missing row."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from catalog.analyses.why_not import MAX_REASONS, Culprit, why_not
from catalog.models import Product, Version
from catalog.product.asking.choices import read_choice
from catalog.product.columns import PRICE
from catalog.product.configurable import Configurable
from catalog.product.definition import RuleDef
from catalog.product.stored import stored_digests
from catalog.releases import versions
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell, spell_count
from catalog.workbench.asking.places import Places, why_url, written_value
from catalog.workbench.grid.rows import Row
from catalog.workbench.grid.saving import Edit
from catalog.workbench.grid.table_rows import TableGrid
from catalog.workbench.pages import author, page, product_view, tell_saved
from engine.cells import NO_VALUE
from engine.choices import Choice
from engine.limits import OutOfTime, time_limit

MAX_PICKS = 200


@product_view()
def why(request: HttpRequest, product: Product) -> HttpResponse:
    if request.method == "POST":
        _add_row(request, product)
        return redirect(request.get_full_path())
    version = product.draft
    if version is None or version.revision != product.revision:
        return page(request, product, "why/page")
    draft = versions.load(version.pk)
    choices, mistakes = _read_choices(request, draft)
    if request.GET.get("to") and not mistakes:
        return redirect(why_url(product.slug, draft, choices))
    context = {"mistakes": mistakes, "asked": _asked(request, draft, choices), "picks": _picks(product, draft, choices)}
    if choices:
        try:
            with time_limit(settings.QUESTION_SECONDS):
                context |= _answer(product, version, choices)
        except OutOfTime:
            mistakes.append("The reasons could not be found in the time allowed. Try fewer values.")
    return page(request, product, "why/page", code=200, **context)


def _read_choices(request: HttpRequest, draft: Configurable) -> tuple[list[Choice], list[str]]:
    """The pairs of `name` and `value`, and the one to `add`, which takes the place of an earlier value."""
    written = list(zip(request.GET.getlist("name"), request.GET.getlist("value"), strict=False))[:MAX_PICKS]
    if value := request.GET.get("to"):
        name = request.GET.get("add", "")
        takes_several = name in draft.characteristics and draft.characteristics[name].multiple
        written = [*(own for own in written if own[0] != name or takes_several), (name, value)]
    choices, mistakes = [], []
    for name, value in written:
        try:
            choices.append(read_choice(draft.vocabulary, name, value))
        except Unreadable as error:
            mistakes.append(f"Left out, since in the draft {error}.")
    return list(dict.fromkeys(choices)), mistakes


def _asked(request: HttpRequest, draft: Configurable, choices: Sequence[Choice]) -> dict[str, Any]:
    """The field for one more value."""
    picked = {choice.characteristic for choice in choices}
    first = next((own for own in draft.choosable if own.name not in picked), draft.choosable[0])
    own = next((own for own in draft.choosable if own.name == request.GET.get("add")), first)
    terms = draft.vocabulary[own.name]
    members = [*own.members, NO_VALUE] if own.can_be_none else own.members
    is_typed = own.free or any(not isinstance(member, str) and not member.is_point for member in members)
    values = [(spell(member), terms.labelled(member)) for member in members]
    return {"all": draft.choosable, "own": own, "values": values, "is_typed": is_typed}


def _picks(product: Product, draft: Configurable, choices: Sequence[Choice]) -> list[dict[str, str]]:
    picks = []
    for choice in choices:
        terms = draft.vocabulary[choice.characteristic]
        picks.append(
            {
                "name": choice.characteristic,
                "value": written_value(draft, choice),
                "words": f"{terms.characteristic.labelled}: {terms.write_labelled(choice.accepted)}",
                "without": why_url(product.slug, draft, (own for own in choices if own != choice)),
            }
        )
    return picks


def _answer(product: Product, version: Version, choices: Sequence[Choice]) -> dict[str, Any]:
    if (answer := versions.load(version.pk).model.answer(choices)).consistent:
        return {"is_possible": True, "count": spell_count(answer.count)}
    draft = versions.load_with_tables(version)
    places, digests = Places(product, draft), stored_digests(version.snapshot)
    obstacles = [
        {"is_smallest": own.is_smallest, "culprits": [_shown(draft, places, digests, one) for one in own.culprits]}
        for own in why_not(draft, choices)
    ]
    return {"is_impossible": True, "obstacles": obstacles, "may_be_more": len(obstacles) == MAX_REASONS}


def _shown(draft: Configurable, places: Places, digests: dict[str, str], culprit: Culprit) -> dict[str, Any]:
    place, source = places.of(culprit.origin), draft.sources.origins[culprit.origin]
    if not isinstance(source, str):
        text = source.text if isinstance(source, RuleDef) else draft.sources.for_modelers(culprit.origin).message
        return {"place": place, "text": text}
    table = draft.definition.tables[culprit.origin]
    columns = list(map(draft.vocabulary.column, table.columns))
    rows = [
        (index + 1, [(columns[j].write_labelled(cell), j in faults) for j, cell in enumerate(table.row(index))])
        for index, faults in culprit.rows.items()
    ]
    missing = [
        (own.characteristic.name, own.write(cell)) for own, cell in zip(columns, culprit.missing or (), strict=False)
    ]
    return {
        "place": place,
        "condition": draft.definition.conditions.get(table.name, ""),
        "negative": table.negative,
        "header": [terms.characteristic.labelled for terms in columns],
        "rows": rows,
        "missing": missing,
        "price_column": PRICE if draft.vocabulary.has_extra(table, PRICE) else "",
        "suffices": culprit.suffices,
        "pk": places.table_ids[table.name],
        "token": digests[table.name],
    }


def _add_row(request: HttpRequest, product: Product) -> None:
    header, texts, pk = request.POST.getlist("column"), request.POST.getlist("cell"), request.POST.get("table", "")
    if not pk.isdecimal() or len(header) != len(texts):
        raise BadRequest("the form is damaged")
    table, row = get_object_or_404(product.tables, pk=int(pk[:18])), Row(texts)
    edit = Edit(product, lambda: TableGrid(product, table.pk), header, request.POST.get("token", ""), [row])
    if edit.save(author(request)):
        tell_saved(request, product, f"Added the row to {table.name}.")
    else:
        causes = [*edit.problems, *(f"{header[column]}: {message}." for column, message in row.errors.items())]
        messages.error(request, " ".join([f"The row “{', '.join(texts)}” was not added.", *causes]))
