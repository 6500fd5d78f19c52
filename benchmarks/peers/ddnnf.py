"""d4 compiles clauses to d-DNNF, and ddnnife answers from its output."""

from tempfile import NamedTemporaryFile
from typing import Any

from benchmarks.common import Click
from benchmarks.peers.cnf import Cnf


def d4(cnf: Cnf) -> Any:
    import py_d4

    return py_d4.Solver(cnf.clauses, cnf.top).compile()


class Ddnnife:
    def __init__(self, cnf: Cnf) -> None:
        from ddnnife import Ddnnf

        self.cnf = cnf
        with NamedTemporaryFile("w", suffix=".nnf") as file:
            file.write(d4(cnf).getNNFString())
            file.flush()
            self.ddnnf = Ddnnf.from_file(file.name, cnf.top).as_mut()

    def valid_leaves(self, choices: Click) -> set[int]:
        chosen = [self.cnf.literal(choice.characteristic, choice.cell.single) for choice in choices]
        taken = {choice.characteristic for choice in choices}
        leaves = range(1, self.cnf.space.leaves + 1)
        asked = [leaf for name, own in self.cnf.space.slices.items() if name not in taken for leaf in leaves[own]]
        counts = self.ddnnf.count_multiple(chosen, asked)
        return {leaf - 1 for leaf, count in zip(asked, counts, strict=True) if count}
