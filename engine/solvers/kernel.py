"""The passes of `levels` as machine code for 64-bit integers. Each is one loop over the terms.

LLVM compiles them when a process first needs them. That takes a tenth of a second, and no compiler need be installed.
"""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding, ir

from engine.compilers.gates import OPERANDS
from engine.support.arrays import Array

_NUMBER, _NODE = ir.IntType(64), ir.IntType(32)
_ROW = 1 + OPERANDS
_PASSES = "least", "count", "through", "take", "mark"


class _Loop:
    """Writes `name(terms, count, first, second)`, which runs its body on `gate` and `operands` of each term."""

    def __init__(self, module: ir.Module, name: str, *, downward: bool) -> None:
        signature = [_NODE.as_pointer(), _NUMBER, _NUMBER.as_pointer(), _NUMBER.as_pointer()]
        function = ir.Function(module, ir.FunctionType(ir.VoidType(), signature), name)
        terms, count, self.first, self.second = function.args
        entry, self._test, body, end = (function.append_basic_block() for _ in range(4))
        self.code = code = ir.IRBuilder(entry)
        code.branch(self._test)
        code.position_at_end(end)
        code.ret_void()
        code.position_at_end(self._test)
        self._done = done = code.phi(_NUMBER)
        self._following = following = code.add(done, _NUMBER(1))
        done.add_incoming(_NUMBER(0), entry)
        code.cbranch(code.icmp_signed("<", done, count), body, end)
        code.position_at_end(body)
        start = code.mul(code.sub(count, following) if downward else done, _NUMBER(_ROW))
        self.gate, *self.operands = (self.get(terms, code.add(start, _NUMBER(j))) for j in range(_ROW))

    def __enter__(self) -> "_Loop":
        return self

    def __exit__(self, *error: object) -> None:
        self._done.add_incoming(self._following, self.code.block)
        self.code.branch(self._test)

    def get(self, array: ir.Value, index: ir.Value) -> ir.Value:
        return self.code.load(self.code.gep(array, [index]))

    def update(self, array: ir.Value, index: ir.Value, operation: Callable[..., ir.Value], value: ir.Value) -> None:
        self.code.store(operation(self.get(array, index), value), self.code.gep(array, [index]))

    def term(self, array: ir.Value, operation: Callable[..., ir.Value]) -> ir.Value:
        a, b, c = (self.get(array, node) for node in self.operands)
        return operation(operation(a, b), c)

    def smaller(self, a: ir.Value, b: ir.Value) -> ir.Value:
        return self.code.select(self.code.icmp_signed("<", a, b), a, b)


def _passes() -> ir.Module:
    module = ir.Module()
    with _Loop(module, "least", downward=False) as loop:
        costs = loop.first
        loop.update(costs, loop.gate, loop.smaller, loop.term(costs, loop.code.add))
    with _Loop(module, "count", downward=False) as loop:
        counts = loop.first
        loop.update(counts, loop.gate, loop.code.add, loop.term(counts, loop.code.mul))
    with _Loop(module, "through", downward=True) as loop:
        code, least, through = loop.code, loop.first, loop.second
        outside = code.sub(loop.get(through, loop.gate), loop.get(least, loop.gate))
        total = code.add(outside, loop.term(least, code.add))
        for node in loop.operands:
            loop.update(through, node, loop.smaller, total)
    with _Loop(module, "take", downward=True) as loop:
        code, least, taken = loop.code, loop.first, loop.second
        is_cheapest = code.icmp_signed("==", loop.term(least, code.add), loop.get(least, loop.gate))
        takes = code.select(is_cheapest, loop.get(taken, loop.gate), _NUMBER(0))
        loop.update(taken, loop.gate, code.sub, takes)  # so that the gate takes no second term
        for node in loop.operands:
            loop.update(taken, node, code.or_, takes)
    with _Loop(module, "mark", downward=True) as loop:
        code, least, marked = loop.code, loop.first, loop.second
        # Few gates are marked, so skipping the others pays for the branch.
        with code.if_then(code.icmp_signed("!=", loop.get(marked, loop.gate), _NUMBER(0))):
            is_cheapest = code.icmp_signed("==", loop.term(least, code.add), loop.get(least, loop.gate))
            for node in loop.operands:
                loop.update(marked, node, code.or_, code.zext(is_cheapest, _NUMBER))
    return module


@cache
def _machine_code() -> Any:
    """Raises `OSError` where the system lets no process run code of its own making."""
    binding.check_jit_execution()
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_default_triple().create_target_machine()
    compiler = binding.create_mcjit_compiler(binding.parse_assembly(str(_passes())), machine)
    compiler.finalize_object()
    return compiler


_Numbers = ctypes.POINTER(ctypes.c_int64)
# It keeps the interpreter's lock: waiting to get that back would take longer than a pass.
_Pass = ctypes.PYFUNCTYPE(None, ctypes.c_void_p, ctypes.c_int64, _Numbers, _Numbers)


class Kernel:
    """A gate's cost must start above that of any term, and its count at 0."""

    def __init__(self, terms: Array) -> None:
        if len(terms) and not 0 <= terms.min() <= terms.max() <= terms[-1, 0]:
            raise ValueError("a term names a node that the circuit does not have")
        self._code = _machine_code()
        self._functions = {name: _Pass(self._code.get_function_address(name)) for name in _PASSES}
        # Each gate's terms are turned round, so that going down meets its first one first.
        backward = terms[::-1]
        self._terms = np.ascontiguousarray(backward[backward[:, 0].argsort(kind="stable")], np.int32)
        self._address, self._size = self._terms.ctypes.data, int(terms.max(initial=0)) + 1

    def least(self, costs: Array) -> None:
        self._run("least", costs, costs)

    def count(self, counts: Array) -> None:
        self._run("count", counts, counts)

    def through(self, least: Array, through: Array) -> None:
        self._run("through", least, through)

    def take(self, least: Array, taken: Array) -> None:
        self._run("take", least, taken)

    def mark(self, least: Array, marked: Array) -> None:
        self._run("mark", least, marked)

    def _run(self, name: str, first: Array, second: Array) -> None:
        self._functions[name](self._address, len(self._terms), self._start(first), self._start(second))

    def _start(self, array: Array) -> ctypes.c_int64:
        if array.dtype != np.int64 or len(array) < self._size or not array.flags.c_contiguous:
            raise ValueError("a pass needs a 64-bit integer for every node")
        return ctypes.c_int64.from_buffer(array.data)
