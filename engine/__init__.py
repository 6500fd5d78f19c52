"""Exact product configuration on Variant Decomposition Diagrams. The names exported here are the public API.

>>> shirt = compile_model(
...     Model(
...         [Domain.text("Color", ["Black", "Red"]), Domain.text("Print", ["MIB", "STW"])],
...         [Rule("Prints", Is("Print", "MIB").implies(Is("Color", "Black")))],
...     )
... )
>>> red = Choice.of("Color", "Red")
>>> [(value, state) for value, state, changes in shirt.answer([red]).values("Print")]
[('MIB', 'blocked'), ('STW', 'implied')]
>>> [repair.give_up == (red,) for repair in shirt.repairs([red], Choice.of("Print", "MIB"))]
[True]
"""

from engine.answer import Answer
from engine.cells import ANY, NO_VALUE, Cell, Interval
from engine.choices import Choice
from engine.compiled import CompiledModel, Model, compile_model
from engine.domains import Domain, UnknownName
from engine.drawing import picture
from engine.expressions import Expression, attribute, count, either, maximum, minimum, number
from engine.limits import FormulaError, OutOfTime, OverBudget, time_limit
from engine.options import AppliesWhen, Computed, Multiple, PriceTable, When
from engine.prices import QUANTITY, SUBTOTAL, PriceLine, Prices
from engine.repairs import Repair
from engine.rules import Is, Rule
from engine.tables import Table
from engine.vdd import Vdd

__all__ = [
    "ANY",
    "NO_VALUE",
    "QUANTITY",
    "SUBTOTAL",
    "Answer",
    "AppliesWhen",
    "Cell",
    "Choice",
    "CompiledModel",
    "Computed",
    "Domain",
    "Expression",
    "FormulaError",
    "Interval",
    "Is",
    "Model",
    "Multiple",
    "OutOfTime",
    "OverBudget",
    "PriceLine",
    "PriceTable",
    "Prices",
    "Repair",
    "Rule",
    "Table",
    "UnknownName",
    "Vdd",
    "When",
    "attribute",
    "compile_model",
    "count",
    "either",
    "maximum",
    "minimum",
    "number",
    "picture",
    "time_limit",
]
