"""One characteristic's values in the grid: a column for each field, and for each attribute."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from catalog.drafts.characteristics import refuse_broken_uses, store_if_whole
from catalog.drafts.locking import Refused
from catalog.drafts.pictures import current_pictures
from catalog.drafts.rows import load_draft
from catalog.drafts.values import accept_value, carry_rename, check_values
from catalog.models import Product
from catalog.product.definition import ValueDef
from catalog.product.fields.declaring import Field, form_fields
from catalog.product.formulas.attributes import attribute_names, can_name_attribute
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.spelling import spell
from catalog.syntax.text import fold, line, printable
from catalog.workbench.grid.rows import FIRST_ROW, Column, Grid, Plan, Row, digest_of


class ValueGrid(Grid):
    def __init__(self, product: Product, pk: int, more_attributes: Sequence[str]) -> None:
        super().__init__(product)
        self.stored = product.characteristics.get(pk=pk)
        self.terms = self.vocabulary[self.stored.name]
        own = self.terms.characteristic
        self.name = f"the values of {own.name}"
        skipped = {"attributes"} if own.numeric else {"attributes", "band"}
        self.fields = [field for field in form_fields(ValueDef) if field.attribute not in skipped]
        typed = (" ".join(printable(name).split())[: limits.NAME_LENGTH] for name in more_attributes)
        self.attributes = attribute_names(self.terms)
        for name in filter(can_name_attribute, typed):
            self.attributes.setdefault(fold(name), name)
        self.columns = [*map(self._column, self.fields), *(Column(name, "amount") for name in self.attributes.values())]
        rows = [self._texts(value) for value in own.values]
        self.token = digest_of(rows)
        self.show(rows)
        self._renamed: dict[str, str] = {}

    def _column(self, field: Field) -> Column:
        match field.attribute:
            case "member":
                return Column(field.title, "numbers" if self.terms.characteristic.numeric else "text")
            case "price":
                return Column(field.title, "amount")
            case "band":
                return Column(field.title, "mark")
            case "swatch":
                return Column(field.title, "swatch")
            case "image":
                pictures = current_pictures(self.product, self.definition)
                return Column(field.title, options=[(name, "") for name, _ in pictures])
        return Column(field.title)

    def _texts(self, value: ValueDef) -> list[str]:
        scope = self.definition.settings.scope(self.terms)
        shown = (field.shown(value, scope) for field in self.fields)
        texts = [("x" if own else "") if isinstance(own, bool) else own for own in shown]
        attributes = {fold(name): text for name, text in value.attributes.items()}
        return texts + [attributes.get(key, "") for key in self.attributes]

    def apply(self, plan: Plan, add_values: bool, log: Log) -> None:
        self.definition = load_draft(self.product)
        self.terms = Vocabulary(self.definition)[self.stored.name]
        owner = self.terms.characteristic
        earlier = list(owner.values)
        edited = {number: row for number, row in enumerate(plan, FIRST_ROW) if isinstance(row, Row)}
        read = {number: self._read(number, row, earlier, log) for number, row in edited.items()}
        log.check()
        for number, row in edited.items():
            if row.index is not None:
                with self._at_value(number, log):
                    self._rename(earlier[row.index], read[number])
        log.check()
        owner.values = [earlier[row] if isinstance(row, int) else read[n] for n, row in enumerate(plan, FIRST_ROW)]
        self.terms.known = {self.terms.key(earlier[row].member): earlier[row] for row in plan if isinstance(row, int)}
        for number, row in edited.items():
            was_priced = row.index is not None and earlier[row.index].price is not None
            with self._at_value(number, log):
                accept_value(self.terms, read[number], is_new=row.index is None, was_priced=was_priced)
        log.check()
        check_values(owner)
        refuse_broken_uses(self.definition, owner.name, "A value that is deleted or changed here is")

    @contextmanager
    def _at_value(self, number: int, log: Log) -> Iterator[None]:
        try:
            yield
        except (Refused, Unreadable) as error:
            log.problem(self.name, str(error), number, 0)

    def _read(self, number: int, row: Row, earlier: list[ValueDef], log: Log) -> ValueDef:
        value = ValueDef("") if row.index is None else replace(earlier[row.index])
        was = [None] * len(row.texts) if row.index is None else self.row(row.index)
        for column, text in enumerate(row.texts):
            if text != was[column]:
                with log.at(self.name, number, column):
                    self._take(value, column, text.strip())
        return value

    def _take(self, value: ValueDef, column: int, text: str) -> None:
        if column >= len(self.fields):
            name = self.header[column]
            attributes = {own: known for own, known in value.attributes.items() if fold(own) != fold(name)}
            value.attributes = attributes | {name: line(text)} if text else attributes
            return
        field, scope = self.fields[column], self.definition.settings.scope(self.terms)
        if field.required and not fold(text):
            raise Unreadable("the value is blank")
        typed = field.type.read(text, scope) if text and field.type.control == "tick" else text
        setattr(value, field.attribute, field.taken(typed, scope))

    def _rename(self, stored: ValueDef, edited: ValueDef) -> None:
        """A list that is pasted a row off would swap what values mean, so no row takes the name that another had."""
        old = stored.member
        if edited.member == old:
            return
        if self.terms.known.setdefault(self.terms.key(edited.member), stored) is not stored:
            raise Refused(f"Another row has or had the value {self.terms.shown(edited.member)}.")
        stored.member, stored.band = edited.member, edited.band
        self._renamed[spell(old)] = spell(edited.member)
        if carry_rename(self.definition, self.stored.name, stored, old, self.product.clock):
            names = " to ".join(map(self.terms.shown, (old, edited.member)))
            self.notes.append(f"Renamed {names} in every table and rule.")

    def store(self) -> None:
        for old, new in self._renamed.items():
            self.stored.values.filter(value=old).update(value=new)
        store_if_whole(self.product, self.definition, self.stored.name, renamed=bool(self._renamed))
