import io
import json
import re
import zipfile
from html import unescape
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook
from PIL import Image

from catalog.checks.report import report
from catalog.formats.reading import load, read_model
from catalog.models import Job
from catalog.product.compiling import compile_definition
from catalog.product.configurable import Configurable
from catalog.product.selling.figures import Figures
from catalog.syntax.problems import Log, ModelError
from catalog.worker import kinds
from catalog.worker.importing import EXAMPLES

ROOT = Path(__file__).parent.parent


def xlsx(sheets, adjust=None):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(workbook.worksheets[-1])
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def read(source, name="model.xlsx", log=None):
    return read_model(name, xlsx(source) if isinstance(source, dict) else source, log or Log())


def refusal(source, name="model.xlsx"):
    with pytest.raises(ModelError) as caught:
        read(source, name)
    return str(caught.value)


def read_example(name):
    return read_model(*load(EXAMPLES / name), Log())


def configurable(definition, **options):
    return Configurable(definition, compile_definition(definition, **options))


def count(definition):
    return compile_definition(definition).answer().count


def rows_of(definition):
    return [[list(cell.members) for cell in row] for row in definition.tables[0]]


def work():
    """Do what a worker would, in this process."""
    waiting = Job.objects.filter(state=Job.State.QUEUED).exclude(kind__in=[*Job.DELIVERIES, Job.Kind.PUBLISH])
    while job := waiting.last():
        kinds.run(job.pk)


def file(name, data):
    return SimpleUploadedFile(name, data)


def text(response):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.content.decode())).split())


def grid_form(response):
    """What a browser would post from a grid page that nobody has touched."""
    editor, rows = response.context["editor"], response.context["grid_rows"]
    form = {"token": editor.grid.token, "header": json.dumps(editor.grid.header), "pasted": response.context["pasted"]}
    form["origin"] = [row.origin for row in rows]
    return form | {f"r{number}": [text for text, _ in row.cells] for number, row in enumerate(rows)}


def desk(**sheets):
    """A made-to-measure product with a hidden discount."""
    return {
        "Model": [["Currency", "EUR"], ["Base price", 1000]],
        "Characteristics": [
            ["Name", "Type", "Values", "Default", "Hidden"],
            ["Width", "integer", "80 - 200", "", ""],
            ["Top", "text", "Oak; Glass", "", ""],
            ["Terms", "text", "List; Dealer", "List", "yes"],
        ],
        "Values": [["Characteristic", "Value", "Price"], ["Terms", "Dealer", -400]],
    } | sheets


def findings(source, kind):
    return [finding for finding in report(configurable(read(source)))["findings"] if finding["kind"] == kind]


def items_of(product, variant):
    return {item.name: quantity for item, quantity in Figures(product, product.answer_for(variant)).items}


def png(colour, size=(4, 4), box=None):
    """A picture of one colour, which with a `box` fills only that part of it."""
    image = Image.new("RGBA", size)
    image.paste(colour, box or (0, 0, *size))
    image.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()
