"""The Group under which each feature's characteristics are shown."""

from catalog.formats.exchange.features.tree import Feature, FeatureModel

# A part of the tree with more questions than this is shown as its own parts.
_LARGE = 60


def headings_of(model: FeatureModel) -> dict[Feature, str]:
    """The root's children head what is under them. Leaves and the features of a choice stay with their parent."""
    questions: dict[Feature, int] = {}
    for feature in reversed(model.features.values()):
        own = sum(len(g.features) if g.kind == "optional" else int(g.is_choice) for g in feature.groups)
        questions[feature] = own + sum(questions[child] for child in feature.children)
    headings = {model.root: model.root.name}
    for feature in model.features.values():
        is_divided = questions[feature] == questions[model.root] or questions[feature] > _LARGE
        for group in feature.groups:
            for child in group.features:
                is_part = is_divided and headings[feature] == feature.name and questions[child] > 0
                is_heading = is_part and (not group.is_choice or questions[child] > _LARGE)
                headings[child] = child.name if is_heading else headings[feature]
    return headings
