from typing import Any

from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from catalog.web import access
from configurator.security.throttle import SIGN_IN_BY_ACCOUNT, SIGN_IN_BY_ADDRESS, client_address


class SignIn(LoginView):
    """The one door, for the admin too. Only failures count, and a stranger cannot lock an account's owner out."""

    template_name = "sign_in.html"

    def get_default_redirect_url(self) -> str:
        if self.request.user.has_perm(access.VIEW):
            return reverse("workbench:products")
        if self.request.user.has_perm(access.VIEW_QUOTES):
            return reverse("desk:inbox")
        return reverse("admin:index" if self.request.user.is_staff else "products")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        address, account = client_address(request), request.POST.get("username", "").strip().casefold()
        attempts = [SIGN_IN_BY_ADDRESS.attempt(address), SIGN_IN_BY_ACCOUNT.attempt(f"{address} {account}")]
        if all(attempts):
            response = super().post(request, *args, **kwargs)
        else:
            context = self.get_context_data(form=self.get_form_class()(request), throttled=True)
            response = self.render_to_response(context, status=429)
        for attempt in filter(None, attempts) if response.status_code != 200 else ():
            attempt.delete()
        return response
