"""When Python looks for cyclic garbage."""

import gc

_NEW_OBJECTS = 50_000


def collect_seldom() -> None:
    """Reading and compiling make millions of objects that are no garbage. By default, Python looks after every 700."""
    gc.set_threshold(_NEW_OBJECTS)
