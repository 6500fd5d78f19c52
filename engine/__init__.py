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
from engine.cells import ANY, Cell, Interval
from engine.choices import Choice
from engine.compiled import CompiledModel, Model, compile_model
from engine.domains import Domain, UnknownName
from engine.drawing import picture
from engine.limits import OutOfTime, OverBudget, time_limit
from engine.prices import Prices
from engine.repairs import Repair
from engine.rules import Is, Rule
from engine.tables import Table
from engine.vdd import Vdd

__all__ = [
    "ANY",
    "Answer",
    "Cell",
    "Choice",
    "CompiledModel",
    "Domain",
    "Interval",
    "Is",
    "Model",
    "OutOfTime",
    "OverBudget",
    "Prices",
    "Repair",
    "Rule",
    "Table",
    "UnknownName",
    "Vdd",
    "compile_model",
    "picture",
    "time_limit",
]
