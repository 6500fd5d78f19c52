from django import template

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
def pairs(mapping: dict[str, str]) -> list[tuple[str, str]]:
    """In a template, `mapping.items` would find a characteristic named "items" first."""
    return list(mapping.items())


@register.filter
def at(texts: list[str], index: int) -> str:
    return texts[index]
