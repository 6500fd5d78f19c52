"""A product with everything that a quote can hold, and the sales desk's form."""

import io
import re

from pypdf import PdfReader

from catalog.models import Job, Quote
from configurator.deliveries import attempts

WHO = {"name": "Zoë Łukasz {nb} **Ж**", "email": "zoe@example.com", "note": "Ring twice <b>"}


def sign():
    return {
        "Model": [["Name", "Sign"], ["Name:de", "Schild"], ["Currency", "EUR"], ["Base price", "100.05"]],
        "Characteristics": [
            ["Name", "Type", "Values", "Default", "Hidden", "Private", "Formula"],
            ["Metal", "text", "Brass; Steel", "", "", "", ""],
            ["Engraving", "text", "*", "", "", "", ""],
            ["Terms", "text", "List; Dealer", "List", "yes", "", ""],
            ["Account", "text", "*", "", "yes", "", ""],
            ["Foundry", "text", "Hushworks; Quietcast", "Hushworks", "", "yes", ""],
            ["Markup", "", "", "", "", "yes", "if(Metal = Brass, 7771, 7772)"],
        ],
        "Values": [["Characteristic", "Value", "Price"], ["Terms", "Dealer", -40], ["Metal", "Brass", 20]],
    }


def requested(client, query="c=Metal:Steel,Engraving:Aunt+Ada", slug="sign", **contact):
    response = client.post(f"/p/{slug}/quote/?{query}", WHO | contact)
    return Quote.objects.get(token=response.url.split("/")[2])


def offer(seller, quote, do, *rows, seen=None, **fields):
    """Post the offer's form. Each row is a kind, a text and an amount."""
    url = f"/sales/quotes/{quote.pk}/"
    for number, row in enumerate(rows):
        fields |= {f"{name}-{number}": text for name, text in zip(("kind", "name", "amount"), row, strict=True)}
    return seller.post(url, {"do": do, "seen": seen or stamp_on(seller.get(url))} | fields, follow=True)


def stamp_on(page):
    return re.search(r'name="seen" value="(\w+)"', page.content.decode())[1]


def deliver():
    """One try at each delivery that is due."""
    for job in Job.objects.filter(kind__in=Job.DELIVERIES).order_by("pk"):
        attempts.attempt(job.pk)


def pdf_text(data):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages).split())
