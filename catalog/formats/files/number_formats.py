"""A stored number as its spreadsheet shows it."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation

from openpyxl.styles.numbers import is_date_format

from catalog.syntax.numbers import plain
from catalog.syntax.raw import DATE_CAUSE, Damaged, Number, Raw


def number_cell(stored: str | float, number_format: str = "General") -> Raw:
    try:
        value = Decimal(stored if isinstance(stored, str) else repr(stored))
        if not value.is_finite() or abs(value.adjusted()) > 400:
            raise InvalidOperation
    except InvalidOperation:
        return Damaged("a number that cannot be read")
    value = value.normalize(Context(prec=15, rounding=ROUND_HALF_UP))
    if is_date_format(number_format):
        return Damaged(DATE_CAUSE, plain(value))
    tokens = _tokens(number_format)
    return Number(value, _formatted(value, tokens), "%" in tokens)


def _tokens(number_format: str) -> list[str]:
    """Of the first section. Quoted or escaped text is one token, so a literal % is no percentage."""
    sections = re.findall(r'(?:"[^"]*"|\\.|[^;])+', number_format) or ["General"]
    return re.findall(r'"[^"]*"|\[[^]]*]|[\\_*].|(?i:General)|.', sections[0])


def _formatted(value: Decimal, tokens: list[str]) -> str:
    """Show a number as a spreadsheet does under digit masks, percentages and literal text."""
    mask = "".join(token for token in tokens if token in "0#?.,%/Ee")
    if not re.fullmatch(r"[0#?][0#?,]*(\.[0#?]*)?%?|\.[0#?]+%?", mask):
        words = [plain(value) if token.lower() == "general" else _literal(token) for token in tokens]
        return "".join(words).strip() if plain(value) in words else plain(value)
    whole_mask, _, fraction_mask = mask.rstrip("%").partition(".")
    scaled = abs(value) * (100 if mask.endswith("%") else 1)
    rounded = scaled.quantize(Decimal(1).scaleb(-len(fraction_mask)), ROUND_HALF_UP, Context(prec=1000))
    whole, _, fraction = f"{rounded:f}".partition(".")
    whole = whole.lstrip("0").zfill(whole_mask.count("0"))
    fraction = fraction.rstrip("0").ljust(fraction_mask.count("0"), "0")
    whole = f"{int(whole):,}" if whole and "," in whole_mask else whole
    # Digits fill their places from the right, so that a mask such as 000-000 keeps its dash.
    places = [index for index, token in enumerate(tokens) if token in "0#?"][: len(whole_mask.replace(",", ""))]
    words = [("." + fraction if fraction else "") if token == "." else _literal(token) for token in tokens]
    for index in reversed(places):
        words[index], whole = (whole, "") if index == places[0] else (whole[-1:], whole[:-1])
    words[places[0] if places else 0] = whole + words[places[0] if places else 0]
    return ("-" if value < 0 and rounded else "") + "".join(words).strip() or "0"


def _literal(token: str) -> str:
    if token.startswith("["):
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    if token in "0#?,@" or token[0] in "_*":
        return ""
    return token[1:-1] if token.startswith('"') else token[-1]
