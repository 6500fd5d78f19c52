"""Compiled data as bytes: JSON and plain arrays under a format number, never pickle. It is only a cache."""

import io
import json
import sys
import zipfile
import zlib
from decimal import Decimal
from typing import Any

import numpy as np

from engine.cells import Cell, Interval, Member
from engine.compiled import CompiledModel
from engine.compilers.choosing import Diagram
from engine.compilers.gates import OPERANDS, Gates
from engine.compilers.join import Branching
from engine.diagrams.constraints import Constraint, Nogood
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.domains import Domain, Kind
from engine.lowering.shape import Shape
from engine.prices import Prices
from engine.solvers.backend import NONE, Backend
from engine.solvers.diagram_backend import DiagramBackend
from engine.solvers.sat.backend import SatBackend
from engine.solvers.sat.bounds import Solved
from engine.support import bits

FORMAT = 3


class StaleCache(Exception):
    """The bytes are damaged or of another format, and must be rebuilt."""


def member_to_json(member: Member) -> Any:
    return member if isinstance(member, str) else [str(member.low), str(member.high), member.low_open, member.high_open]


def member_from_json(data: Any) -> Member:
    return data if isinstance(data, str) else Interval(data[0], data[1], low_open=data[2], high_open=data[3])


def cell_to_json(cell: Cell) -> Any:
    return [cell.negated, *map(member_to_json, cell.members)]


def cell_from_json(data: Any) -> Cell:
    return Cell(tuple(map(member_from_json, data[1:])), data[0])


def _domain_to_json(domain: Domain) -> Any:
    classes = [member and member_to_json(member) for member in domain.classes]
    return [domain.name, domain.kind, classes, domain.step and str(domain.step), f"{domain.seams:x}", domain.optional]


def _domain_from_json(
    name: str, kind: Kind, classes: list[Any], step: str | None, seams: str, optional: bool
) -> Domain:
    members = tuple(member and member_from_json(member) for member in classes)
    return Domain(name, kind, members, Decimal(step) if step else None, int(seams, 16), optional)


def _mask_to_json(mask: int) -> str | list[tuple[int, int]]:
    """A wide mask goes by its runs, which are few."""
    return f"{mask:x}" if mask.bit_length() <= bits.WIDE else list(bits.runs(mask))


def _mask_from_json(data: str | list[list[int]]) -> int:
    return int(data, 16) if isinstance(data, str) else bits.union(bits.span(*run) for run in data)


def _mdd_to_json(mdd: Mdd) -> Any:
    layers = [[[[_mask_to_json(mask), child] for mask, child in node] for node in layer] for layer in mdd.layers]
    return {"columns": mdd.columns, "layers": layers}


def _mdd_from_json(data: Any, space: Space) -> Mdd:
    layers = (
        tuple(tuple([(_mask_from_json(m), child) for m, child in node]) for node in layer) for layer in data["layers"]
    )
    return Mdd(tuple(data["columns"]), tuple(space.full[name] for name in data["columns"]), tuple(layers))


def _constraint_to_json(constraint: Constraint) -> Any:
    if isinstance(constraint, Nogood):
        rows = [(name, _mask_to_json(mask)) for name, mask in constraint.row]
    else:
        rows = _mdd_to_json(constraint.listed)
    return constraint.name, rows, constraint.negative, constraint.origin


def _constraint_from_json(space: Space, name: str, rows: Any, negative: bool, origin: int | None) -> Constraint:
    if isinstance(rows, dict):
        return Constraint(name, _mdd_from_json(rows, space), negative, origin)
    row = tuple([(sys.intern(column), _mask_from_json(mask)) for column, mask in rows])
    return Nogood(name, row, space.full, origin)


def _start_to_json(start: Solved) -> Any:
    return [f"{mask:x}" for mask in (bits.from_flags(start.least == 0), *start.variants)]


def _start_from_json(data: list[str], leaves: int) -> Solved:
    possible, *variants = (int(mask, 16) for mask in data)
    return Solved(np.zeros(leaves, np.int64), np.where(bits.to_flags(possible, leaves), 0, NONE), tuple(variants))


def _pack(header: Any, numbers: list[np.ndarray]) -> bytes:
    buffer = io.BytesIO()
    text = np.frombuffer(json.dumps([FORMAT, header]).encode(), np.uint8)
    np.savez_compressed(buffer, header=text, numbers=np.concatenate([np.empty(0, np.int32), *map(np.ravel, numbers)]))
    return buffer.getvalue()


def _unpack(data: bytes) -> tuple[Any, np.ndarray]:
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            (number, header), numbers = json.loads(arrays["header"].tobytes()), arrays["numbers"]
    except (ValueError, KeyError, EOFError, OSError, zipfile.BadZipFile, zlib.error) as error:
        raise StaleCache(str(error)) from error
    if number != FORMAT:
        raise StaleCache(f"format {number}")
    return header, numbers


def dump_diagram(mdd: Mdd) -> bytes:
    return _pack(_mdd_to_json(mdd), [])


def load_diagram(data: bytes, space: Space) -> Mdd:
    return _mdd_from_json(_unpack(data)[0], space)


def dump_model(model: CompiledModel) -> bytes:
    diagram = model.backend.diagram if isinstance(model.backend, DiagramBackend) else None
    joined = diagram if isinstance(diagram, list) else []
    prices = model.prices
    header = {
        "domains": [_domain_to_json(domain) for domain in model.space.values()],
        "multiples": model.shape.multiples,
        "helpers": model.shape.helpers,
        "constraints": [_constraint_to_json(constraint) for constraint in model.constraints],
        "base": prices and str(prices.base),
        "amounts": prices and {n: [[cell_to_json(c), str(a)] for c, a in own] for n, own in prices.amounts.items()},
        "engine": model.engine,
        "fallback_reason": model.fallback_reason,
        "joined": [[b.name, b.children, b.edges.shape, b.combos.shape] for b in joined],
    }
    if isinstance(model.backend, SatBackend) and model.backend.start:
        header["start"] = _start_to_json(model.backend.start)
    if isinstance(diagram, Gates):
        return _pack(header | {"roots": len(diagram.roots)}, [diagram.roots, diagram.terms])
    return _pack(header, [array for branching in joined for array in (branching.edges, branching.combos)])


def load_model(data: bytes) -> CompiledModel:
    header, numbers = _unpack(data)
    space = Space(_domain_from_json(*domain) for domain in header["domains"])
    shape = Shape({name: tuple(values) for name, values in header["multiples"].items()}, header["helpers"])
    constraints = [_constraint_from_json(space, *constraint) for constraint in header["constraints"]]
    prices = None
    if header["base"] is not None:
        amounts = {n: [(cell_from_json(c), Decimal(a)) for c, a in own] for n, own in header["amounts"].items()}
        prices = Prices(Decimal(header["base"]), amounts)
    backend: Backend
    if header["engine"] == SatBackend.name:
        start = _start_from_json(header["start"], space.leaves) if "start" in header else None
        backend = SatBackend(space, constraints, start)
    else:
        backend = DiagramBackend(space, _diagram(header, numbers, space))
    return CompiledModel(space, constraints, prices, backend, header["fallback_reason"], shape)


def _diagram(header: Any, numbers: np.ndarray, space: Space) -> Diagram:
    if "roots" in header:
        return Gates(space.leaves, numbers[header["roots"] :].reshape(-1, 1 + OPERANDS), numbers[: header["roots"]])
    joined = []
    for name, children, *shapes in header["joined"]:
        arrays = []
        for rows, columns in shapes:
            arrays.append(numbers[: rows * columns].reshape(rows, columns))
            numbers = numbers[rows * columns :]
        joined.append(Branching(name, tuple(children), *arrays))
    return joined or None
