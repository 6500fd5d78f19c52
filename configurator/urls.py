from django.contrib import admin
from django.contrib.auth.views import LogoutView, PasswordChangeView
from django.urls import include, path, re_path, reverse_lazy

from configurator.api.routes import api
from configurator.pages import assets, basket, configure, embedding, front, quotes
from configurator.security.sign_in import SignIn

admin.site.site_header = admin.site.site_title = "Varitab admin"
change_password = PasswordChangeView.as_view(template_name="password.html", success_url=reverse_lazy("products"))

handler400 = "configurator.security.middleware.bad_request"
handler404 = "configurator.pages.shop.not_found"
handler500 = "configurator.pages.shop.server_error"
urlpatterns = [
    path("", front.products, name="products"),
    path("p/<slug:slug>/", configure.configure, name="configure"),
    path("p/<slug:slug>/quote/", quotes.request_quote, name="request-quote"),
    path("p/<slug:slug>/basket/", basket.add, name="add-to-basket"),
    path("basket/", basket.basket, name="basket"),
    path("basket/quote/", quotes.request_for_basket, name="basket-quote"),
    path("q/<slug:token>/", quotes.quote, name="quote"),
    path("q/<slug:token>/quote.xlsx", quotes.quote_workbook, name="quote-workbook"),
    path("q/<slug:token>/quote.pdf", quotes.quote_pdf, name="quote-pdf"),
    path("embed.js", embedding.script),
    path("pictures/<slug:digest>.png", assets.picture, name="picture"),
    path("shop/<slug:digest>.png", assets.logo, name="logo"),
    re_path(r"^shop/(?P<main>[0-9a-f]{6})(?P<header>[0-9a-f]{6})\.css$", assets.colours, name="colours"),
    path("api/v1/", api.urls),
    path("sign-in/", SignIn.as_view(), name="login"),
    path("sign-out/", LogoutView.as_view(), name="logout"),
    path("password/", change_password, name="password"),
    path("workbench/", include("catalog.workbench.urls")),
    path("sales/", include("configurator.desk.urls")),
    path("admin/login/", SignIn.as_view()),
    path("admin/", admin.site.urls),
]
