"""What a rule means."""

import pytest

from catalog.product.formulas.reading import Formulas
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable
from tests.helpers import count, read, refusal


def with_rule(rule):
    declared = [[name, "text", "0; 1"] for name in "ABC"] + [
        ["Max load", "decimal", "1; 2.5; 4"],
        ["or", "text", "x y; and"],
    ]
    return {"Characteristics": [["Name", "Type", "Values"], *declared], "Rules": [["Rule"], [rule]]}


@pytest.mark.parametrize(
    ("rule", "variants"),
    [
        ("A = 1 or B = 1 and C = 1", 5 * 6),
        ("(A = 1 or B = 1) and C = 1", 3 * 6),
        ("not A = 1 and B = 1", 2 * 6),
        ("NOT not A=1", 4 * 6),
        ("A = 1 -> B = 1 -> C = 1", 7 * 6),
        ("A=1->B=1 <-> C = 1", 4 * 6),
        ("A = 1 <-> B = 1 <-> C = 1 <-> A = 0", 4 * 6),
        ("a in {0, 1} and b not in {0}", 4 * 6),
        ("Max load > 2,5", 16),
        ('"Max load" <= 2.5 and "or" = "and"', 16),
        ('"or" != x y', 24),
    ],
)
def test_rules(rule, variants):
    assert count(read(with_rule(rule))) == variants


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("A = 1 and and B = 1", "at character 11: “A = 1 and ▶and B = 1”"),
        ("(A = 1", "expected ), at character 7"),
        ("A 1", "expected a comparison"),
        ('A = "1', "at character 5"),
        ("A = 1 -> Max lod = 1", "at character 10, there is no characteristic “Max lod”; did you mean “Max load”"),
        ("A = 2", "at character 5, A has no value “2”"),
        ("A > 0", "compares numbers"),
        ("(" * 5000 + "A = 1" + ")" * 5000, "nest more than 50"),
    ],
)
def test_a_bad_rule_is_pointed_at(rule, cause):
    message = refusal(with_rule(rule))
    assert message.startswith("Rules!A2: ")
    assert cause in message


def test_long_and_deep_rules_within_the_limits_compile():
    assert count(read(with_rule("not " * 4000 + "A = 1 " + "-> A = 1 " * 1500))) == 48
    deep = "A = 1"
    for _ in range(50):
        deep = f"not (B = 1 and {deep} or C = 0 -> A = 1 <-> B = 1)"
    assert 0 < count(read(with_rule(deep))) < 48


def test_a_clause_reads_as_it_does_in_brackets():
    """Without the brackets it takes a short way."""
    definition = read({"T": [["A", "b or c", "if"], ["x", "y or z", "then"], ["or", "w", "v"]]})
    formulas = Formulas(Vocabulary(definition))
    for rule in 'A = x or "b or c" != "y or z" or a = "OR"', "if = then or A != x", "A = x or if = v and A = x":
        short, long = formulas.rule(rule), formulas.rule(f"({rule})")
        assert [own._replace(start=own.start + 1, end=own.end + 1) for own in short.mentions] == long.mentions
        assert [vars(atom) for atom in short.meaning.atoms()] == [vars(atom) for atom in long.meaning.atoms()]
    with pytest.raises(Unreadable, match="at character 14, A has no value “q”"):
        formulas.rule("A = x or A = q")
