"""What a formula means, and how a mistake in one is told."""

from fractions import Fraction

import pytest

from catalog.syntax.problems import ModelError
from tests.helpers import configurable, count, findings, read, refusal

HEADER = ["Name", "Type", "Values", "Optional", "Multiple", "Formula"]
DECLARED = [
    ["Width", "integer", "1 - 10"],
    ["Max load", "integer", "2; 4"],
    ["Shelves", "integer", "1 - 2", "yes"],
    ["Front", "", "Oak; Ash"],
    ["Back", "", "Oak; Ash; Front"],
    ["Extras", "", "Hook; Lamp", "", "yes"],
]
VALUES = [["Characteristic", "Value", "Rate", "Tone"], ["Front", "Oak", "12%", "Ash"], ["Front", "Ash", 2.5, "Pale"]]
ALL = 10 * 2 * 3 * 2 * 3 * 4


def model(*more, **sheets):
    return {"Characteristics": [HEADER, *DECLARED, *more], "Values": VALUES} | sheets


def computed(name, formula):
    return [name, "", "", "", "", formula]


def compile_refusal(sheets):
    with pytest.raises(ModelError) as caught:
        configurable(read(sheets))
    return str(caught.value)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1 + 2 * 3 - -4 / 8", "15/2"),
        ("Width/3*3", "7"),
        ('max(Width; 9, Max load) - min("Max load",1,5)', "8"),
        ("round(2.5) + round(-2.5, 0) * 10 + round(1.005, 2) + round(149, -2)", "74.01"),
        ("ceiling(Width, 2.5) + floor(-Width, 2) + abs(-1)", "1/2"),
        ("IF(Front = Oak and Width in {6, 7}, Front.rate, 1)", "0.12"),
        ("24 1/2 + 24½ + 10% + 1e1", "59.1"),
        ("Shelves + count(Extras) × 3", "3"),
        ("1.125", "1.125"),
    ],
)
def test_formulas(formula, value):
    product = configurable(read(model(computed("Result", formula))))
    variant = {"Width": 7, "Max load": 4, "Shelves": "(none)", "Front": "Oak", "Back": "Oak", "Extras": ("Lamp",)}
    assert product.answer_for(variant).evaluate(product.computed["Result"]) == Fraction(value)


@pytest.mark.parametrize(
    ("rule", "share"),
    [
        ("Front = Back", "1/3"),
        ("Back = Front", "1/3"),
        ("Back = Front.Tone", "1/6"),
        ("Front.Tone != Pale", "1/2"),
        ("Width = 2 - 5", "4/10"),
        ("Width = 2 * 3", "1/10"),
        ("Width - 5 > 0 - 2", "7/10"),
        ("Width > Max load - 1", "8/10"),
        ("(Width + 1) * 2 <= 8", "3/10"),
        ("((Width) <= 3)", "3/10"),
        ("Width * 2 in {4, 10 - 14}", "4/10"),
        ("Width / 2 <= 2,5", "1/2"),
        ("Shelves = 0", "1/3"),
        ("Shelves < 2", "2/3"),
        ("Shelves in {(none), 2}", "2/3"),
        ("if Width > 5 then if Front = Oak then Extras = Hook", "7/8"),
        ("Shelves > 0 -> Width / Shelves > 4", "3/5"),
    ],
)
def test_comparisons(rule, share):
    assert count(read(model(Rules=[["Rule"], [rule]]))) == ALL * Fraction(share)


def test_a_named_constant_works_wherever_a_number_does():
    sheets = {"Rules": [["Rule"], ["K > 2"]], "T": [["K", "Width"], [3, "< 3"]], "Items": [["Item", "K"], ["a", "> 5"]]}
    assert count(read(model(computed("K", "3"), **sheets))) == ALL * Fraction(2, 10)
    assert len(findings(model(computed("K", "3"), **sheets), "unused-item")) == 1


def test_declared_names_win_over_new_words():
    names = [["if only", "", "then; (none)"], ["count", "integer", "1 - 2"], ["A-B", "integer", "1 - 2"]]
    rules = [["Rule"], ["if only = (none) -> count + A-B = 4"]]
    assert count(read({"Characteristics": [HEADER, *names], "Rules": rules})) == 5
    sheets = {"Characteristics": [HEADER, ["Quantity", "integer", "3"]], "Pricing": [["Amount"], ["Quantity * 2"]]}
    assert configurable(read(sheets)).quoted_prices([], quantity=50).low == 6


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (
            "2 * Widht + 1",
            "at character 5, there is no characteristic “Widht”; did you mean “Width”? (“2 * ▶Widht + 1”)",
        ),
        ("Max lod * 2", "did you mean “Max load”"),
        ("Front.Rat * 2", "at character 7, Front has no attribute “Rat”; did you mean “Rate”?"),
        ("Front.Tone * 2", "the attribute Tone of Front = Oak: “Ash” is not a number"),
        ("Front * 2", "Front is text"),
        ("rond(Width)", "did you mean “round”"),
        ("ROUNDUP(Width, 0)", "write ceiling(x, multiple)"),
        ("Width^2", "expected +, -, * or /, at character 6"),
        ("Width x Shelves", "expected +, -, * or /, at character 7"),
        ("round(1, Width)", "a fixed whole number"),
        ("if(Width > 1, 2)", "if is written if(rule, a, b)"),
        ("count(Front)", "a Multiple characteristic"),
        ("Width *", "expected a number, a name or (, at character 8"),
        ("Width * 2,5", "write 2.5"),
        ("(Width", "expected )"),
        ("Subtotal * 2", "only on the Pricing sheet"),
        ("Result + 1", "circular: Result → Result"),
    ],
)
def test_a_mistake_is_pointed_at(formula, cause):
    message = refusal(model(computed("Result", formula)))
    assert message.startswith("Characteristics!F8: ")
    assert cause in message


def test_all_mistakes_come_at_once_and_each_once():
    rules = [["Rule"], ["A > 1"], ["Frnt = Oak"]]
    problems = refusal(model(computed("A", "Widht"), Rules=rules)).splitlines()
    assert [problem.partition(":")[0] for problem in problems] == ["Characteristics!F8", "Rules!A3"]


def test_a_circle_a_blank_attribute_and_a_formula_that_doubles_are_refused():
    assert "circular: A → B → A" in refusal(model(computed("A", "B + 1"), computed("B", "A * 2")))
    gap = model(computed("A", "Front.Rate")) | {"Values": VALUES[:2]}
    assert "the attribute Rate is blank for Front = Ash" in refusal(gap)
    doubling = [computed(f"F{n}", f"F{n - 1} * F{n - 1}" if n else "Width + 1") for n in range(40)]
    assert "more than 50,000 parts" in refusal(model(*doubling))


@pytest.mark.parametrize(
    ("more", "sheets", "place"),
    [
        ([], {"Rules": [["Name", "Rule"], ["Span", "Width / Shelves < 9"]]}, "Rules!B2 (rule Span)"),
        ([], {"Pricing": [["Amount"], ["Width / Shelves"]]}, "Pricing!A2"),
        ([], {"Items": [["Item", "Quantity"], ["Board", "Width / Shelves"]]}, "Items!B2 (item Board)"),
        ([computed("Span", "Width / Shelves")], {}, "Characteristics!F8 (the formula of Span)"),
        ([computed("Span", "Width / Shelves")], {"Spans": [["Span"], ["< 9"]]}, "Characteristics!F8"),
    ],
)
def test_a_division_by_zero_counts_only_where_a_variant_reaches_it(more, sheets, place):
    message = compile_refusal(model(*more, **sheets))
    assert place in message
    assert "division by zero: a variant with Shelves = (none)" in message
    assert count(
        read(model(*more, **sheets, Needed=[["Shelves"], ["1 - 2"]], **{"NOT Bare": [["Shelves"], ["(none)"]]}))
    )


def test_only_a_constraining_formula_needs_finitely_many_numbers():
    depth = ["Depth", "decimal", "0.5 - 2"]
    assert "Depth has infinitely many values" in compile_refusal(model(depth, Rules=[["Rule"], ["Depth * Width < 9"]]))
    product = configurable(read(model(depth, Pricing=[["Amount"], ["Depth * 10 / 3"]])))
    assert str(product.quoted_prices([product.choice("Depth", "1.0001")]).low) == "3.33"
