"""A small commented workbook to start a model from."""

from collections.abc import Mapping

from catalog.formats.files.writers import Page, write_xlsx
from catalog.formats.sheets.declarations import CHARACTERISTIC_COLUMNS, OWNER, VALUE_COLUMNS
from catalog.product.fields.declaring import Field

_NOTES = [
    "This workbook is a whole model. Upload it as it is, then change it into your product.",
    "Every sheet is optional: one sheet with a header and some rows is already a model.",
    "A sheet with a name of your own, such as Frames, is a table of allowed combinations.",
    "A sheet whose name starts with NOT and a space lists forbidden combinations.",
    "A cell holds a value, a set (Red; Blue), * for any value, <> Red for all but Red, or an interval (60 - 120).",
    "A table may have a column [Price], which adds the matching row's amount, and columns [Code] and [Note].",
    "Sizes is a price grid: each number on its edges means “up to”, and a blank or - cannot be made.",
    "On Values, a column of your own, such as Rate, is an attribute. Formulas call it Top.Rate.",
    "Formulas use + - * /, min, max, abs, round, ceiling, floor, count and if. Type them without a leading =.",
    "On Model, “Table applies when: SHEET” takes a rule, and “Article number” a template with names in { }.",
    "Hover over a header to read what belongs in its column. This sheet is skipped.",
]
_CHARACTERISTICS = [
    {"Name": "Width", "Group": "Size", "Type": "integer", "Unit": "cm", "Values": "80 - 200", "Default": "140"}
    | {"Priority": "2", "Description": "Made to measure."},
    {"Name": "Depth", "Group": "Size", "Type": "integer", "Unit": "cm", "Values": "60 - 90", "Step": "10"},
    {"Name": "Area", "Unit": "m²", "Formula": "Width * Depth / 10000"},
    {"Name": "Top", "Label": "Table top", "Group": "Materials", "Values": "Oak; Walnut; Glass", "Default": "Oak"},
    {"Name": "Frame", "Group": "Materials", "Values": "Wood; Steel"},
    {"Name": "Drawer", "Group": "Extras", "Values": "No; Yes", "Default": "No"},
    {"Name": "Lock", "Group": "Extras", "Values": "Key; Code", "Optional": "yes", "Applies when": "Drawer = Yes"},
    {"Name": "Accessories", "Group": "Extras", "Values": "Cable tray; Bag hook", "Multiple": "yes"},
]
_VALUES = [
    {OWNER: "Top", "Value": "Oak", "Swatch": "#c8a165", "Rate": "90"},
    {OWNER: "Top", "Value": "Walnut", "Price": "120", "Swatch": "#5c4033", "Rate": "140"},
    {OWNER: "Top", "Value": "Glass", "Rate": "110"},
    {OWNER: "Drawer", "Value": "Yes", "Label": "With a drawer", "Price": "45"},
    {OWNER: "Accessories", "Value": "Cable tray", "Price": "25"},
]
_HELP = {
    "Width": "Intervals: 80 - 140, >140, [80, 140).",
    "Top": "Each row is one combination. Rows are alternatives, and may overlap.",
    "Rule": "Compare with =, !=, <, <=, >, >= or in {a, b}. Combine with not, and, or, -> and <->. Either side "
    "may be a formula: Width * Depth <= 16000.",
    "Amount": "A formula, rounded to the cent. Subtotal is the price so far, and Quantity the number ordered.",
    "When": "A rule. Blank is always.",
    "Quantity": "For one piece. It may be a formula.",
    "Message": "Shown to a customer whom this rule stops.",
    "Set": "Every variant must use exactly one item of each set.",
    "Expect": "valid or invalid. Every compile checks it. Blank cells stay open.",
}


def _declaring(name: str, header: list[str], fields: Mapping[str, Field], rows: list[dict[str, str]]) -> Page:
    comments = {
        text: f"Write yes or leave it blank. {field.help}" if field.type.control == "tick" else field.help
        for text, field in fields.items()
        if field.help
    }
    return Page(name, [header, *([row.get(text, "") for text in header] for row in rows)], comments=comments)


def starter_workbook() -> bytes:
    sheets = {
        "Frames": [["Width", "Frame"], ["80 - 160", "*"], [">160", "Steel"]],
        "NOT Glass drawers": [["Top", "Drawer"], ["Glass", "Yes"]],
        "Rules": [["Name", "Rule", "Message"], ["Glass", "Top = Glass -> Width <= 160", "Glass spans 160 cm at most."]],
        "Sizes": [["Depth \\ Width", "120", "160", "200"], ["70", "0", "20", "45"], ["90", "15", "40", "70"]],
        "Pricing": [
            ["Name", "Amount", "When"],
            ["Table top", "Area * Top.Rate", ""],
            ["Discount", "0 - Subtotal * 5%", "Quantity >= 10"],
        ],
        "Items": [
            ["Item", "Set", "Quantity", "Frame"],
            ["Wooden leg", "Legs", "4", "Wood"],
            ["Steel leg", "Legs", "4", "Steel"],
            ["Edging in cm", "", "2 * (Width + Depth)", ""],
        ],
        "References": [["Name", "Expect", "Width", "Top"], ["Best seller", "valid", "140", "Oak"]],
    }
    model = [
        ["Name", "Desk"],
        ["Currency", "EUR"],
        ["Base price", "390"],
        ["Article number", "DESK-{Top}-{Width}x{Depth}"],
        ["Table message: Frames", "Wide desks need steel."],
    ]
    return write_xlsx(
        [
            Page("Notes", [[note] for note in _NOTES], header=False),
            Page("Model", model, header=False),
            _declaring("Characteristics", list(CHARACTERISTIC_COLUMNS), CHARACTERISTIC_COLUMNS, _CHARACTERISTICS),
            _declaring("Values", [OWNER, *VALUE_COLUMNS, "Rate"], VALUE_COLUMNS, _VALUES),
            *(Page(name, rows, comments=_HELP) for name, rows in sheets.items()),
        ]
    )
