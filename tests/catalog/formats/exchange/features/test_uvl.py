"""What a UVL file becomes, and what is refused."""

from decimal import Decimal

import pytest

from catalog.syntax import limits
from catalog.syntax.problems import Log
from tests.catalog.formats.samples import UVL
from tests.helpers import count, read, refusal

ABC = "features\n R\n  optional\n   A\n   B\n   C\nconstraints\n "


def test_the_tree_becomes_characteristics():
    bike = read(UVL.encode(), "m.uvl", log := Log())
    assert [(c.name, c.group, c.members, c.optional, c.multiple, c.applies_when) for c in bike.characteristics] == [
        ("Frame", "Frame", ["Steel", "Carbon fibre"], False, None, ""),
        ("With Lights", "Lights", ["no", "yes"], False, None, ""),
        ("Lights", "Lights", ["Front", "Rear"], False, (1, None), '"With Lights" = yes'),
        ("Bags", "Bags", ["Left", "Right", "Top"], True, (1, 2), ""),
    ]
    assert [rule.text for rule in bike.rules] == [
        '"With Lights" = yes -> Frame = Steel',
        "Bags = Top -> Bags != Left and (Frame = Steel or Bags != Right)",
    ]
    steel, carbon = bike.characteristics[0].values
    assert (steel.attributes, carbon.description) == ({"Weight": "3.5", "Finish": "matt"}, "Light")
    assert (bike.settings.name, bike.settings.description) == ("Bike", "Includes Saddle.")
    assert (bike.settings.base_price, bike.characteristics[1].values[1].price) == (Decimal("620.5"), 35)
    assert [note.partition(": ")[2] for note in log.notes] == [
        "skipped the attribute “Weight” of “Frame”: only a feature that can be picked has attributes",
        "skipped the attribute “Tags” of “Steel”: it holds several values",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("indent", "end"), [("\t", "\r\n"), ("  ", " \r"), ("    ", "\n \n// x\n")])
def test_any_indent_line_end_and_encoding(encoding, indent, end):
    assert read(UVL.replace("    ", indent).replace("\n", end).encode(encoding), "m.uvl") == read(UVL.encode(), "m.uvl")


@pytest.mark.parametrize(
    ("constraint", "variants"),
    [
        ("A | B & C", 5),
        ("!A & B", 2),
        ("A => B => C", 5),
        ("A => (B => C)", 7),
        ("A | B => C", 5),
        ("A <=> B => A", 6),
        ("R", 8),
        ("!R", 0),
        ("a & b", 2),
        ("(" * 5_000 + "A" + " | B)" * 5_000, 6),
        ("!" * 5_001 + "A", 4),
    ],
    ids=lambda value: str(value)[:20],
)
def test_constraints(constraint, variants):
    assert count(read((ABC + constraint).encode(), "m.uvl")) == variants


@pytest.mark.parametrize(
    ("constraint", "message"),
    [
        ("A => B | C", "A needs B or C."),
        ("A | B => C & R", "A or B needs C and R."),
        ("A => !B & !C", "A does not go with B or C."),
        ("A => !B | !C", ""),
        ("A & B => C", ""),
    ],
)
def test_the_usual_constraints_are_told_in_words(constraint, message):
    assert read((ABC + constraint).encode(), "m.uvl").rules[0].message == message


def test_a_model_without_a_choice_has_one_variant():
    assert count(read(b"features\n R\n  mandatory\n   A", "m.uvl")) == 1


def test_a_constraint_too_long_for_a_cell_is_split():
    definition = read((ABC + " & ".join(["(A | B)", "(B | C)"] * 1_000)).encode(), "m.uvl")
    assert (len(definition.rules), definition.rules[1].name, count(definition)) == (2_000, "Constraint 1.2", 5)


def nested(depth):
    return "features\n" + "".join(f"{' ' * (2 * n + 1)}F{n}\n{' ' * (2 * n + 2)}optional\n" for n in range(depth))


def test_the_deepest_tree_is_read():
    text = nested(limits.FEATURE_DEPTH).rstrip().removesuffix("optional")
    assert count(read(text.encode(), "m.uvl")) == limits.FEATURE_DEPTH


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "it has no features"),
        ("Car\n", "line 1: expected namespace, include, imports, features or constraints"),
        ("include\n Arithmetic.*", "line 2: including “Arithmetic.*” needs UVL's Arithmetic level"),
        ("include\n Fuzzy", "line 2: UVL has no language level “Fuzzy”"),
        ("imports\n sub as s", "line 2: imports of other models are not read"),
        ("features\n Integer R", "line 2: a feature of type Integer needs UVL's Type level"),
        ("features\n R cardinality [1..3]", "line 2: a feature cardinality needs"),
        (ABC + "A.Price > 3", "line 8: the attribute in “A.Price” needs UVL's Arithmetic level"),
        (ABC + "A + B > 1", "line 8: “+” in a constraint needs UVL's Arithmetic level"),
        (ABC + "sum(Price) < 9", "line 8: sum(…) needs UVL's Arithmetic level with aggregate functions"),
        (ABC + "A == 'x'", "line 8: a comparison of texts needs UVL's Type level"),
        (ABC + "A => Cc", "line 8: there is no feature “Cc”; did you mean “C”?"),
        (ABC + "A =>", "line 8: expected the name of a feature, but the line ends"),
        (ABC + "(A B)", "line 8: expected an operator or ), not “B”"),
        (ABC + "A B", "line 8: expected the end of the line, not “B”"),
        (ABC + "(A\n\n", "line 8: this ( is never closed"),
        (ABC + "A)", "line 8: this ) closes nothing"),
        (ABC + "A /* x", "line 8: this comment is never closed"),
        (ABC + '"A', "line 8: this quote is never closed"),
        (ABC + "A => (" * 5_000 + "B" + ")" * 5_000, "line 8: the constraint nests more than"),
        (ABC + "!" * 1_000_001, "line 8: the line has more than 1,000,000"),
        (ABC.replace("B", "A"), "line 5: the feature “A” is declared twice, first on line 4"),
        (ABC.replace("B", "Big one"), "line 5: expected the end of the line (a name with spaces"),
        (ABC.replace("B", '"(None)"'), "line 5: a feature cannot be named (none)"),
        (ABC.replace("B", "B {Price 'high'}"), "line 5: the price of “B”: “high” is not a number"),
        (ABC.replace("B", "B {Price 1, price 2}"), "line 5: “B” has more than one price"),
        (ABC.replace("B", "B {a 1 b}"), "line 5: expected a comma or }"),
        (ABC.replace("B", "B {a " + "[" * 5_000 + "]" * 5_000 + "}"), "line 5: the attributes nest more than 50"),
        (ABC.replace("   A", "    A"), "line 5: its indentation matches no line above it"),
        (ABC.replace("optional", "[2..1]"), "line 3: the cardinality [2..1] ends below its start"),
        (ABC.replace("optional", "Optional"), "line 3: expected mandatory, optional, alternative"),
        ("features\n R\n  or\n  optional\n   A", "line 3: this group of “R” has no features"),
        ("features\n R\n S", "line 3: “S” is a second root"),
        (nested(500), "line 202: the features nest more than 100 deep"),
    ],
    ids=lambda value: value[-30:],
)
def test_refusals(text, words):
    assert words in refusal(text.encode(), "m.uvl")
