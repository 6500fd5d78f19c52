from django.contrib import admin
from django.contrib.auth.views import LogoutView, PasswordChangeView
from django.urls import include, path, reverse_lazy

from configurator.api.routes import api
from configurator.pages import configure, front, quotes
from configurator.security.sign_in import SignIn

admin.site.site_header = admin.site.site_title = "Varitab admin"
change_password = PasswordChangeView.as_view(template_name="password.html", success_url=reverse_lazy("products"))

handler400 = "configurator.security.middleware.bad_request"
urlpatterns = [
    path("", front.products, name="products"),
    path("p/<slug:slug>/", configure.configure, name="configure"),
    path("p/<slug:slug>/quote/", quotes.request_quote, name="request-quote"),
    path("q/<slug:token>/", quotes.quote, name="quote"),
    path("q/<slug:token>/quote.xlsx", quotes.quote_workbook, name="quote-workbook"),
    path("pictures/<slug:digest>.png", front.picture, name="picture"),
    path("api/v1/", api.urls),
    path("sign-in/", SignIn.as_view(), name="login"),
    path("sign-out/", LogoutView.as_view(), name="logout"),
    path("password/", change_password, name="password"),
    path("workbench/", include("catalog.workbench.urls")),
    path("admin/login/", SignIn.as_view()),
    path("admin/", admin.site.urls),
]
