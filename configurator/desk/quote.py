"""One quote at the sales desk."""

from collections.abc import Iterator
from typing import NamedTuple

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils import translation
from django.utils.text import capfirst
from django.views.decorators.http import require_safe

from catalog.models import Quote
from catalog.web import access
from catalog.web.fields import ProseField
from configurator.desk.deliveries import send_again
from configurator.desk.pages import desk_page
from configurator.desk.terms import TermsForm, stamp
from configurator.language.locales import ENGLISH, Locale
from configurator.pages.board.stage import stage_of
from configurator.pages.quotes import pdf_download
from configurator.sales import changing
from configurator.sales.offers import LONGEST_MESSAGE, Offer, Terms
from configurator.sales.requests import QuoteRefused
from configurator.sales.summary import Summary, summaries_of


class _Typed(NamedTuple):
    """What came with a button that does not store it."""

    terms: QueryDict | None
    note: str


class NoteForm(forms.Form):
    use_required_attribute = False  # it would hold up the page's other buttons

    latest = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0)  # of the notes that were shown
    note = ProseField(label="Add a note", max_length=LONGEST_MESSAGE, widget=forms.Textarea({"rows": 2}))


@access.allowed(access.VIEW_QUOTES, access.EDIT_QUOTES)
def quote(request: HttpRequest, pk: int) -> HttpResponse:
    """The page is one form, so whichever button is pressed, what is typed elsewhere comes back with the answer."""
    stored, action, author = get_object_or_404(Quote, pk=pk), request.POST.get("do", ""), request.user.get_username()
    terms = TermsForm(Offer.at_the_desk(stored), request.POST)
    note = NoteForm(request.POST, label_suffix="")
    form = {"save": terms, "send": terms, "note": note}.get(action)
    has_terms = form is not terms and "seen" in request.POST and terms.has_changed()
    typed = _Typed(request.POST if has_terms else None, "" if form is note else request.POST.get("note", ""))
    try:
        if action in Quote.Status.values:
            changing.set_status(stored, Quote.Status(action), author)
        elif "again" in request.POST:
            send_again(request, stored.deliveries.all())
        elif form is None or not form.is_valid():
            return _page(request, stored, typed, form)
        elif form is note:
            _add_note(stored, note, author)
        else:
            _store(request, stored, terms, sends=action == "send")
    except QuoteRefused as refusal:
        assert form is not None
        stored.refresh_from_db()
        form.add_error(None, f"{capfirst(str(refusal))}.")
        return _page(request, stored, typed, form, refusal.status)
    return _page(request, stored, typed) if any(typed) else redirect(request.path)


def _add_note(stored: Quote, form: NoteForm, author: str) -> None:
    """A double click or a reload sends the same note again."""
    text, latest = form.cleaned_data["note"], form.cleaned_data["latest"]
    with changing.locked(stored):
        if latest is None or not stored.notes.filter(pk__gt=latest, author=author, text=text).exists():
            changing.add_note(stored, text, author)


def _store(request: HttpRequest, stored: Quote, form: TermsForm, *, sends: bool) -> None:
    author = request.user.get_username()
    with changing.locked(stored):
        if form.cleaned_data["seen"] != stamp(stored):
            if form.terms != Terms.load(stored.terms):
                form.data["seen"] = stamp(stored)  # type: ignore[index]
                cause = "somebody changed this offer meanwhile, and theirs is shown above. Yours is still in this form"
                raise QuoteRefused(f"{cause}; press the button again to replace theirs", 409)
            if sends and stored.sent_at and stored.sent_terms == stored.terms:
                return  # the second half of a double click
        changing.set_terms(stored, form.terms, author)
        if sends:
            changing.send(stored, author)
    if not sends:
        messages.success(request, "Saved. The customer sees it once you send it.")
    elif settings.EMAIL_URL:
        messages.success(request, f"The offer is on its way to {stored.email}.")
    else:
        messages.success(request, "The customer's page now shows the offer. No mail went out, so send them the PDF.")


def _page(
    request: HttpRequest, stored: Quote, typed: _Typed, refused: forms.Form | None = None, status: int = 200
) -> HttpResponse:
    offer, summaries = Offer.at_the_desk(stored), summaries_of(stored)
    latest = stored.notes.values_list("pk", flat=True).first() or 0
    terms = TermsForm(offer, typed=typed.terms)
    note = NoteForm(initial={"note": typed.note, "latest": latest}, label_suffix="")
    context = {
        "quote": stored,
        "offer": offer,
        "lines": [(own, stage_of(own.version, own.wording, own.figures.answer)) for own in summaries],
        "unseen": list(_unseen(stored, summaries)),
        "calculated": Offer(stored, Terms()).total_in_words(ENGLISH),
        "sums": [*offer.given_prices(ENGLISH), *offer.rows(ENGLISH)[1:]],
        "total": offer.total_in_words(ENGLISH),
        "has_unsent": stored.terms != stored.sent_terms,
        "terms": refused if isinstance(refused, TermsForm) else terms,
        "note": refused if isinstance(refused, NoteForm) else note,
        "typed": typed,
        "statuses": Quote.Status.choices,
        "language": Locale(stored.language).name,
        "has_mail": bool(settings.EMAIL_URL),
    }
    return desk_page(request, "quote", context, status)


def _unseen(stored: Quote, summaries: list[Summary]) -> Iterator[tuple[int, str, str]]:
    """Each position's hidden values, which the workshop may need. Private ones stay with the modelers."""
    for number, (line, summary) in enumerate(zip(stored.lines.all(), summaries, strict=True), 1):
        for own in summary.product.public:
            if own.hidden and own.name in line.variant:
                yield number, own.title, summary.wording.label(own.name, summary.variant[own.name])


@access.allowed(access.VIEW_QUOTES)
@require_safe
def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    """As the customer would get it now."""
    stored = get_object_or_404(Quote, pk=pk)
    locale = Locale(stored.language)
    with translation.override(locale.language):
        return pdf_download(Offer.at_the_desk(stored), locale)
