"""Questions and answers in short."""

CONTACT = {"name": "=Customer <b>", "email": "customer@example.com"}


def choices(*written):
    return [
        {"characteristic": name, "value": value} | ({"exclude": True} if exclude else {})
        for name, value, *exclude in (entry.split("|") for entry in written)
    ]


def states(answer, name):
    (own,) = [c for c in answer["characteristics"] if c["name"] == name]
    return {value["value"]: (value["state"], value["changes"]) for value in own["values"]}
