"""Price tables, price grids, codes and the Pricing sheet."""

import pytest

from catalog.product.selling.figures import Figures
from tests.helpers import configurable, count, findings, read, refusal

SIZES = [["Name", "Type", "Values"], ["Width", "integer", "50 - 200"], ["Height", "integer", "100; 200"]]


def window(*rows, **sheets):
    return {"Characteristics": SIZES, "Grid": list(rows)} | sheets


def price(product, **chosen):
    found = product.quoted_prices([product.choice(name, str(value)) for name, value in chosen.items()])
    return found and found.low


@pytest.mark.parametrize("seconds", [60, -1], ids=["by SAT", "by the join"])
def test_a_grid_rounds_up_to_the_next_size_and_a_blank_cannot_be_made(monkeypatch, seconds):
    monkeypatch.setattr("engine.analyses.checks._SECONDS_ON_SAT", seconds)
    sheets = window(["Height \\ Width", 40, 125, 100, 210, 300], [100, 1, 20, 10, "€30", 40], [200, 1, 0, 15, "-"])
    product = configurable(read(sheets))
    assert [price(product, Width=width, Height=100) for width in (50, 100, 101, 125, 126, 200)] == [
        10,
        10,
        20,
        20,
        30,
        30,
    ]
    assert [price(product, Width=width, Height=200) for width in (125, 126)] == [0, None]
    (hole,) = findings(sheets, "price-hole")
    assert (hole["example"]["Height"], hole["severity"]) == ("200", "warning")
    assert findings(sheets | {"Rules": [["Rule"], ["Height = 200 -> Width <= 125"]]}, "price-hole") == []


def test_a_shadowed_amount_is_no_finding():
    sheets = window(
        ["Height \\ Width", 100, 200], [100, 10, 20], [200, 30, 40], Rules=[["Rule"], ["Width * Height <= 20000"]]
    )
    assert [kind for kind in ("dead-value", "unused-rows", "redundant", "constant") if findings(sheets, kind)] == []


def test_a_rule_is_a_better_reason_than_a_gap_in_a_price_list():
    rules = [["Rule", "Message"], ["Width * Height <= 20000", "Too large."]]
    product = configurable(read(window(["Height \\ Width", 100, 200], [100, 10, 20], [200, 30], Rules=rules)))
    assert product.because_of([], [product.choice("Width", "150"), product.choice("Height", "200")]) == [
        ("Rule 1", "Too large.")
    ]


def test_ones_and_zeros_stay_marks():
    assert count(read(window(["Height \\ Width", 100, 200], [100, 1, 0], [200, 1, 1]))) == 3
    assert "Grid!C2" in refusal(window(["Height \\ Width", 100, 200], [100, "x", 12], [200, "x", "x"]))
    assert "Grid!B2" in refusal(window(["Height \\ Width", 100, 200], [100, "x", 12], [200, 13, 14]))


def test_two_amounts_for_one_variant_are_an_error():
    (finding,) = findings(window(["Width", "[price]"], ["50 - 120", 10], ["120 - 200", 20]), "price-conflict")
    assert finding["message"] == "Two rows of “Grid” give different prices, 10.00 and 20.00, for Width = 120."
    assert findings(window(["Width", "[Price]"], ["50 - 120", 10], ["120 - 200", 10]), "price-conflict") == []


def test_codes_come_from_the_matching_row():
    sheets = window(["Width", "[Code]", "[Note] Cost"], ["<= 100", "007", "a; b"], ["> 100", None, "=1"])
    product = configurable(read(sheets))
    codes = [Figures(product, product.answer_for({"Width": width, "Height": 100})).code for width in (100, 101)]
    assert (codes, findings(sheets, "code-conflict")) == (["007", None], [])
    (finding,) = findings(window(["Width", "[Code]"], ["<= 100", "A"], [">= 100", "B"]), "code-conflict")
    assert "“A” and “B”, for Width = 100" in finding["message"]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        (window(["Width", "[Price]"], ["*", None]), "Grid!B2: the price is blank"),
        (window(["Width", "[Price]"], ["*", "1 - 2"]), "Grid!B2"),
        (window(["Width"], ["*"], Pricing=[["Amount"], ["-7,5%"]]), "write Subtotal * -7.5%"),
        (window(["[Code]", "[Price]"], ["a", 1]), "needs a column for a characteristic"),
        ({"Characteristics": SIZES, "NOT Grid": [["Width", "[Price]"], [60, 1]]}, "cannot have a [Price]"),
        (window(["Width"], ["*"], Model=[["Table applies when: Grid", "Hight = 100"]]), "Model!B1: at character 1"),
        (window(["Width"], ["*"], Model=[["Article number", "W{Widt}"]]), "did you mean “Width”"),
    ],
)
def test_refusals(sheets, cause):
    assert cause in refusal(sheets)


@pytest.mark.parametrize(
    ("sheets", "kind", "words"),
    [
        ({"Pricing": [["Name", "Amount", "Comment"], ["a", 5, "b"]]}, "doubt", "Are these price lines?"),
        ({"Pricing": [["Amount"], ["Width / 1.000"]]}, "doubt", "Pricing!A2: 1.000 is 1 in a formula"),
        ({"Grid": [["Height \\ Width", 100, 200], [100, 10, 0]]}, "doubt", "Grid!C2: this size is sold for 0"),
        ({"Oak": [["Height \\ Width", 100, 200], [100, 10, 20]]}, "prices-add-up", "“Grid” and “Oak” are all added"),
        ({"Items": [["Item", "Quantity"], ["Bead", "Width - 51"]]}, "negative-quantity", "“Bead” can be negative"),
    ],
)
def test_likely_slips_are_warned_of(sheets, kind, words):
    plain = window(["Height \\ Width", 100, 200], [100, 10, 20], [200, 30, 40])
    (finding,) = findings(plain | sheets, kind)
    assert words in finding["message"]
    assert findings(plain, kind) == []


def test_what_an_older_file_meant_stays():
    assert count(read({"Characteristics": SIZES, "Pricing": [["Height", "Amount"], [100, 5], [200, 7]]})) == 302
    assert count(read({"Characteristics": [["Name", "Values"], ["[Price]", "a; b"]], "T": [["[Price]"], ["a"]]})) == 1


def test_any_text_may_follow_note_in_a_header():
    assert read(b"A,[Note]\x01x\nb,c\n", "t.csv").tables[0].columns == ("A", "[Note]?x")
    assert len(read(b"A,[Note] " + b"x" * 300 + b"\nb,c\n", "t.csv").tables[0].columns[1]) == 200
