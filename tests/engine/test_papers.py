"""The figures and examples of Haag 2015, Haag 2016, Hadzic et al. and Voronov 2012."""

from functools import reduce
from itertools import permutations

from catalog.analyses.items import rewrite_item
from catalog.checks.report import report
from catalog.formats.reading import load, read_model
from catalog.syntax.problems import Log
from engine import Cell, Domain, Table, Vdd
from tests.helpers import configurable, count, items_of, read, read_example

SHIRT = {"Color": ["Black", "Red", "White", "Blue"], "Size": ["Small", "Medium", "Large"], "Print": ["MIB", "STW"]}
GROWN = {"Color": ["Yellow", "DarkPurple"], "Size": ["XL", "XXL"], "Print": ["none"]}
FORBIDDEN = [["Black", "Small", "STW"], [["Red", "White", "Blue"], "Small", "STW"]]
FORBIDDEN += [[["Red", "White", "Blue"], SHIRT["Size"], "MIB"]]
YELLOW = [["Yellow", SHIRT["Size"], "MIB"], ["Yellow", "Small", "STW"]]


def negative(columns, rows, grown=False):
    domains = [Domain.text(name, values + GROWN[name] if grown else values) for name, values in SHIRT.items()]
    return Vdd.of(Table("U", columns, rows, negative=True), domains, "natural")


def members(c_tuple):
    return [set(cell.members) for cell in c_tuple.values()]


def test_the_negative_shirt_has_11_then_77_then_73_solutions():
    assert negative(list(SHIRT), FORBIDDEN).size().rows == 13
    assert negative(list(SHIRT), FORBIDDEN).count() == 11
    for rows, parts, total in (FORBIDDEN, [30, 24, 12, 11], 77), (FORBIDDEN + YELLOW, [15, 30, 15, 13], 73):
        vdd = negative(list(SHIRT), rows, grown=True)
        c_tuples, rest = vdd.decomposition()
        assert [*(len(a) * len(b) * len(c) for a, b, c in map(members, c_tuples)), rest.count()] == parts
        assert vdd.count() == total
        assert not vdd.can_prune()


def test_double_negation_turns_73_rows_into_17():
    positive = negative(list(SHIRT), FORBIDDEN + YELLOW, grown=True).negated()
    assert (positive.size().rows, positive.negated().size().rows) == (73, 17)


def test_the_filtering_examples_with_negative_tables():
    whale = negative(["Print", "Size"], [["STW", "Small"]])
    assert list(map(members, whale.decomposition()[0])) == [
        [{"MIB"}, set(SHIRT["Size"])],
        [{"STW"}, {"Medium", "Large"}],
    ]
    assert members(whale.filter()) == [{"MIB", "STW"}, set(SHIRT["Size"])]
    assert members(whale.filter({"Size": "Small"})) == [{"MIB"}, {"Small"}]
    men = negative(["Print", "Color"], [["MIB", colour] for colour in ("Red", "White", "Blue")])
    assert whale.count() == men.count() == 5
    assert members(men.filter({"Color": ["Red", "Blue"]})) == [{"STW"}, {"Red", "Blue"}]
    red = whale.join(men).filter({"Color": "Red"})
    assert (red["Size"], red["Print"]) == (Cell.of("Medium", "Large"), Cell.of("STW"))


def test_the_shirt_written_as_two_rules():
    rules = [["Rule"], ["Print = MIB -> Color = Black"], ["Print = STW -> Size != Small"]]
    characteristics = [["Name", "Values"], *([name, "; ".join(values)] for name, values in SHIRT.items())]
    assert count(read({"Characteristics": characteristics, "Rules": rules})) == 11


def sorted_domains(definition):
    domains = [characteristic.domain() for characteristic in definition.characteristics]
    return [Domain.text(d.name, sorted(d.classes)) if d.kind == "text" else d for d in domains]


def test_the_simple_shirt_has_16_or_17_nodes_by_the_order_of_its_values():
    definition = read_example("t-shirt")
    others = [domain for domain in sorted_domains(definition) if domain.name != "Color"]
    orders = ([Domain.text("Color", colours), *others] for colours in permutations(SHIRT["Color"]))
    sizes = {Vdd.of(definition.tables[0], domains).size() for domains in orders}
    assert {(size.rows, size.nodes, size.c_tuples) for size in sizes} == {(11, 16, 2), (11, 17, 2)}


def test_the_join_of_the_extended_shirt():
    definition = read_example("t-shirt-extended")
    vdds = {table.name: Vdd.of(table, sorted_domains(definition)) for table in definition.tables}
    assert tuple(vdds["Styles"].size()) == (3, 52, 14, 14, 6, 3)
    assert tuple(vdds["Prices"].size()) == (3, 15, 20, 20, 17, 8)
    natural = ["Style", "Fabric", "Size", "Color", "Imprint", "ImprintColor", "Dye", "Price"]
    joined = reduce(Vdd.join, vdds.values()).ordered("preferred", natural)
    assert tuple(joined.size()) == (8, 120_120, 373, 528, 134, 57)


def test_the_extended_shirt_as_printed_has_no_pink_or_purple():
    definition = read_example("t-shirt-extended")
    printed = {"PICD#5": "PICD#3", "PISD#6": "PISD#4", "PUCD#3": "PUCD#5", "PUSD#4": "PUSD#6"}
    dye = next(c for c in definition.characteristics if c.name == "Dye")
    dye.values += [type(dye.values[0])(code) for code in printed.values()]
    for table in (t for t in definition.tables if t.name in ("Imprints", "Prices")):
        cells = table.cells[table.columns.index("Dye")]
        cells[:] = [Cell.of(*(printed.get(code, code) for code in cell.members)) for cell in cells]
    findings = report(configurable(definition))["findings"]
    dead = {f["value"]: f for f in findings if f["kind"] == "dead-value" and f["characteristic"] == "Color"}
    assert set(dead) == {"Pink", "Purple"}
    for finding in dead.values():
        assert set(finding["tables"]) in ({"Dyes", "Imprints"}, {"Dyes", "Prices"}, {"Imprints", "Prices"})
        assert "“Dyes”" in finding["message"]


def test_the_figures_of_megane(shared):
    definition = read_model(*load(shared / "models/megane-rules.zip"), Log())
    domains = sorted_domains(definition)
    preferred, natural, best = (
        [Vdd.of(table, domains, order, seconds=60).size() for table in definition.tables]
        for order in ("preferred", "natural", "best")
    )
    assert [round(sum(size.nodes for size in sizes) / 113) for sizes in (preferred, natural)] == [92, 132]
    assert sum(n.nodes < p.nodes for n, p in zip(natural, preferred, strict=True)) == 58
    assert [(preferred[n - 1].nodes, preferred[n - 1].c_tuples) for n in (1, 105)] == [(288, 56), (343, 119)]
    assert preferred[70].nodes == 150
    assert sum(size.merged_nodes for size in best) <= 4_000


ENGINES = ["Volume", "Turbo", "Sport", "City", "Fuel"]
TABLE_2_2 = [
    ["E16T", "1.6", "yes", "yes", "no", "gasoline"],
    ["E16D", "1.6", "no", "no", "no", "diesel"],
    ["E12", "1.2", "no", "no", "yes", "gasoline"],
    ["E12", "1.2", "no", "no", "no", "gasoline"],
]


def engines(columns):
    """The valid configurations are those of Table 2.2; the items are written over `columns` of it."""
    rows = [[row[0], "Engine", *(row[1 + ENGINES.index(name)] for name in columns)] for row in TABLE_2_2]
    sheets = {"Cars": [ENGINES, *(row[1:] for row in TABLE_2_2)], "Items": [["Item", "Set", *columns], *rows]}
    return configurable(read(sheets))


def test_table_2_2_gives_each_car_exactly_one_engine():
    product = engines(ENGINES)
    assert not [finding for finding in report(product)["findings"] if finding["severity"] == "error"]
    for item, *values in TABLE_2_2:
        assert items_of(product, dict(zip(ENGINES, values, strict=True))) == {item: 1}


def test_table_2_3_adds_a_family_but_cannot_keep_volume_alone():
    product = engines(["Volume", "Turbo", "Sport", "Fuel"])
    assert rewrite_item(product, "E12", ENGINES).sections[0].rows == [
        ENGINES,
        ["1.2", "no", "no", "no; yes", "gasoline"],
    ]
    assert rewrite_item(product, "E12", ["Volume"]).sections[0].rows == [["Volume"], ["1.2"]]
    for item in ("E16T", "E16D"):
        result = rewrite_item(product, item, ["Volume"])
        assert "cannot be rewritten" in result.summary[0]
        assert ["Volume", "1.6", "1.6"] in result.sections[0].rows
    (finding,) = [f for f in report(engines(["Volume"]))["findings"] if f["kind"] == "item-set"]
    assert "“E16T” and “E16D”" in finding["message"]
    assert finding["example"]["Volume"] == "1.6"
