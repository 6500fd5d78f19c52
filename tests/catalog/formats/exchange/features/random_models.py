"""Random feature models, their files in both formats, and their configurations by plain enumeration."""

import random
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import product
from xml.sax.saxutils import escape, quoteattr

NAMES = ["a", "A", "Ab", "aB", "AB", "or", "not", "if x", "x = y", "1,5 TB", "yes", "No", "*", "é<&>", "2", "a; {b}"]
NAMES += ["With a", "Ab 2", "count", "x.y", "-z", "it's"]
TIGHTNESS = {"<=>": 0, "=>": 1, "|": 2, "&": 3, "!": 4}
TAGS = {"<=>": "eq", "=>": "imp", "|": "disj", "&": "conj", "!": "not", "atmost1": "atmost1"}


@dataclass
class Node:
    name: str
    price: Decimal | None
    # Each is a keyword, or the least and most of a cardinality, with its features.
    groups: list = field(default_factory=list)


class RandomModel:
    def __init__(self, seed, is_uvl):
        self.random, self.is_uvl = random.Random(seed), is_uvl
        self.nodes = []
        for name in self.random.sample(NAMES, self.random.randint(1, 11)):
            price = Decimal(self.random.randint(-500, 5000)) / 100 if self.random.random() < 0.4 else None
            node = Node(name, price)
            if self.nodes:
                self._group(self.random.choice(self.nodes[:5])).append(node)
            self.nodes.append(node)
        self.constraints = [self._formula(3) for _ in range(self.random.randint(0, 2))]

    def _group(self, parent):
        kinds = ["mandatory", "optional", "optional", "alternative", "alternative", "or"]
        if self.is_uvl:
            least = self.random.randint(0, 2)
            kinds += [(least, least), (least, None), (least, least + self.random.randint(1, 2))]
        elif parent.groups:
            kinds = ["mandatory", "optional"] if parent.groups[0][0] in ("mandatory", "optional") else []
        if kinds and (not parent.groups or self.random.random() < 0.3):
            parent.groups.append((self.random.choice(kinds), []))
            return parent.groups[-1][1]
        return self.random.choice(parent.groups)[1]

    def _formula(self, depth):
        if depth == 0 or self.random.random() < 0.2:
            return self.random.choice(self.nodes).name
        sign = self.random.choice([*TIGHTNESS, "|", "=>", *([] if self.is_uvl else ["atmost1"])])
        count = {"!": 1, "=>": 2, "<=>": 2}.get(sign) or (2 if self.is_uvl else self.random.randint(1, 4))
        return sign, *(self._formula(depth - 1) for _ in range(count))

    def configurations(self):
        for flags in product([False, True], repeat=len(self.nodes) - 1):
            present = {node.name for node, flag in zip(self.nodes, (True, *flags), strict=True) if flag}
            if all(_fits(node, present) for node in self.nodes) and all(_holds(f, present) for f in self.constraints):
                yield present

    def price(self, present):
        return sum(node.price or 0 for node in self.nodes if node.name in present)

    def file(self):
        if self.is_uvl:
            indent = self.random.choice(["\t", "  ", "    "])
            rules = [indent + _uvl_formula(formula, 0) for formula in self.constraints]
            lines = ["features", *_uvl_lines(self.nodes[0], indent, 1), "constraints", *rules]
            return "m.uvl", self.random.choice(["\n", "\r\n"]).join(lines).encode()
        rules = "".join(f"<rule>{_xml_formula(formula)}</rule>" for formula in self.constraints)
        body = f"<struct>{_xml_feature(self.nodes[0], True)}</struct><constraints>{rules}</constraints>"
        return "m.xml", f"<extendedFeatureModel>{body}</extendedFeatureModel>".encode()


def _fits(node, present):
    for kind, children in node.groups:
        size, taken = len(children), sum(child.name in present for child in children)
        named = {"mandatory": (size, size), "optional": (0, size), "alternative": (1, 1), "or": (1, size)}
        least, most = named.get(kind, kind) if node.name in present else (0, 0)
        if taken < least or (most is not None and taken > most):
            return False
    return True


def _holds(formula, present):
    if isinstance(formula, str):
        return formula in present
    parts = [_holds(part, present) for part in formula[1:]]
    first, last = parts[0], parts[-1]
    truths = {"!": not first, "&": all(parts), "|": any(parts), "=>": last or not first, "<=>": first == last}
    return truths.get(formula[0], sum(parts) <= 1)


def _uvl_name(name):
    return name if name.isalpha() and name != "or" else f'"{name}"'


def _uvl_lines(node, indent, depth):
    yield indent * depth + _uvl_name(node.name) + ("" if node.price is None else f" {{Price {node.price}}}")
    for kind, children in node.groups:
        if isinstance(kind, tuple):
            kind = f"[{kind[0]}]" if kind[0] == kind[1] else f"[{kind[0]}..{kind[1] or '*'}]"
        yield indent * (depth + 1) + kind
        for child in children:
            yield from _uvl_lines(child, indent, depth + 2)


def _uvl_formula(formula, around):
    """With no more brackets than UVL's precedence needs."""
    if isinstance(formula, str):
        return _uvl_name(formula)
    sign, own = formula[0], TIGHTNESS[formula[0]]
    if sign == "!":
        return "!" + _uvl_formula(formula[1], own)
    text = f"{_uvl_formula(formula[1], own)} {sign} {_uvl_formula(formula[2], own + 1)}"
    return f"({text})" if own < around else text


def _xml_feature(node, is_mandatory):
    tag = {"alternative": "alt", "or": "or"}.get(node.groups[0][0], "and") if node.groups else "feature"
    value = "" if node.price is None else f' value="{node.price}"'
    # In a choice, mandatory means nothing.
    children = "".join(_xml_feature(child, kind != "optional") for kind, own in node.groups for child in own)
    attributes = f"name={quoteattr(node.name)}" + (' mandatory="true"' if is_mandatory else "")
    return f'<{tag} {attributes}><attribute name="Price" type="double" unit="€"{value}/>{children}</{tag}>'


def _xml_formula(formula):
    if isinstance(formula, str):
        return f"<var>{escape(formula)}</var>"
    return f"<{TAGS[formula[0]]}>{''.join(map(_xml_formula, formula[1:]))}</{TAGS[formula[0]]}>"
