"""Which marks say yes."""

from collections.abc import Mapping

from catalog.formats.files.sheet import Place
from catalog.formats.survey.context import Survey
from catalog.formats.survey.doubts import Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.regions import Region
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold, quote

_CROSSES = {"x", "×"}
_MOST_QUESTIONS = 10


def meanings_of(
    places: Mapping[Raw, Place], region: Region, survey: Survey, settled: Mapping[str, bool] | None = None
) -> dict[Raw, bool]:
    """`places` has where each mark first stands, and `settled` what the strict reader would make of it."""
    texts = {fold(shown(raw)) for raw in places}
    ticks = {text for text in texts - _CROSSES - {"o"} if looks.mark_in(text) and (not text.isalnum() or "○" in texts)}
    only_denies = "" in texts and len(texts) > 1 and not any(looks.mark_in(text) is not False for text in texts)
    meanings, asked = {}, 0
    for raw, place in sorted(places.items(), key=lambda pair: pair[1]):
        text, meaning, weight = fold(shown(raw)), looks.mark_in(raw), Weight.DOUBTFUL
        if text in _CROSSES and ticks:
            question, meaning, weight = f"{quote(text)} stands beside {quote(min(ticks))}.", False, Weight.CERTAIN
        elif text == "o" and texts & _CROSSES:
            question, meaning = "“o” stands beside “x”.", False
        elif raw == "" and only_denies:
            question, meaning = "no mark here says yes, and some cells are blank.", True
        elif meaning is None or (settled is not None and text not in settled):
            question = f"{quote(shown(raw))} is no mark that is sure to mean yes or no."
        else:
            meanings[raw] = meaning
            continue
        if (asked := asked + 1) > _MOST_QUESTIONS:
            survey.log.problem(region.sheet.name, f"{quote(shown(raw))} is no mark; write x or leave it blank", *place)
            break
        question += " What does it mean?" if raw else " What does a blank mean?"
        options, recommended = {"yes": "Yes", "no": "No"}, "yes" if meaning else "no"
        meanings[raw] = survey.ask(region, f"mark/{text}", place, question, options, recommended, weight) == "yes"
    return meanings
