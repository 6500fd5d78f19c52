"""Choices as they stand in a link. Links are kept by customers, so both forms must stay readable for good.

`c=Color:Red,Size!Large` names each choice, with ! for an exclusion and ~ to escape. Where that is too long for a
URL, `z` holds the same list compressed, by position in the version, which never changes. `q` is the quantity.
"""

import base64
import json
import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any
from urllib.parse import quote, urlencode

from catalog.product.configurable import Configurable
from catalog.product.lineage import follow
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from configurator.sales.summary import MAX_QUANTITY
from engine.choices import MAX_CHOICES, Choice

_MAX_PLAIN = 2_500
_MAX_UNPACKED = 1_000_000
_CHOICE = re.compile(r"((?:~.|[^~,:!])+)([:!])((?:~.|[^~,:!])+)(?:,|\Z)", re.S)
_SPECIAL = str.maketrans({mark: "~" + mark for mark in "~,:!"})
DAMAGED = "the link is damaged or cut short"


@lru_cache(5_000)  # every click writes all earlier choices again
def token(name: str, value: str, exclude: bool = False) -> str:
    return f"{name.translate(_SPECIAL)}{'!' if exclude else ':'}{value.translate(_SPECIAL)}"


def write_choices(product: Configurable, choices: Iterable[Choice]) -> str:
    return ",".join(token(c.characteristic, product.spell_choice(c), c.exclude) for c in choices)


def read_choice(product: Configurable, text: str) -> Choice:
    if len(choices := read_choices(product, text)) != 1:
        raise Unreadable(DAMAGED)
    return choices[0]


def read_choices(product: Configurable, text: str) -> list[Choice]:
    written, position = [], 0
    while position < len(text):
        if not (match := _CHOICE.match(text, position)):
            raise Unreadable(DAMAGED)
        name, value = (re.sub("~(.)", r"\1", part) if "~" in part else part for part in (match[1], match[3]))
        written.append((name, value, match[2] == "!"))
        position = match.end()
    return _choices(product, written)


def _choices(product: Configurable, written: Sequence[tuple[str, str, bool]]) -> list[Choice]:
    if len(written) >= MAX_CHOICES:
        raise Unreadable(f"a link holds fewer than {MAX_CHOICES:,} choices")
    return product.one_by_one(_choice(product, *choice) for choice in written)


def _choice(product: Configurable, name: str, value: str, exclude: bool) -> Choice:
    """A link without a version may be older than a renaming."""
    settings = product.definition.settings
    try:
        choice = product.choice(name, value, exclude)
        # Where letter case matters, an old name must not be taken for its twin in another case.
        if not settings.case_matters or (choice.characteristic, product.spell_choice(choice)) == (name, value):
            return choice
    except Unreadable:
        if not product.public_vocabulary.find(follow(product.definition.renames, name, [], settings.key)[0]):
            raise
    new_name, (new_value,) = follow(product.definition.renames, name, [value], settings.key)
    return product.choice(new_name, new_value, exclude)


def pack(data: Any) -> str:
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False)
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def unpack(text: str) -> Any:
    try:
        stream = zlib.decompressobj()
        data = stream.decompress(base64.urlsafe_b64decode(text + "=="), _MAX_UNPACKED)
        if stream.eof:
            return json.loads(data)
    except (ValueError, zlib.error, RecursionError):
        pass
    raise Unreadable(DAMAGED)


def by_position(product: Configurable, choices: Iterable[Choice]) -> list[list[Any]]:
    """Each choice as [characteristic's distance from the last one, value's position or text, and 1 to exclude]."""
    rows, last = [], 0
    for choice in choices:
        position, values = product.positions[choice.characteristic]
        single = choice.cell.members[0] if len(choice.cell.members) == 1 and not choice.cell.negated else None
        value = values[single] if single in values else product.spell_choice(choice)
        rows.append([position - last, value, 1] if choice.exclude else [position - last, value])
        last = position
    return rows


def from_positions(product: Configurable, rows: Any) -> list[Choice]:
    written, position = [], 0
    try:
        for distance, value, *exclude in rows:
            position += distance
            if (own := product.definition.characteristics[position]).private:
                raise LookupError
            written.append(
                (own.name, value if isinstance(value, str) else spell(own.values[value].member), bool(exclude))
            )
    except (TypeError, ValueError, LookupError):
        raise Unreadable(DAMAGED) from None
    return _choices(product, written)


def parameters(product: Configurable, version: str, choices: Sequence[Choice], quantity: int = 1) -> dict[str, str]:
    text = write_choices(product, choices)
    is_long = 3 * len(text.encode()) > _MAX_PLAIN and len(quote(text)) > _MAX_PLAIN  # quoting at most triples a byte
    listed = {"z": pack(by_position(product, choices))} if is_long else {"c": text}
    query = {"v": version, **listed, "q": str(quantity) if quantity > 1 else ""}
    return {key: value for key, value in query.items() if value}


def read_quantity(text: str) -> int:
    if not re.fullmatch("[0-9]{1,7}", text.strip()) or not 1 <= int(text) <= MAX_QUANTITY:
        raise Unreadable(f"the quantity is a whole number from 1 to {MAX_QUANTITY:,}")
    return int(text)


def choices_in(product: Configurable, query: Mapping[str, Any]) -> list[Choice]:
    if "z" in query:
        if "v" not in query:
            raise Unreadable(DAMAGED)
        return from_positions(product, unpack(query["z"]))
    return read_choices(product, query.get("c", ""))


def url(path: str, query: Mapping[str, str]) -> str:
    return f"{path}?{urlencode(query, safe=':,!~')}" if query else path
