from django.contrib import admin
from django.contrib.auth.views import LogoutView, PasswordChangeView
from django.urls import include, path, reverse_lazy

from configurator import quote_views, views
from configurator.api import api
from configurator.sign_in import SignIn

admin.site.site_header = admin.site.site_title = "Varitab admin"
change_password = PasswordChangeView.as_view(template_name="password.html", success_url=reverse_lazy("products"))

urlpatterns = [
    path("", views.products, name="products"),
    path("p/<slug:slug>/", views.configure, name="configure"),
    path("p/<slug:slug>/quote/", quote_views.request_quote, name="request-quote"),
    path("q/<slug:token>/", quote_views.quote, name="quote"),
    path("q/<slug:token>/quote.xlsx", quote_views.quote_workbook, name="quote-workbook"),
    path("pictures/<slug:digest>.png", views.picture, name="picture"),
    path("api/v1/", api.urls),
    path("sign-in/", SignIn.as_view(), name="login"),
    path("sign-out/", LogoutView.as_view(), name="logout"),
    path("password/", change_password, name="password"),
    path("workbench/", include("catalog.workbench.urls")),
    path("admin/login/", SignIn.as_view()),
    path("admin/", admin.site.urls),
]
