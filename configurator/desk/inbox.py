"""The list of quotes, with its search and its export."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.timezone import localdate
from django.views.decorators.http import require_safe

from catalog.formats.files.writers import XLSX, write_xlsx
from catalog.models import Product, Quote, QuoteLine
from catalog.web import access
from catalog.web.downloads import attachment
from configurator.desk.demand import demand
from configurator.desk.listing import MOST_EXPORTED, listing_pages
from configurator.desk.pages import desk_page
from configurator.language.locales import ENGLISH
from configurator.sales.finding import found
from configurator.sales.offers import Offer

_PAGE = 50


def _day_field(label: str) -> forms.Field:
    return forms.DateField(label=label, required=False, widget=forms.DateInput({"type": "date"}))


class FilterForm(forms.Form):
    search = forms.CharField(
        required=False,
        max_length=200,
        widget=forms.SearchInput({"placeholder": "Name, email, reference, article or note"}),
    )
    product = forms.ChoiceField(required=False)
    first = _day_field("From")
    last = _day_field("To")
    status = forms.ChoiceField(required=False, choices=Quote.Status.choices, widget=forms.HiddenInput)

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.GET, label_suffix="")
        quoted = Product.objects.filter(pk__in=QuoteLine.objects.values("version__product"))
        self.fields["product"].choices = [("", "All"), *quoted.values_list("slug", "name")]  # type: ignore[attr-defined]

    def of_any_status(self) -> QuerySet[Quote]:
        if not self.is_valid():
            return Quote.objects.none()
        wanted = self.cleaned_data
        quotes = found(wanted["search"], product=wanted["product"])
        if wanted["first"]:
            quotes = quotes.filter(created_at__date__gte=wanted["first"])
        if wanted["last"]:
            quotes = quotes.filter(created_at__date__lte=wanted["last"])
        return quotes

    def quotes(self) -> QuerySet[Quote]:
        quotes = self.of_any_status()
        return quotes.filter(status=status) if (status := self.cleaned_data.get("status")) else quotes


@access.allowed(access.VIEW_QUOTES)
@require_safe
def inbox(request: HttpRequest) -> HttpResponse:
    form = FilterForm(request)
    quotes = form.quotes()
    page = Paginator(quotes.prefetch_related("lines__version"), _PAGE).get_page(request.GET.get("page"))
    offers = [Offer.at_the_desk(quote) for quote in page]
    counts = dict(form.of_any_status().order_by().values_list("status").annotate(Count("pk")))
    context = {
        "form": form,
        "rows": page,
        "listed": [(offer, offer.total_in_words(ENGLISH)) for offer in offers],
        "statuses": [(None, "All", sum(counts.values()))]
        + [(status, label, counts.get(status, 0)) for status, label in Quote.Status.choices],
        "status": form.cleaned_data.get("status") or None,
        "demand": demand(quotes, form.cleaned_data.get("product", "")),
        "is_empty": not Quote.objects.exists(),
        "is_unheard": not (settings.WEBHOOK_URL or (settings.EMAIL_URL and settings.SALES_EMAIL)),
    }
    return desk_page(request, "inbox", context)


@access.allowed(access.VIEW_QUOTES)
@require_safe
def export(request: HttpRequest) -> HttpResponse:
    quotes = FilterForm(request).quotes()
    if QuoteLine.objects.filter(quote__in=quotes).count() > MOST_EXPORTED:
        messages.error(request, f"An export holds at most {MOST_EXPORTED:,} positions. Choose fewer days.")
        return redirect(f"{reverse('desk:inbox')}?{request.GET.urlencode()}")
    return attachment(write_xlsx(listing_pages(quotes)), f"quotes-{localdate()}.xlsx", XLSX)
