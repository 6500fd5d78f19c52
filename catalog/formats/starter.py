"""A small commented workbook to start a model from."""

from catalog.formats.writers import Page, write_xlsx

_NOTES = [
    "This workbook is a whole model. Upload it as it is, then change it into your product.",
    "Every sheet is optional: one sheet with a header and some rows is already a model.",
    "A sheet with a name of your own, such as Frames, is a table of allowed combinations.",
    "A sheet whose name starts with NOT and a space lists forbidden combinations.",
    "A cell holds a value, a set (Red; Blue), * for any value, <> Red for all but Red, or an interval (60 - 120).",
    "Hover over a header to read what belongs in its column. This sheet is skipped.",
]


def starter_workbook() -> bytes:
    characteristics = [
        ["Name", "Label", "Group", "Type", "Unit", "Values", "Default", "Priority", "Hidden", "Description"],
        ["Width", "", "Size", "integer", "cm", "80 - 200", "140", "2", "", "Made to measure."],
        ["Top", "Table top", "Materials", "text", "", "Oak; Walnut; Glass", "Oak", "", "", ""],
        ["Frame", "", "Materials", "text", "", "Wood; Steel", "", "", "", ""],
        ["Drawer", "", "Extras", "text", "", "No; Yes", "No", "", "", ""],
    ]
    values = [
        ["Characteristic", "Value", "Label", "Price", "Swatch", "Image", "Description"],
        ["Top", "Oak", "", "", "#c8a165", "", ""],
        ["Top", "Walnut", "", "120", "#5c4033", "", ""],
        ["Drawer", "Yes", "With a drawer", "45", "", "", ""],
    ]
    column_help = {
        "Name": "What tables and rules call it.",
        "Label": "What customers see, if that differs.",
        "Type": "text, integer or decimal. Only the last two take intervals.",
        "Values": "Separated by semicolons. Leave it blank to take them from the tables, or write * for free text.",
        "Default": "A suggestion. It never blocks anything.",
        "Priority": "A repair gives up choices of low priority first. Blank is 1.",
        "Hidden": "yes keeps it off the customer's page.",
        "Price": "A surcharge on the Model sheet's base price.",
        "Width": "Intervals: 80 - 140, >140, [80, 140).",
        "Top": "Each row is one combination. Rows are alternatives, and may overlap.",
        "Rule": "Compare with =, !=, <, <=, >, >= or in {a, b}. Combine with not, and, or, -> and <->.",
        "Message": "Shown to a customer whom this rule stops.",
        "Set": "Every variant must use exactly one item of each set.",
        "Expect": "valid or invalid. Every compile checks it. Blank cells stay open.",
    }
    sheets = {
        "Characteristics": characteristics,
        "Values": values,
        "Frames": [["Width", "Frame"], ["80 - 160", "*"], [">160", "Steel"]],
        "NOT Glass drawers": [["Top", "Drawer"], ["Glass", "Yes"]],
        "Rules": [["Name", "Rule", "Message"], ["Glass", "Top = Glass -> Width <= 160", "Glass spans 160 cm at most."]],
        "Items": [
            ["Item", "Set", "Quantity", "Frame"],
            ["Wooden leg", "Legs", "4", "Wood"],
            ["Steel leg", "Legs", "4", "Steel"],
        ],
        "References": [["Name", "Expect", "Width", "Top"], ["Best seller", "valid", "140", "Oak"]],
    }
    model = [
        ["Name", "Desk"],
        ["Currency", "EUR"],
        ["Base price", "390"],
        ["Table message: Frames", "Wide desks need steel."],
    ]
    return write_xlsx(
        [
            Page("Notes", [[note] for note in _NOTES], header=False),
            Page("Model", model, header=False),
            *(Page(name, rows, comments=column_help) for name, rows in sheets.items()),
        ]
    )
