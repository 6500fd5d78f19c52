"""Quotes in the API, as the OpenAPI page shows them."""

from datetime import date, datetime
from typing import Annotated, Literal

from ninja import Field, Schema
from pydantic import AwareDatetime

from configurator.api.schemas import Input, Item, Question
from configurator.sales.offers import LONGEST_MESSAGE, MOST_ADJUSTMENTS

Status = Literal["new", "sent", "won", "lost"]
Number = Annotated[str, Field(pattern=r"^-?[0-9]{1,12}(\.[0-9]{1,6})?$", examples=["12.50"])]


class QuoteRequest(Question):
    name: str
    email: str
    note: str = ""
    language: str = Field("en", max_length=40, description="That of mails to the customer, such as de or fr-CH.")


class Adjustment(Input):
    """A discount if it is negative. It has either a percentage of all positions, or an amount."""

    name: str = Field("", max_length=200)
    percent: Number | None = None
    amount: Number | None = None
    currency: str | None = Field(None, max_length=200, description="Needed where the quote has several.")


class Total(Schema):
    amount: str
    currency: str


class Terms(Schema):
    adjustments: list[Adjustment]
    prices: dict[str, str] = Field(description="For one piece of the lines without a price, by their number from 1.")
    valid_until: date | None
    message: str
    totals: list[Total] = Field(description="With the prices and adjustments.")


class Line(Schema):
    name: str
    amount: str


class QuoteLine(Schema):
    product: str
    version: int
    label: str
    variant: dict[str, str]
    computed: dict[str, str | None]
    code: str | None
    quantity: int
    price: str | None = Field(description="For one piece.")
    breakdown: list[Line] = Field(description="What the price of one piece is made of.")
    total: str | None
    currency: str
    items: list[Item] = Field(description="For all pieces.")


class Quote(QuoteLine):
    """The fields that a line has are those of the first line."""

    token: str
    url: str
    reference: str
    lines: list[QuoteLine]
    totals: list[Total] = Field(description="As calculated, of all lines that have a price, for each currency.")
    offer: Terms | None = Field(description="The terms that were last sent to the customer.")


class Contact(Schema):
    name: str
    email: str
    note: str
    language: str


class Note(Schema):
    author: str
    text: str
    created_at: datetime


class DeskQuote(Quote):
    """A quote for a key with the right read-quotes."""

    id: int
    status: Status
    contact: Contact = Field(description="Blank once it is erased.")
    terms: Terms = Field(description="As they stand at the sales desk, sent or not.")
    notes: list[Note] = Field(description="The newest first. Webhooks leave them out.")
    created_at: datetime
    changed_at: datetime
    sent_at: datetime | None
    erased_at: datetime | None


class Quotes(Schema):
    count: int = Field(description="On all pages.")
    next: str | None = Field(description="The address of the next page.")
    items: list[DeskQuote]


class Search(Schema):
    after: int = Field(0, ge=0, lt=2**63, description="Only quotes with a greater id.")
    limit: int = Field(50, ge=1, le=200)
    status: Status | None = None
    product: str = Field("", max_length=50)
    search: str = Field("", max_length=200)
    changed_since: AwareDatetime | None = None


class QuoteChange(Input):
    """What is left out stays as it is. A list or an object takes the place of the earlier one."""

    status: Status | None = None
    note: str = Field("", max_length=LONGEST_MESSAGE, description="It is added to the notes.")
    adjustments: list[Adjustment] = Field([], max_length=MOST_ADJUSTMENTS)
    prices: dict[int, Number] = {}
    valid_until: date | None = None
    message: str = Field("", max_length=LONGEST_MESSAGE)
