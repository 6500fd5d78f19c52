"""The grid as a form, for a browser without scripts: one page of rows, new rows and pasted rows."""

import json
from collections.abc import Callable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest

from catalog.models import Product
from catalog.syntax.text import quote
from catalog.workbench.grid.clipboard import write_block
from catalog.workbench.grid.posting import posted_rows
from catalog.workbench.grid.rows import Grid, Row
from catalog.workbench.grid.saving import Edit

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
        edit = Edit(self.product, self.open_grid, header, data.get("token", ""), changed, "add_values" in data)
        if edit.save(self.request.user.get_username()):
            return True
        self.grid, self.status, self.problems = self.open_grid(), edit.status, edit.problems
        if edit.status == 422:
            self.problems.insert(0, "Nothing was saved. Correct the marked cells, then save again.")
        elif len(header) == len(self.grid.header):
            self.problems.append("Your edits are kept below, not yet saved. Save again to apply them on top of theirs.")
        else:
            self.problems.append(
                "Its columns changed too. Your edited rows are in the paste box: adjust and save them."
            )
            self.rows = [Row(row.texts, pasted=True) for row in changed if not row.delete]
        return False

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
