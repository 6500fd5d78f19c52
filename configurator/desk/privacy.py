"""Erasing one customer's personal data, and the retention. Each first shows what it would erase."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.models import Shop
from catalog.web import access
from catalog.web.fields import LineField
from configurator.desk.pages import desk_page
from configurator.sales import erasing


class CustomerForm(forms.Form):
    email = LineField(label="The customer's email address", widget=forms.EmailInput)


class RetentionForm(forms.Form):
    days = forms.IntegerField(
        label="Days after a quote's last change",
        required=False,
        min_value=1,
        max_value=36_500,
        help_text="Leave it blank to keep personal data until you erase it.",
    )


@access.allowed(access.ERASE)
def privacy(request: HttpRequest) -> HttpResponse:
    action, is_confirmed, author = request.POST.get("do"), "confirmed" in request.POST, request.user.get_username()
    customer = CustomerForm(request.POST if action == "erase" else None, label_suffix="")
    initial = {"days": Shop.current().retention_days}
    retention = RetentionForm(request.POST if action == "retain" else None, initial=initial, label_suffix="")
    context: dict[str, object] = {"customer": customer, "retention": retention}
    if customer.is_valid():
        quotes = erasing.quotes_of(customer.cleaned_data["email"])
        if is_confirmed:
            messages.success(request, f"Erased the personal data of {_quotes(erasing.erase(quotes, author))}.")
            return redirect(request.path)
        context["found"] = list(quotes)
    if retention.is_valid():
        days = retention.cleaned_data["days"]
        due = erasing.expired(days).count() if days else 0
        if is_confirmed or not due:
            Shop.objects.update_or_create(pk=1, defaults={"retention_days": days})
            soon = f" The personal data of {_quotes(due)} is erased within minutes." if due else ""
            messages.success(request, f"Saved.{soon}")
            return redirect(request.path)
        context["due"] = _quotes(due)
    return desk_page(request, "privacy", context)


def _quotes(count: int) -> str:
    return "1 quote" if count == 1 else f"{count:,} quotes"
