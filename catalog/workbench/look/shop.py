"""The shop's name, logo and colours. Customers see a change at once, so it takes the right to publish."""

import hashlib

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.drafts import pictures
from catalog.drafts.locking import Refused
from catalog.models import Shop
from catalog.syntax.limits import NAME_LENGTH
from catalog.web import access
from catalog.web.fields import LineField
from catalog.workbench.pages import bound


def _colour_field(label: str, help_text: str) -> forms.Field:
    messages = {"invalid": "Write a colour such as #0f5f56."}
    return forms.RegexField(
        r"\A#[0-9a-fA-F]{6}\Z", label=label, help_text=help_text, widget=forms.ColorInput, error_messages=messages
    )


class ShopForm(forms.Form):
    name = LineField(label="Name of the shop", max_length=NAME_LENGTH)
    logo = forms.FileField(
        required=False,
        help_text="PNG, JPEG, GIF or WebP. It stands beside the name.",
        widget=forms.FileInput({"accept": "image/*"}),
    )
    no_logo = forms.BooleanField(label="Remove the logo", required=False)
    colour = _colour_field("Main colour", "For buttons and chosen values. Text in it is darkened until it can be read.")
    header_colour = _colour_field("Colour of the top bar", "Its text is black or white, whichever can be read.")

    def clean_logo(self) -> bytes:
        try:
            file = self.cleaned_data["logo"]
            return pictures.for_a_card(pictures.checked(file.read())) if file else b""
        except Refused as error:
            raise forms.ValidationError(str(error)) from None

    def save(self) -> None:
        fields = {name: self.cleaned_data[name] for name in ("name", "colour", "header_colour")}
        if logo := self.cleaned_data["logo"]:
            fields |= {"logo": logo, "logo_digest": hashlib.sha256(logo).hexdigest()}
        elif self.cleaned_data.get("no_logo"):
            fields |= {"logo": b"", "logo_digest": ""}
        Shop.objects.update_or_create(pk=1, defaults=fields)


@access.allowed(access.VIEW, access.PUBLISH)
def shop(request: HttpRequest) -> HttpResponse:
    current = Shop.current()
    initial = {"name": current.name, "colour": current.colour, "header_colour": current.header_colour}
    form = ShopForm(*bound(request), initial=initial, label_suffix="")
    if not current.logo_digest:
        del form.fields["no_logo"]
    if form.is_valid():
        form.save()
        messages.success(request, "Saved. Customers see it now.")
        return redirect(request.path)
    return render(request, "workbench/shop.html", {"form": form, "shop": current})
