from collections import defaultdict

from django import template

from catalog.checks.registry import HEADINGS
from catalog.models import Version
from catalog.product.terms import beside
from catalog.releases import versions
from catalog.syntax.spelling import grouped

register = template.Library()
_MAX_DIGITS = 24
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@register.filter
def variants(count: str | int | None) -> str:
    """A count for a person. One too long to read is cut to three digits."""
    digits = "" if count is None else str(count)
    if digits.isdigit() and len(digits) > _MAX_DIGITS:
        return f"over {digits[0]}.{digits[1:3]} × 10{str(len(digits) - 1).translate(_SUPERSCRIPTS)}"
    return "infinitely many" if digits == "infinite" else grouped(digits)


@register.filter
def so_many_variants(count: str) -> str:
    return "1 variant" if count == "1" else f"{variants(count)} variants"


@register.filter
def pairs(mapping: dict[str, str]) -> list[tuple[str, str]]:
    """In a template, `mapping.items` would find a characteristic named "items" first."""
    return list(mapping.items())


@register.simple_tag
def labelled(version: Version, name: str, value: str) -> str:
    """A value as a finding spells it, with the labels that customers read."""
    if (terms := versions.load(version.pk).vocabulary.find(name)) is None:
        return f"{name} = {value}"
    return f"{terms.characteristic.labelled} = {beside(value, terms.label(value))}"


@register.filter
def at(texts: list[str], index: int) -> str:
    return texts[index]


@register.filter
def findings_by_kind(version: Version | None) -> list[tuple[str, str, list[dict[str, str]]]]:
    grouped = defaultdict(list)
    for finding in version.report.get("findings", ()) if version else ():
        grouped[finding["severity"], HEADINGS[finding["kind"]]].append(finding)
    return [(severity, heading, findings) for (severity, heading), findings in grouped.items()]
