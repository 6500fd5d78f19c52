"""What every step of one survey shares."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from catalog.formats.files.sheet import Place, Sheet
from catalog.formats.survey.doubts import Doubt, Interview, Weight
from catalog.formats.survey.evidence.known import Known
from catalog.formats.survey.own_sheets import OwnSheets
from catalog.formats.survey.regions import Region, fingerprint
from catalog.product.definition import Definition
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log, Problem
from catalog.syntax.text import fold, printable, quote

READ, LEAVE_OUT, STOP = "read", "out", "stop"
STOPPING = {STOP: "Stop, and I will correct the file"}
_OF_A_WHOLE_TABLE = ("layout", "sign", "header")
# The reasons for leaving a row out that ticking that one row overrules.
TOTAL, FOOTNOTE, HEADING, UNITS = "a total", "a footnote", "a heading", "a unit for its column"
STRUCK, UNTICKED = "struck out", "as you asked"
REVERSIBLE = (TOTAL, FOOTNOTE, HEADING, UNITS, STRUCK, UNTICKED)


@dataclass
class Survey:
    """`touched` names the sheets that are to be rewritten; all others go on as they came."""

    interview: Interview
    log: Log
    has_one_sheet: bool
    own: OwnSheets
    known: Known = field(default_factory=lambda: Known(Vocabulary(Definition())))
    regions: list[Region] = field(default_factory=list)
    touched: set[str] = field(default_factory=set)
    # The values that were added to the Values sheet, folded, each after its characteristic.
    described: set[tuple[str, str]] = field(default_factory=set)
    # On how many sheets each text stands in one of the first rows, folded.
    headings: Counter[str] = field(default_factory=Counter)
    # The name of each option of the order guides, by its label and which of the rows with that label it is.
    option_names: dict[tuple[str, int], str] = field(default_factory=dict)

    def key_of(self, sheet: Sheet) -> str:
        return sheet_key(sheet, self.has_one_sheet)

    def ask(
        self,
        region: Region,
        topic: str,
        place: Place,
        question: str,
        options: Mapping[str, str],
        recommended: str = "",
        weight: Weight = Weight.DOUBTFUL,
    ) -> str:
        """The first option is recommended, unless another is named."""
        asked = self.own.located(Problem(region.sheet.name, question, *place))
        doubt = Doubt(region.key_for(topic), asked, options, recommended or next(iter(options)), weight)
        if weight == Weight.QUIET and self._was_otherwise(region, topic.partition("/")[0], doubt):
            doubt = replace(doubt, weight=Weight.DOUBTFUL)
        answer = self.interview.ask(doubt)
        if self.interview.matters(doubt):
            self.touched.add(region.sheet.name)
        if answer == STOP:
            self.log.problem(region.sheet.name, f"{question} Correct this in the file.", *place)
        return answer

    def _was_otherwise(self, region: Region, kind: str, doubt: Doubt) -> bool:
        """Whether an earlier file got another answer, which no longer fits since the table's look has changed."""
        if kind not in _OF_A_WHOLE_TABLE or self.interview.is_answered(doubt):
            return False
        earlier = (answer for key, answer in self.interview.given.items() if key.startswith(region.key_for(kind)))
        return any(answer != doubt.recommended for answer in earlier)

    def row_answers(self, region: Region) -> dict[int, str]:
        """The rows that someone ticked to be read, or to be left out."""
        given, start = self.interview.given, self.key_of(region.sheet)
        if not any(key.startswith(f"{start}/row/") for key in given):
            return {}
        answers = {row: given[key] for row in region.rows if (key := row_key(start, region.sheet, row)) in given}
        if answers:
            self.touched.add(region.sheet.name)
        return answers

    def region_of(self, sheet: Sheet) -> Region:
        return Region.of(sheet, self.key_of(sheet))


def sheet_key(sheet: Sheet, is_alone: bool) -> str:
    """A lone sheet is often named after its file, which may be called otherwise next week."""
    return "" if is_alone else printable(fold(sheet.name))


def row_key(start: str, sheet: Sheet, row: int) -> str:
    return f"{start}/row/{fingerprint(sheet, row)}"


def examples(texts: list[str], most: int = 3) -> str:
    """`“a”, “b”, “c” and 4 more`."""
    listed = [quote(text.strip()) for text in texts[:most]] + (
        [f"{len(texts) - most:,} more"] if len(texts) > most else []
    )
    return f"{', '.join(listed[:-1])} and {listed[-1]}" if len(listed) > 1 else "".join(listed)


def so_many(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
