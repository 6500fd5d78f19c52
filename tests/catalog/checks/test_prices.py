from tests.helpers import findings

PRICED = {
    "Model": [["Price characteristic", "Price"]],
    "Characteristics": [["Name", "Type", "Hidden"], ["Price", "decimal", "yes"]],
}


def test_two_rows_that_give_one_variant_two_prices_are_reported():
    rows = [["Top", "Size", "Price"], ["Oak", "S; L", 58], ["Glass", "S", 70], ["Oak; Glass", "L", 80]]
    (finding,) = findings(PRICED | {"Prices": rows}, "two-prices")
    assert (finding["tables"], finding["example"]) == (["Prices"], {"Top": "Oak", "Size": "L"})
    assert "both 58 and 80" in finding["message"]
    assert findings(PRICED | {"Prices": rows, "NOT Large oak": [["Top", "Size"], ["Oak", "L"]]}, "two-prices") == []
