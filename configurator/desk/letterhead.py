"""What stands on every offer besides the shop's name and logo."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.models import Shop
from catalog.web import access
from catalog.web.fields import ProseField
from configurator.desk.pages import desk_page


class LetterheadForm(forms.Form):
    address = ProseField(
        label="Your address",
        required=False,
        max_length=500,
        widget=forms.Textarea({"rows": 4}),
        help_text="At the top of the PDF, and under mails to customers.",
    )
    conditions = ProseField(
        label="Small print",
        required=False,
        max_length=10_000,
        widget=forms.Textarea({"rows": 6}),
        help_text="Under the total in the PDF: whether prices include tax, terms of payment, your bank.",
    )


@access.allowed(access.VIEW_QUOTES, access.EDIT_QUOTES)
def letterhead(request: HttpRequest) -> HttpResponse:
    shop = Shop.current()
    initial = {"address": shop.address, "conditions": shop.conditions}
    form = LetterheadForm(request.POST if request.method == "POST" else None, initial=initial, label_suffix="")
    if form.is_valid():
        Shop.objects.update_or_create(pk=1, defaults=form.cleaned_data)
        messages.success(request, "Saved.")
        return redirect(request.path)
    return desk_page(request, "letterhead", {"form": form})
