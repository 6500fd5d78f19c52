"""Amounts with a currency's sign or code."""

from decimal import Decimal

import pytest

from configurator.desk.amounts import OtherCurrency, read_amount


@pytest.mark.parametrize(
    ("currency", "texts", "amount"),
    [
        ("EUR", ["50", "€50", "€ 50", "50 €", "50€", "50 EUR", "eur 50", "50,00\xa0€"], "50"),
        ("EUR", ["−€1,250.50", "€-1250.5", "-1.250,50 €"], "-1250.5"),
        ("€", ["€50", "50 EUR"], "50"),
        ("USD", ["$50", "50 $US", "USD50"], "50"),
        ("CAD", ["$50", "CA$50"], "50"),
        ("JPY", ["¥50", "￥50"], "50"),
        ("PLN", ["50 zł"], "50"),
        ("XOF", ["50 XOF"], "50"),
        ("Fr.", ["Fr. 50"], "50"),
        ("", ["50"], "50"),
    ],
)
def test_its_own_currency_is_read(currency, texts, amount):
    assert {read_amount(text, currency) for text in texts} == {Decimal(amount)}


@pytest.mark.parametrize(
    ("currency", "text"), [("EUR", "£50"), ("EUR", "€50 USD"), ("EUR", "50 zł"), ("USD", "CA$50"), ("CAD", "50 US$")]
)
def test_another_is_refused(currency, text):
    with pytest.raises(OtherCurrency, match=f"is not an amount in {currency}"):
        read_amount(text, currency)
