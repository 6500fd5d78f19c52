"""Read DIMACS CNF: a characteristic for each variable and a rule for each clause."""

import io
import re

from catalog.formats.files.encoding import decode
from catalog.product.definition import CharacteristicDef, Definition, RuleDef, Settings, ValueDef
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import Log, refuse
from catalog.syntax.rules import write_term
from catalog.syntax.text import line, quote

_NAMING = re.compile(r"c\s+(\d{1,9})\$?\s+(\S.*)")
_LITERAL = re.compile(r"-?\d{1,9}")


def read_dimacs(source: str, data: bytes, log: Log) -> Definition:
    text = decode(source, data, log)
    header = re.search(r"(?<![^\r\n])[ \t]*p[ \t]+cnf[ \t]+(\d{1,9})[ \t]+(\d{1,9})[ \t]*(?![^\r\n])", text)
    if header is None:
        refuse(source, "it has no line such as “p cnf 3 2”")
    variables, announced = int(header[1]), int(header[2])
    if not 0 < variables <= limits.CHARACTERISTICS or announced > limits.RULES:
        refuse(source, f"a model has 1 to {limits.CHARACTERISTICS:,} variables and at most {limits.RULES:,} clauses")
    names: dict[int, tuple[str, int]] = {}
    clauses: list[tuple[list[int], int]] = []
    clause: list[int] = []
    for number, content in enumerate(io.StringIO(text, newline=None), 1):
        if named := _NAMING.match(content):
            if 0 < int(named[1]) <= variables:
                names[int(named[1])] = named[2], number
        elif content.strip() == "%":
            break
        elif not content.lstrip().startswith(("c", "p")):
            log.add_cells(source, len(words := content.split()) - words.count("0"))
            for word in words:
                if not _LITERAL.fullmatch(word) or abs(literal := int(word)) > variables:
                    log.problem(source, f"{quote(word)} is not a literal of the {variables} variables", number)
                elif literal:
                    clause.append(literal)
                elif len(clauses) < announced:
                    clauses.append((clause, number))
                    clause = []
                else:
                    refuse(source, f"it announces {announced} clauses and holds more", number)
    if clause:
        clauses.append((clause, number))
    if len(clauses) != announced:
        log.problem(source, f"it announces {announced} clauses and holds {len(clauses)}; it may be cut short")
    definition = Definition(Settings(case_matters=True))
    vocabulary = Vocabulary(definition)
    for variable in range(1, variables + 1):
        name, place = names.get(variable, (str(variable), None))
        with log.at(source, place):
            vocabulary.add(CharacteristicDef(line(name), values=[ValueDef("false"), ValueDef("true")]))
    log.check()
    terms = dict(enumerate((write_term(characteristic.name) for characteristic in definition.characteristics), 1))
    tests = {n: f"{term} = true" for n, term in terms.items()} | {-n: f"{term} = false" for n, term in terms.items()}
    for index, (clause, number) in enumerate(clauses, 1):
        rule = " or ".join([tests[literal] for literal in clause]) or f"{terms[1]} not in {{false, true}}"
        if len(rule) > limits.CELL_LENGTH:
            log.problem(source, f"as a rule, the clause is longer than {limits.CELL_LENGTH:,} characters", number)
        definition.rules.append(RuleDef(f"Clause {index}", rule))
    log.check()
    return definition
