from django.urls import path

from configurator.desk import deliveries, inbox, letterhead, privacy, quote

app_name = "desk"

urlpatterns = [
    path("", inbox.inbox, name="inbox"),
    path("quotes.xlsx", inbox.export, name="export"),
    path("quotes/<int:pk>/", quote.quote, name="quote"),
    path("quotes/<int:pk>/offer.pdf", quote.pdf, name="pdf"),
    path("deliveries/", deliveries.deliveries, name="deliveries"),
    path("letterhead/", letterhead.letterhead, name="letterhead"),
    path("privacy/", privacy.privacy, name="privacy"),
]
