"""The search for quotes."""

import pytest
from django.core.management import call_command

from catalog.models import Quote
from configurator.sales import erasing, indexing
from configurator.sales.finding import found
from tests.configurator.api.helpers import choices
from tests.configurator.sales.helpers import requested, sign


@pytest.fixture
def product(publish):
    sheets = sign() | {"Casts": [["Foundry", "[Code]"], ["Hushworks", "F1"], ["Quietcast", "F2"]]}
    sheets["Model"].append(["Article number", "SG-{[Code]}-{Engraving}"])
    return publish(sheets, "sign")


@pytest.fixture
def quote(product, client, seller):
    quote = requested(client, "lang=de&c=Metal:Steel,Engraving:Tante+Käthe", name="Jörg Müller")
    seller.post(f"/sales/quotes/{quote.pk}/", {"do": "note", "note": "Rückruf"})
    return quote


def finding(*searches):
    return [search for search in searches if found(search).exists()]


PERSONAL = ["muller", "Mueller", "MÜLLER", "Mu\u0308ller", "joerg", "zoe@", "twice", "rueckruf", "F1-Tante", "kathe"]
LASTING = ["Sign", "schild", "sg-f1-"]


def test_names_in_any_spelling_article_numbers_and_the_translated_product(quote):
    assert finding(*PERSONAL, *LASTING, "SG-F2", "miller", "%", "_", "\x00abc", "\u0301") == PERSONAL + LASTING


@pytest.mark.parametrize(
    ("name", "search", "other"),
    [
        ("Mueller", "Müller", "Möller"),
        ("Weiß", "WEISS", "Weise"),
        ("Łukasz Søren", "lukasz soeren", "Lukas Seren"),
        ("O’Brien", "o'brien", "Brian"),
        ("İpek", "ipek", "Epek"),
        ("Ольга", "ОЛЬГА", "Олег"),
        ("王", "王", "汪"),
    ],
)
def test_other_letters(product, client, name, search, other):
    requested(client, name=name)
    assert finding(search, other) == [search]


def test_erasing_leaves_only_what_is_not_personal(quote):
    erasing.erase(Quote.objects.all(), "test")
    assert finding(*PERSONAL, *LASTING, quote.reference) == [*LASTING, quote.reference]


def test_a_key_finds_nothing_by_what_it_may_not_read(product, keyed):
    question = {"choices": choices("Metal|Steel", "Engraving|A", "Foundry|Quietcast"), "language": "de"}
    keyed().post("/api/v1/products/sign/quotes", question | {"name": "N", "email": "n@example.com"}, "application/json")
    reader = keyed("read-quotes")
    answers = [
        reader.get("/api/v1/quotes", {"search": own}).json() for own in ("Schild SG-F2-A", "Quietcast", "Markup")
    ]
    assert [[own["code"] for own in answer["items"]] for answer in answers] == [["SG-F2-A"], [], []]


def test_migrating_covers_older_quotes_and_gets_past_one_that_fails(quote, monkeypatch, caplog):
    Quote.objects.update(search_text="")
    with monkeypatch.context() as patch:
        patch.setattr(indexing, "summaries_of", lambda quote: 1 / 0)
        call_command("migrate", verbosity=0)
    assert ("could not be prepared" in caplog.text, finding("muller", quote.reference)) == (True, [quote.reference])
    call_command("migrate", verbosity=0)
    assert finding(*PERSONAL, *LASTING) == PERSONAL + LASTING
