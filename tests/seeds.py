"""How many random cases a property test tries."""

import os


def seeds(count):
    """`make quick` tries the first sixth."""
    return range(-(-count // 6) if os.environ.get("FEWER_SEEDS") else count)
