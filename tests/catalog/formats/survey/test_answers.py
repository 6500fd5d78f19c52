"""Other answers than the recommended ones, and what becomes of a doubt that nobody answers."""

import pytest

from catalog.syntax.problems import ModelError
from tests.catalog.formats.survey.files import Reading, book, listed
from tests.catalog.formats.survey.kinds import KINDS, SHIRTS

BLANKS = {"T": "Style|Stone / Ring|Ruby / Band| / Pin|Opal"}


@pytest.mark.parametrize(
    ("sheets", "question", "answer", "variants"),
    [
        (BLANKS, "is blank", "The same as above", "Ring Ruby, Band Ruby, Pin Opal"),
        (BLANKS, "is blank", "Any value", "Ring Ruby, Band Ruby, Band Opal, Pin Opal"),
        (BLANKS, "is blank", "The row is unfinished", "Ring Ruby, Pin Opal"),
        ({"T": "Size|Price|Net / S|6|5"}, "“Net” looks", "Price", "S =5"),
        ({"T": "Size|Grade / S|A"}, "“Grade”", "Article number", "S #A"),
        ({"T": "Size|Grade / S|A"}, "“Grade”", "Hidden choice", "S"),
        ({"T": "Size|Price / S|5 / S|4"}, "repeats", "The last", "S =4"),
        ({"T": "Size|Price / S|1,250"}, "thousands", "“1,250” is 1.25", "S =1.25"),
        ({"T": "Size|Price / S|5 / M|"}, "price is blank", "The same price", "S =5, M =5"),
        (
            {"Characteristics": SHIRTS, "Exclusions": "Color|Size / Red|S"},
            "sounds like",
            "The combinations that",
            "Red S",
        ),
        (
            {"Characteristics": SHIRTS, "T": "Color|Size / Red|*"},
            "T!A1: are these",
            "Combinations that are not",
            "Blue S, Blue M",
        ),
        ({"T": "A/B|1|3 / 1|5|6 / 2|7|"}, "for “B” sold", "Yes", "1 1 =5, 1 2 =6, 1 3 =6, 2 1 =7"),
        ({"T": "Top|Leg / Wood|Foot / Oak|X"}, "names the columns", "Row 2", "Oak X"),
        ({"A": "Size|Price / S|5", "B": "Size|Price / S|1"}, "belong together", "Parts", "S =6"),
        ({"A": "Size|Price / S|5", "B": "Size|Price / S|1"}, "belong together", "Separate", "S =5"),
    ],
)
def test_another_answer(sheets, question, answer, variants):
    assert Reading(book(**sheets), mode="ask").answering(question, answer).variants == listed(variants)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_every_answer_gives_a_product_or_names_a_place_in_the_file(kind):
    sheets, _, _ = KINDS[kind]
    first = Reading(data := book(**sheets), mode="ask")
    places = ("file", *(name.replace("_", " ") for name in sheets))
    for doubt in first.interview.open:
        for option in doubt.options:
            try:
                assert Reading(data, mode="ask", given={doubt.key: option}).count is not None
            except ModelError as error:
                assert all(str(problem).startswith(places) for problem in error.problems)  # noqa: PT017


def test_without_a_guess_the_file_keeps_its_reading_and_gets_a_warning():
    reading = Reading(book(T="SKU|Size|Price / A|S|5"), mode="warn")
    assert reading.names == ["SKU", "Size", "Price"]
    assert reading.definition.doubts == [
        "T!A1: “SKU” looks like article numbers. What is it? Recommended: Article number.",
        "T!C1: “Price” looks like prices. What is it? Recommended: Price.",
    ]


@pytest.mark.parametrize("kind", ["ticks and x", "a percentage", "footnotes", "not applicable"])
def test_but_not_where_that_is_certainly_wrong(kind):
    with pytest.raises(ModelError, match="--guess"):
        Reading(book(**KINDS[kind][0]), mode="warn")


def test_a_thousand_blanks_are_one_question():
    rows = "".join(f"R{n},{'' if n % 2 else 'Ruby'}\n" for n in range(2_000))
    with pytest.raises(ModelError) as caught:
        Reading("Style,Stone\n" + rows, "rings.csv", "warn")
    question, _ = caught.value.problems
    assert str(question).startswith("rings!B3: the cell is blank, as are 999 more under “Stone”.")


def test_answers_fit_next_weeks_file_and_leave_only_what_is_new():
    first = Reading("SKU,Size,Price\nA,S,5\n", "week 1.csv", "ask")
    given = {doubt.key: doubt.recommended for doubt in first.interview.open}
    following = "Price list\n\nSize,Cost,Price,SKU\nS,1,5,A\nM,2,6,B\n"
    assert Reading(following, "new.csv", "ask", given).questions == [
        "new!B3: “Cost” looks like your costs. What is it?"
    ]
    with pytest.raises(ModelError, match="“Cost”"):
        Reading(following, "new.csv", "warn", given)


def test_a_kept_answer_does_not_turn_another_table_into_its_opposite():
    first = Reading("Color,Size\nRed,S\n", "Exclusions.csv", "ask")
    given = {doubt.key: doubt.recommended for doubt in first.interview.open}
    other = Reading("Color,Size\nRed,S\n", "Shirts.csv", "ask", given)
    assert (other.count, other.questions) == (1, ["Shirts!A1: are these combinations allowed or forbidden?"])


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        (
            {"Characteristics": SHIRTS, "Exclusions": "Title /  / |No.|Size|Color / |1|S|Red / |2|S|Pink"},
            "Exclusions!D5",
        ),
        ({"Characteristics": SHIRTS, "Grid": "Color|S|M|XL / Red|x|| / Blue|||x"}, "Grid!D3"),
        ({"Characteristics": SHIRTS, "Rules": "Rule / Size = S", "More": " / |Constraint / |Colr = Red"}, "More!B3"),
    ],
)
def test_a_fault_is_named_at_its_place_in_the_file_as_it_came(sheets, place):
    with pytest.raises(ModelError, match=f"^{place}: "):
        Reading(book(**sheets))


def test_cost_and_stock_are_kept_as_notes_and_pictures_go_to_their_values():
    reading = Reading(book(T="Color|Cost|Stock|Image|Price (£) / Red|2|7|x/red.png?v=1|5 / Blue|3|0|blue.png|6"))
    assert reading.definition.tables[0].columns == ("Color", "[Note] Cost", "[Note] Stock", "[Price]")
    assert {v.member: v.image for v in reading.definition.characteristics[0].values} == {
        "Red": "red.png",
        "Blue": "blue.png",
    }
    assert reading.definition.settings.currency == "GBP"


@pytest.mark.parametrize(
    "ordered",
    [
        "XXS; XS; S; M; L; XL; 2XL; XXXL",
        "Small; Medium; Large; X-Large; One size",
        "2; 10; 100",
        "1/2; 3/4; 1; 1 1/4",
        "256 GB; 512GB; 1 TB",
        "90x200; 140x200; 140x220",
        "-5; 0,5; 3",
    ],
)
def test_sizes_and_numbers_are_sorted(ordered):
    values = ordered.split("; ")
    (own,) = Reading("Thing\t\n" + "\t\n".join(values[1::2] + values[-1::-1]), "t.tsv").definition.characteristics
    assert own.members == values


def test_other_values_keep_the_order_of_their_rows():
    assert Reading("Wood\nOak\nAsh\nElm 2\n", "t.csv").definition.characteristics[0].members == ["Oak", "Ash", "Elm 2"]
