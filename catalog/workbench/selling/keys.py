"""The page of API keys."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.models import ApiKey
from catalog.web import access
from catalog.web.keys import KeyForm, create_key, revoke
from catalog.workbench.pages import author, bound


@access.allowed(access.KEYS)
def keys(request: HttpRequest) -> HttpResponse:
    """A new key is in the answer to the form and nowhere else: a message would put it in a cookie."""
    if (number := request.POST.get("revoke", "")).isdecimal():
        if revoke(pk=int(number[:18])):
            messages.success(request, "The key is revoked. Requests with it are refused from now on.")
        return redirect(request.path)
    form, secret = KeyForm(*bound(request), label_suffix=""), ""
    if form.is_valid():
        secret = create_key(**form.cleaned_data, author=author(request))
        form = KeyForm(label_suffix="")
    listed = [(key, [ApiKey.Right(right).label for right in key.rights]) for key in ApiKey.objects.all()]
    return render(request, "workbench/selling/keys.html", {"form": form, "secret": secret, "keys": listed})
