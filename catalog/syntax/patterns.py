"""Patterns for free text. RE2 matches in time linear in the text, so no pattern can stall the server."""

from functools import lru_cache
from typing import Any

import re2

from catalog.syntax.problems import Unreadable
from catalog.syntax.text import quote


@lru_cache(1_000)
def compiled(pattern: str) -> Any:
    options = re2.Options()
    options.log_errors, options.never_capture, options.max_mem = False, True, 1 << 20
    try:
        return re2.compile(pattern, options)
    except re2.error as error:
        cause = error.args[0].decode(errors="replace") if isinstance(error.args[0], bytes) else error.args[0]
        raise Unreadable(f"{quote(pattern)} is no pattern that can be used: {cause[:100]}") from None


def matches(pattern: str, text: str) -> bool:
    return compiled(pattern).fullmatch(text) is not None
