"""The API's questions and answers, as the OpenAPI page shows them."""

from ninja import Field, Schema
from pydantic import BaseModel, ConfigDict, StrictBool, StrictInt

from configurator.sales.summary import MAX_QUANTITY
from engine.answer import State, Status
from engine.choices import MAX_CHOICES


class Input(BaseModel):
    # A misspelt "exclude" would otherwise turn an exclusion into a choice.
    model_config = ConfigDict(extra="forbid")


class Choice(Input):
    characteristic: str = Field(max_length=1_000, examples=["Color"])
    value: str = Field(max_length=32_767, examples=["Red"])
    exclude: StrictBool = False


class Question(Input):
    choices: list[Choice] = Field([], max_length=MAX_CHOICES - 1, description="All choices, oldest first.")
    version: StrictInt | str | None = Field(None, description="By default the published one.", examples=[None])
    quantity: StrictInt = Field(1, ge=1, le=MAX_QUANTITY, description="How many pieces are ordered.")


class RepairQuestion(Question):
    want: Choice
    limit: StrictInt = Field(5, ge=1, le=100)
    locked: list[Choice] = Field([], max_length=MAX_CHOICES, description="Choices that must stay.", examples=[[]])


class Error(Schema):
    error: str


def errors(*statuses: int) -> dict[int, type[Error]]:
    return dict.fromkeys(statuses, Error)


class Price(Schema):
    min: str
    max: str = Field(description='For one piece. "Infinity" where a formula has no bound yet.')
    exact: bool = Field(description="Whether some variants cost just this. Otherwise these are bounds that hold.")
    currency: str


class Value(Schema):
    value: str
    state: State
    changes: int | None


class Characteristic(Schema):
    name: str
    values: list[Value]


class Item(Schema):
    item: str
    set: str
    quantity: str


class Change(Schema):
    characteristic: str
    from_: str | None = Field(alias="from", description="Null where an exclusion is given up.")
    to: str | None = Field(description="Null where several values stay open.")


class Repair(Schema):
    give_up: list[Choice]
    choices: list[Choice]
    changes: list[Change]


class Because(Schema):
    table: str
    message: str


class Answer(Schema):
    version: int | None
    status: Status
    count: str | None = Field(description='Digits, "infinite", or null on the SAT back end.')
    price: Price | None
    characteristics: list[Characteristic]
    computed: dict[str, str | None] = Field(description="Null until a formula's inputs are settled.")
    code: str | None = Field(description="The article number, once the status is complete.")
    items: list[Item] | None = Field(description="The bill of materials for one piece, once the status is complete.")
    repairs: list[Repair] | None = Field(None, description="Present if the status is conflict.")


class Repairs(Schema):
    repairs: list[Repair]
    more: bool
    because: list[Because]


class Product(Schema):
    slug: str
    name: str
    description: str
    version: int
