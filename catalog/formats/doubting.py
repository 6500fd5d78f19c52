"""Reading sheets that may leave doubt: surveyed, as written, or not at all."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from catalog.formats.files.sheet import Sheet
from catalog.formats.survey.context import STOP, STOPPING
from catalog.formats.survey.doubts import PRODUCT, Doubt, Interview, Weight
from catalog.formats.survey.evidence.known import Known
from catalog.formats.survey.surveying import surveyed
from catalog.syntax.problems import Log, ModelError, Problem, refuse
from catalog.syntax.text import printable

T = TypeVar("T")
Read = Callable[[list[Sheet], Log], T]

_MOST_AS_WRITTEN = 5
_ADVICE = "answer these questions in the workbench, or take the recommended answers with --guess"


def read_with_doubts(
    source: str, sheets: Sequence[Sheet], read: Read[T], interview: Interview, log: Log, known: Known | None = None
) -> T:
    """`read` is the strict reader. The doubts that stay as warnings end up in `log.doubts`."""
    interview.sheets, own = sheets, Log()
    try:
        clean = surveyed(sheets, interview, own, known)
        _check_product(source, interview)
        if interview.mode == "warn" and interview.open:
            own.notes = []
            return _as_written(source, sheets, clean, read, interview, log, own)
        own.notes[:0] = _assumed(interview)
        own.check()
        result = read(clean, own)
        _settle(own, interview, log)
        return result
    finally:
        log.notes += own.notes


def _check_product(source: str, interview: Interview) -> None:
    doubt = interview.doubts.get(PRODUCT)
    if doubt is None and interview.product is not None:
        refuse(source, "it holds only one product, so --product does not apply")
    if doubt in interview.open and doubt and interview.mode != "ask":
        raise ModelError([doubt.question])


def _assumed(interview: Interview) -> list[str]:
    """With a guess for each open doubt, which is never silent."""
    asked = [doubt for doubt in interview.doubts.values() if interview.matters(doubt) and doubt.key != PRODUCT]
    verbs = {True: "Answered", False: "Guessed"}
    return [f"{d.question} {verbs[interview.is_answered(d)]}: {d.options[interview.answer(d)]}." for d in asked]


def _as_written(
    source: str, sheets: Sequence[Sheet], clean: list[Sheet], read: Read[T], interview: Interview, log: Log, own: Log
) -> T:
    """Unless that is certainly wrong, is refused, or would pass over answers that were given."""
    questions = [replace(doubt.question, message=doubt.in_full) for doubt in interview.open]
    is_answered = any(interview.matters(doubt) and interview.is_answered(doubt) for doubt in interview.doubts.values())
    if not is_answered and all(doubt.weight < Weight.CERTAIN for doubt in interview.open):
        try:
            result = read(list(sheets), written := Log())
        except ModelError as error:
            questions += error.problems[:_MOST_AS_WRITTEN]
        else:
            log.notes += [*written.notes, *(f"{question} It is read as written." for question in questions)]
            log.doubts += [*written.doubts, *questions]
            return result
    # The faults that no answer mends are those that the recommended reading has too.
    faults = Log(origins=own.origins)
    try:
        read(clean, faults)
    except ModelError as error:
        questions += error.problems if not own.problems else []
    raise ModelError([*dict.fromkeys(questions), Problem(source, _ADVICE)])


def _settle(own: Log, interview: Interview, log: Log) -> None:
    """The strict reader has doubts too. It says how it went on, and the only other answer is to mend the file."""
    for question in own.doubts:
        doubt = Doubt(printable(f"read/{question.message}"), question, {"on": "Go on as it is", **STOPPING}, "on")
        if interview.ask(doubt) == STOP:
            raise ModelError([question])
        if interview.mode == "warn" and not interview.is_answered(doubt):
            log.doubts.append(question)
