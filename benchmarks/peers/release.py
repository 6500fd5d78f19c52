"""Times whichever engine is in the working folder on the model on standard input. It must run on every release."""

import json
import random
import sys
import time
from collections.abc import Callable

from engine import Choice, Domain, Model, Table, compile_model


def least(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    domains, tables = json.load(sys.stdin)
    model = Model(
        [Domain.text(name, values) for name, values in domains.items()],
        [Table(name, columns, rows, negative=negative) for name, columns, negative, rows in tables],
    )
    built, clicks = compile_model(model), []
    for seed in range(10):
        rng, choices = random.Random(seed), list[Choice]()
        for name in rng.sample(list(domains), len(domains)):
            if values := [value for value, state, _ in built.answer(choices).values(name) if state == "available"]:
                choices = [*choices, Choice.of(name, str(rng.choice(values)))]
                clicks.append(choices)
    changes = least(lambda: [built.answer(choices).changes for choices in clicks], 5)
    states = least(lambda: [list(map(built.answer(choices).values, domains)) for choices in clicks], 5)
    print(json.dumps([least(lambda: compile_model(model), 3), changes / len(clicks), states / len(clicks)]))


if __name__ == "__main__":
    main()
