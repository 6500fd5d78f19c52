"""The Group under which each feature's characteristics are shown."""

from catalog.formats.exchange.features.tree import Feature, FeatureModel

_LARGE = 100  # questions in a part of the tree that is better shown as its own parts
_FEW_PARTS = 30
_SMALL = 10  # questions in a part that gets no heading among many others


def headings_of(model: FeatureModel) -> dict[Feature, str]:
    """The parts under the root head what is in them. What lies in no part has no Group."""
    questions: dict[Feature, int] = {}
    for feature in reversed(model.features.values()):
        own = sum(len(g.features) if g.kind == "optional" else int(g.is_choice) for g in feature.groups)
        questions[feature] = own + sum(questions[child] for child in feature.children)
    headings, heads = {model.root: ""}, {model.root}
    for feature in model.features.values():
        is_top = questions[feature] == questions[model.root]
        if feature in heads and (is_top or questions[feature] > _LARGE):
            parts = [child for child in feature.children if questions[child]]
            least = 1 if is_top and len(parts) <= _FEW_PARTS else _SMALL
            heads.update(part for part in parts if questions[part] >= least)
        for child in feature.children:
            headings[child] = child.name if child in heads else headings[feature]
    return headings
