"""The grid editor's form: one page of rows, new rows and pasted rows.

Each row travels with the text that it had, and is found again by that text. So when two people edit one table,
the second can be told, look, and save the same edits on top of the first one's.
"""

import json
from collections.abc import Callable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest

from catalog.drafts.locking import Refused, edit_draft
from catalog.models import Change, Product
from catalog.syntax.problems import Log, ModelError
from catalog.syntax.text import quote
from catalog.workbench.grid.clipboard import write_block
from catalog.workbench.grid.posting import Row, posted_rows
from catalog.workbench.grid.rows import Grid

PAGE = 50
_NEW_ROWS = 3


class Editor:
    def __init__(self, request: HttpRequest, product: Product, open_grid: Callable[[], Grid]) -> None:
        self.request, self.product, self.open_grid = request, product, open_grid
        self.grid = open_grid()
        self.queries = [request.GET.get(f"f{j}", "") for j in range(len(self.grid.header))]
        self.page = Paginator(self.grid.filtered(self.queries), PAGE).get_page(request.GET.get("page"))
        self.rows = [Row(self.grid.row(index), index, self.grid.row(index)) for index in self.page]
        self.rows += [Row([""] * len(self.grid.header)) for _ in range(_NEW_ROWS)]
        self.problems: list[str] = []
        self.status = 200

    def save(self) -> bool:
        """Save what was posted. If that fails, the editor holds all of it, with the reasons."""
        data = self.request.POST
        header, self.rows = posted_rows(data)
        changed = [row for row in self.rows if row.changed]
        if not changed:
            return True
        if wide := next((row for row in changed if len(row.texts) > len(header)), None):
            self.status = 422
            self.problems = [f"Nothing was saved. The pasted row {quote(', '.join(wide.texts))} has too many cells."]
            return False
        placed: dict[int, Row] = {}
        try:
            with edit_draft(self.product, self.request.user.get_username(), _summary(self.grid.name, changed)):
                self.grid = self.open_grid()
                if header != self.grid.header or data.get("token") != self.grid.token:
                    raise Refused
                placed = self._place(changed)
                edits = {index: None if row.delete else row.texts for index, row in placed.items()}
                if edits:
                    self.grid.save(edits, "add_values" in data, Log())
        except Refused:
            self._tell_of_conflict(header, changed)
            return False
        except ModelError as error:
            self.status = 422
            for problem in error.problems:
                row = placed.get((problem.row or 0) - 2)
                if row is not None and problem.column is not None:
                    row.errors[min(problem.column, len(header) - 1)] = problem.message
                else:
                    self.problems.append(str(problem))
            self.problems.insert(0, "Nothing was saved. Correct the marked cells, then save again.")
            return False
        return True

    def _place(self, changed: list[Row]) -> dict[int, Row]:
        """A changed row that someone else has meanwhile changed or deleted is added as a new one."""
        placed: dict[int, Row] = {}
        end = len(self.grid)
        for row in changed:
            found = [index for index in self.grid.find(row.was) if index not in placed] if row.was else []
            if found:
                placed[row.index if row.index in found else found[0]] = row
            elif not row.delete:
                placed[end], end = row, end + 1
        return placed

    def _tell_of_conflict(self, header: list[str], changed: list[Row]) -> None:
        self.status = 409
        last = Change.objects.filter(product=self.product, summary__contains=self.grid.name).first()
        who = f" The last change, by {last.author}: {last.summary}." if last else ""
        self.problems = [f"Someone changed {self.grid.name} while you were editing.{who}"]
        if len(header) != len(self.grid.header):
            self.problems.append(
                "Its columns changed too. Your edited rows are in the paste box: adjust and save them."
            )
            self.rows = [Row(row.texts, pasted=True) for row in changed if not row.delete]
            return
        self.problems.append("Your edits are kept below, not yet saved. Save again to apply them on top of theirs.")
        for row in changed:
            if row.was and not row.delete and not self.grid.find(row.was):
                row.errors[0] = "They changed or deleted this row. Saving adds yours as a new row."

    def context(self) -> dict[str, Any]:
        """Pasted rows return to their box, except those with an error, which show it at the cell."""
        in_box = [row.pasted and not row.errors for row in self.rows]
        return {
            "editor": self,
            "code": self.status,
            "columns": list(zip(self.grid.header, self.queries, strict=False)),
            "header": json.dumps(self.grid.header),
            "grid_rows": [row for row, boxed in zip(self.rows, in_box, strict=True) if not boxed],
            "pasted": write_block(row.texts for row, boxed in zip(self.rows, in_box, strict=True) if boxed),
            "rows": self.page,
        }


def _summary(name: str, changed: list[Row]) -> str:
    def phrase(row: Row) -> str:
        before, after = (", ".join(texts or ())[:150] for texts in (row.was, row.texts))
        return f"deleted “{before}”" if row.delete else f"“{before}” → “{after}”" if row.was else f"added “{after}”"

    more = f"; and {len(changed) - 5:,} more rows" if len(changed) > 5 else ""
    return f"Edited {name}: {'; '.join(map(phrase, changed[:5]))}{more}".replace("\0", "")
