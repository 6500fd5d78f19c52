"""Which locale a customer has, and how it writes."""

import io
from decimal import Decimal
from gettext import GNUTranslations

import pytest
from babel.messages.extract import extract
from babel.messages.pofile import read_po
from django.utils.translation import templatize

from configurator.language.locales import Locale, negotiated
from tests.helpers import ROOT


@pytest.mark.parametrize(
    ("asked", "accepted", "tag"),
    [
        ("", "", "en"),
        ("", "nl-NL,nl;q=0.9,de;q=0.8,en;q=0.7", "de"),
        ("", "de;q=0,fr-CA;q=0.5", "fr-CA"),
        ("", "de-XX", "de"),
        ("", ";;;", "en"),
        ("fr", "de-CH", "fr"),
        ("de", "fr-CH,de-CH;q=0.8", "de-CH"),
        ("../x", "de", "de"),
    ],
)
def test_the_parameter_wins_over_the_header(asked, accepted, tag):
    assert negotiated(asked, accepted).tag == tag


@pytest.mark.parametrize(
    ("tag", "amount", "currency", "written"),
    [
        ("en", "1234.5", "EUR", "€1,234.50"),
        ("de", "-1234.5", "eur", "−1.234,50 €"),
        ("fr", "1234.5", "EUR", "1 234,50 €"),
        ("en", "12", "CHF", "CHF 12.00"),
        ("en", "1200", "JPY", "¥1,200"),
        ("en", "0.125", "USD", "$0.125"),
        ("en", "5", "€", "€5.00"),
        ("de", "5", "Taler", "5,00 Taler"),
        ("de", "5", "", "5,00"),
        ("en", "9" * 24 + "." + "1" * 24, "", ",".join(["999"] * 8) + "." + "1" * 24),
    ],
)
def test_money_is_never_rounded(tag, amount, currency, written):
    assert " ".join(Locale(tag).money(Decimal(amount), currency).split()) == written


def texts_in_the_source():
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "configurator").rglob("*.py")]
    for path in (ROOT / "templates").rglob("*.html"):
        sources += map(str.strip, templatize(path.read_text(encoding="utf-8")).splitlines())
    keywords = {"_": None, "gettext": None, "gettext_lazy": None, "ngettext": (1, 2)}
    calls = (source for source in sources if "gettext" in source)
    return {
        message for source in calls for _, message, _, _ in extract("python", io.BytesIO(source.encode()), keywords)
    }


@pytest.mark.parametrize("language", ["de", "fr"])
def test_every_text_is_translated_and_compiled(language):
    folder = ROOT / "configurator/locale" / language / "LC_MESSAGES"
    catalog = read_po(io.BytesIO((folder / "django.po").read_bytes()))
    compiled = GNUTranslations(io.BytesIO((folder / "django.mo").read_bytes()))
    messages = [message for message in catalog if message.id]
    assert {message.id for message in messages} == texts_in_the_source(), "run `make messages`"
    for message in messages:
        assert message.string
        assert not message.fuzzy
        if message.pluralizable:
            assert tuple(compiled.ngettext(*message.id, n) for n in (1, 2)) == message.string
        else:
            assert compiled.gettext(message.id) == message.string
