"""Synthesise the supervisor of Voronov 2012, section 5.1, for the car of Table 5.2, and hold the page's steps to it."""

from functools import cache

from configurator.pages import dialogs
from configurator.pages.visit import Visit
from tests.helpers import configurable, read

CAR = {
    "body": ["mini", "sedan", "suv"],
    "engine": ["gasoline", "diesel", "electric"],
    "transmission": ["manual", "automatic", "evt"],
}
OWNER = {value: name for name, values in CAR.items() for value in values}
RULES = [
    "not (body = mini and engine = gasoline)",
    "not (body = mini and engine = diesel)",
    "not (body = sedan and engine = electric)",
    "not (body = suv and engine = gasoline)",
    "engine = electric -> transmission = evt",
    "transmission = evt -> engine = electric",
]
# The same rules as clauses of positive literals: each is the set of values that satisfy it.
FORBIDDEN = [("mini", "gasoline"), ("mini", "diesel"), ("sedan", "electric"), ("suv", "gasoline")]
CLAUSES = [{v for value in pair for v in CAR[OWNER[value]] if v != value} for pair in FORBIDDEN]
CLAUSES += [{"gasoline", "diesel", "evt"}, {"manual", "automatic", "electric"}]
UNCONTROLLABLE = {"user_assign", "user_force", "user_force_start_undo"}
START = ("choice", frozenset(), frozenset())


def plant(state):
    """The synchronous product of Figures 5.6, 5.9 and 5.11. A state is (mode, assigned values, forced ones)."""
    mode, assigned, forced = state
    free = [value for value in OWNER if OWNER[value] not in map(OWNER.get, assigned)]
    if mode == "choice":
        moves = {"user_unassign": ("unassign", assigned, forced), "user_force": ("force", assigned, forced)}
        # With nothing left to assign, the configuration is done or stuck, and the user can only go back.
        return moves | ({"user_assign": ("assign", assigned, forced)} if free or not is_marked(state) else {})
    if mode == "assign":
        return {value: ("choice", assigned | {value}, forced) for value in free}
    if mode == "unassign":
        return {f"{value}_undo": ("choice", assigned - {value}, forced) for value in assigned}
    if mode == "force":
        moves = {value: ("force", assigned | {value}, forced | {value}) for value in free}
        return moves | {"user_force_start_undo": ("undoing", assigned, forced)}
    moves = {f"{value}_undo": ("undoing", assigned - {value}, forced) for value in assigned - forced}
    return moves | {"user_force_done": ("choice", assigned, frozenset())}


def is_marked(state):
    return state[0] == "choice" and len(state[1]) == len(CAR) and all(clause & state[1] for clause in CLAUSES)


@cache
def supervisor():
    """The greatest set of states that is both non-blocking and controllable, with its transitions."""
    states, stack = {START}, [START]
    while stack:
        new = set(plant(stack.pop()).values()) - states
        states, stack = states | new, stack + list(new)
    while True:
        good = {state for state in states if is_marked(state)}
        while more := {state for state in states - good if good & set(plant(state).values())}:
            good |= more
        good = {s for s in good if all(to in good for event, to in plant(s).items() if event in UNCONTROLLABLE)}
        if good == states:
            return {s: {event: to for event, to in plant(s).items() if to in states} for s in states}
        states = good


def run(state, *events):
    for event in events:
        state = supervisor()[state][event]
    return state


def test_the_supervisor_offers_what_the_thesis_shows():
    assert set(supervisor()[run(START, "user_assign", "mini", "user_assign")]) == {"electric", "evt"}
    undone = run(START, "user_assign", "mini", "user_assign", "evt", "user_unassign", "mini_undo", "user_assign")
    assert set(supervisor()[undone]) == {"mini", "suv", "electric"}
    assert sum(map(is_marked, supervisor())) == 8


def test_in_every_reachable_state_the_product_enables_the_same_assignments(budget):
    declared = [["Name", "Values"], *([name, "; ".join(values)] for name, values in CAR.items())]
    product = configurable(
        read({"Characteristics": declared, "Rules": [["Rule"], *([r] for r in RULES)]}), budget=budget
    )
    assert product.model.answer().count == (8 if budget else None)

    def state_of(visit):
        return "choice", frozenset(choice.cell.single for choice in visit.choices), frozenset()

    def after(visit, action):
        following = Visit(product, list(visit.choices), want=visit.want)
        following.act(action)
        return following

    seen, stack = set(), [Visit(product)]
    while stack:
        visit = stack.pop()
        if (state := state_of(visit)) in seen:
            continue
        seen.add(state)
        answer, free = product.model.answer(visit.choices), set(CAR) - set(map(OWNER.get, state[1]))
        offered = {v.value for name in free for v in answer.values(name) if v.state in ("available", "implied")}
        assert offered == (set(supervisor()[run(state, "user_assign")]) if free else set())
        for value, name in OWNER.items():
            following = after(visit, f"release {name}" if value in state[1] else f"choose {name}:{value}")
            before = [event for old in state[1] if OWNER[old] == name for event in ("user_unassign", f"{old}_undo")]
            if following.want is None:
                assert state_of(following) == run(
                    state, *before, *([] if value in state[1] else ["user_assign", value])
                )
                stack.append(following)
                continue
            assert value not in offered
            paths = dialogs.dialog_for(following)["paths"]
            assert paths
            for path in paths:
                undo = [f"{step.before}_undo" for step in path.give_up]
                stack.append(after(following, path.action))
                assert state_of(stack[-1]) == run(
                    state, *before, "user_force", value, "user_force_start_undo", *undo, "user_force_done"
                )
    assert seen == {state for state in supervisor() if state[0] == "choice"}
