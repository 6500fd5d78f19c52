"""A finished review as a form. A doubt may show as a question and in the grid, with a field in each place."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from catalog.formats.survey.blocks import ROLES
from catalog.formats.survey.context import LEAVE_OUT, READ
from catalog.formats.survey.doubts import CURRENCY_KEY, PRODUCT

_QUESTION, _GRID, _ROW = "q", "g", "r"
_MOST_RADIOS = 6


class ReviewForm:
    def __init__(self, review: Mapping[str, Any], sheet: str) -> None:
        self.review = review
        self.doubts = {own["key"]: own | {"number": number} for number, own in enumerate(review["doubts"])}
        # The same question about several sheets is asked once, under the key of the first.
        alike = defaultdict(list)
        for key, own in self.doubts.items():
            if own["is_raised"]:
                alike[own["question"], str(own["options"]), own["answer"], own["is_answered"]].append(key)
        self.groups = {keys[0]: keys for keys in alike.values()}
        names = [own["name"] for own in review["sheets"]]
        asked = [own["sheet"] for own in review["doubts"] if own["is_raised"] and own["sheet"] in names]
        if sheet.isdecimal() and len(sheet) < 9 and int(sheet) < len(names):
            self.sheet_number = int(sheet)
        else:
            self.sheet_number = names.index(asked[0]) if asked else 0
        self._sheet = review["sheets"][self.sheet_number] if names else {"regions": [], "rows": []}

    def _field(self, key: str, prefix: str) -> dict[str, Any]:
        doubt = self.doubts[key]
        places = [self.doubts[own]["place"] for own in self.groups.get(key, [key])]
        if len(self.review["sheets"]) == 1:
            places = [place.removeprefix(doubt["sheet"]).replace("!", "cell ") for place in places]
        doubt = doubt | {"place": ", ".join(places[:3]) + (f" and {len(places) - 3} more" if len(places) > 3 else "")}
        return doubt | {"name": f"{prefix}{doubt['number']}", "is_long": len(doubt["options"]) > _MOST_RADIOS}

    @property
    def product(self) -> dict[str, Any] | None:
        """The question which product is meant, if the file has several."""
        return self._field(PRODUCT, _QUESTION) if self.doubts.get(PRODUCT, {}).get("is_raised") else None

    @property
    def currency(self) -> dict[str, Any] | None:
        return self._field(CURRENCY_KEY, _GRID) if CURRENCY_KEY in self.doubts else None

    def questions(self, kept: Mapping[str, str]) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
        """The new ones, and those that were answered for an earlier file."""
        raised = [self._field(key, _QUESTION) for key in self.groups if key != PRODUCT]
        earlier = [own for own in raised if own["is_answered"] and own["key"] in kept]
        return [own for own in raised if own not in earlier], earlier

    @property
    def tabs(self) -> list[dict[str, Any]]:
        raised = [own["sheet"] for own in self.doubts.values() if own["is_raised"]]
        return [{"name": own["name"], "questions": raised.count(own["name"])} for own in self.review["sheets"]]

    @property
    def sheet(self) -> dict[str, Any]:
        regions = [
            {
                "place": own["place"],
                "fields": [self._field(key, _GRID) | {"label": label} for label, key in own["controls"]],
            }
            for own in self._sheet["regions"]
        ]
        rows, last = [], 0
        for row in self._sheet["rows"]:
            uses = [
                {"role": role, "label": ROLES.get(role, ""), "field": key and self._field(key, _GRID)}
                for role, key in row["uses"]
            ]
            rows.append(
                row | {"uses": uses, "name": f"{_ROW}{row['number']}", "follows_gap": row["number"] > last + 1 > 1}
            )
            last = row["number"]
        return self._sheet | {"regions": [own for own in regions if own["fields"]], "rows": rows}

    def changes(self, posted: Mapping[str, Any]) -> dict[str, str]:
        """Only what differs from the page, so that the other recommendations can follow these answers."""
        changed: dict[str, str] = {}
        for key, doubt in self.doubts.items():
            for prefix, keys in (_QUESTION, self.groups.get(key, [])), (_GRID, [key]):
                answer = posted.get(f"{prefix}{doubt['number']}", doubt["answer"])
                if answer != doubt["answer"] and answer in dict(doubt["options"]):
                    changed |= dict.fromkeys(keys, answer)
        for row in (row for row in self._sheet["rows"] if row["key"] and "ticks" in posted):
            is_ticked = f"{_ROW}{row['number']}" in posted
            if is_ticked == bool(row["reason"]):
                changed[row["key"]] = READ if is_ticked else LEAVE_OUT
        return changed

    def confirmed(self) -> dict[str, str]:
        """The answer that is shown for each question."""
        return {key: doubt["answer"] for key, doubt in self.doubts.items() if doubt["is_raised"]}
