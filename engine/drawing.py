"""A merged VDD as SVG: one band for each column, HI links solid and LO links dotted, as in Haag's figures."""

from collections.abc import Callable
from html import escape

from engine.cells import Cell
from engine.diagrams.links import FALSE, TRUE
from engine.vdd import Vdd, VddNode

MAX_NODES = 150
_MAX_LABEL = 24
_BAND, _HEIGHT, _GAP, _LETTER = 90, 28, 26, 7.4


def picture(vdd: Vdd, describe: Callable[[Cell], str] = lambda cell: ", ".join(map(str, cell.members))) -> str:
    """Links to the false sink are left out. A diagram of more than `MAX_NODES` nodes gives a notice instead."""
    nodes = vdd.nodes(merged=True)
    if not nodes:
        return notice("The table lists no rows.")
    if len(nodes) > MAX_NODES:
        return notice(f"Too big to draw: {len(nodes):,} merged nodes, and the limit is {MAX_NODES}.")
    labels = {node.number: describe(node.label) for node in nodes}
    margin = 24 + _LETTER * max(len(_short(name)) for name in vdd.columns)
    bands = [_band(nodes, name) for name in vdd.columns]
    widths = {number: 18 + _LETTER * len(_short(label)) for number, label in labels.items()} | {TRUE: 36}
    spans = [sum(widths[number] + _GAP for number in band) for band in [*bands, [TRUE]]]
    centres: dict[int, tuple[float, float]] = {}
    for level, (band, span) in enumerate(zip([*bands, [TRUE]], spans, strict=True)):
        x = margin + (max(spans) - span) / 2
        for number in band:
            centres[number] = x + widths[number] / 2, 44 + level * _BAND
            x += widths[number] + _GAP
    parts = [_text(8, 48 + level * _BAND, _short(name), "start") for level, name in enumerate(vdd.columns)]
    for node in nodes:
        (x, y), (to_x, to_y) = centres[node.number], centres[node.hi]
        parts.append(f'<path d="M{x:.0f} {y + _HEIGHT / 2:.0f}L{to_x:.0f} {to_y - _HEIGHT / 2:.0f}" stroke="#475569"/>')
        if node.lo != FALSE:
            to_x = centres[node.lo][0]
            arc = f"M{x:.0f} {y - _HEIGHT / 2:.0f}Q{(x + to_x) / 2:.0f} {y - 44} {to_x:.0f} {y - _HEIGHT / 2:.0f}"
            parts.append(f'<path d="{arc}" fill="none" stroke="#b45309" stroke-dasharray="3 3"/>')
    for number, (x, y) in centres.items():
        label, width = labels.get(number, "true"), widths[number]
        box = f'x="{x - width / 2:.0f}" y="{y - _HEIGHT / 2:.0f}" width="{width:.0f}" height="{_HEIGHT}" rx="6"'
        shape = f'<rect {box} fill="#ecfdf5" stroke="#0f766e"/>'
        parts.append(f"<g><title>{escape(label)}</title>{shape}{_text(x, y + 4, _short(label), 'middle')}</g>")
    return _svg(margin + max(spans), 72 + len(bands) * _BAND, parts)


def notice(text: str) -> str:
    return _svg(24 + _LETTER * len(text), 48, [_text(12, 28, text, "start")])


def _band(nodes: list[VddNode], name: str) -> list[int]:
    """Parents come first in this order, so each LO-chain reads from left to right."""
    return [node.number for node in reversed(nodes) if node.characteristic == name]


def _short(label: str) -> str:
    return label if len(label) <= _MAX_LABEL else label[: _MAX_LABEL - 1] + "…"


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(text)}</text>'


def _svg(width: float, height: float, parts: list[str]) -> str:
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    style = 'font-family="monospace" font-size="12" fill="#0f172a"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {style}>{"".join(parts)}</svg>'
