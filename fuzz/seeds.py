"""Valid inputs to start from, taken from the tests and the examples."""

import csv
import io
import zipfile
from collections.abc import Iterator

from catalog.worker.importing import EXAMPLES
from tests.catalog.formats import samples
from tests.catalog.formats.files import test_odd_files as odd
from tests.catalog.formats.survey import kinds, test_shops
from tests.helpers import xlsx

_PART = b"\n=PART="
_CONTENT = """<document-content><style name="s"><text-properties font-weight="bold" text-line-through-style="solid"/>
</style><table name="T"><table-column number-columns-repeated="2" default-cell-style-name="s"/>
<table-row number-rows-repeated="2"><table-cell number-columns-spanned="2" number-rows-spanned="1"><p>a<s c="2"/>
<span style-name="s">b</span><line-break/></p><annotation><p>c</p></annotation></table-cell><covered-table-cell/>
<table-cell value-type="float" value="1.5" number-columns-repeated="2"><p>1,5</p></table-cell>
<table-cell value-type="boolean" boolean-value="true"/><table-cell formula="of:=1"/></table-row></table>
</document-content>"""


def packed(data: bytes) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        parts = dict(part.partition(b"\n")[::2] for part in data.split(_PART))
        for name, content in {
            name.decode("latin-1").partition("\0")[0][:99] or "x": own for name, own in parts.items()
        }.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


def _unpacked(workbook: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        names = [name for name in archive.namelist() if not name.startswith(("docProps", "xl/theme", "["))]
        return _PART.join(name.encode() + b"\n" + archive.read(name) for name in names)


def texts() -> Iterator[bytes]:
    for separator, encoding in zip(";,\t|", ("cp1252", "utf-8-sig", "utf-16", "utf-8"), strict=True):
        yield samples.delimited(separator).encode(encoding)
    yield 'sep=;\n色;カラー\n="007";"a\nb"\n'.encode("cp932")


def pages() -> Iterator[bytes]:
    yield odd.HTML.encode()
    yield b"<table><tr><td rowspan=2 colspan=2>a<br>b<td><table><td>&amp;</table><tr><td>c</table><!-- d -->"


def xml_workbooks() -> Iterator[bytes]:
    yield odd.XML.encode()
    yield odd.XML.replace("<Cell>", '<Cell ss:MergeAcross="1" ss:MergeDown="1" ss:Formula="=1">').encode()


def workbooks() -> Iterator[bytes]:
    def adjust(sheet: object) -> None:
        sheet["A1"].number_format = '[>=1000]0.0,"k";# ?/?;"No"'  # type: ignore[index]
        sheet.merge_cells("A2:B3")  # type: ignore[attr-defined]

    yield _unpacked(odd.dressed())
    yield _unpacked(xlsx({"T": [[1.5, True, "=1+1"], ["a"]]}, adjust))


def open_documents() -> Iterator[bytes]:
    yield f"content.xml\n{_CONTENT}".encode()


def exchanges() -> Iterator[bytes]:
    yield from (text.encode() for text in (samples.XCSP, samples.DIMACS, samples.CLIB))


def feature_models() -> Iterator[bytes]:
    yield from (text.encode() for text in (samples.UVL, samples.FEATUREIDE))


def _lines(name: str, text: str) -> str:
    return f"== {name}\n" + "".join("|".join(row) + "\n" for row in csv.reader(io.StringIO(text)))


def models() -> Iterator[bytes]:
    for example in "bicycle", "roller-blind", "t-shirt":
        files = sorted((EXAMPLES / example).glob("*.csv"))
        yield "".join(_lines(path.stem, path.read_text(encoding="utf-8")) for path in files).encode()
    yield b'== T\nA|B\n1.5@# ?/?|-3@[<0]"x"0;0.0,"k"\n{a, "b"}|<> c\n'


def surveys() -> Iterator[bytes]:
    for sheets in [*(kind[0] for kind in kinds.KINDS.values()), *kinds.CLEAN.values()]:
        yield "".join(
            f"== {name.replace('_', ' ')}\n{text.replace(' / ', chr(10))}\n" for name, text in sheets.items()
        ).encode()
    for export in test_shops.SHOPIFY, test_shops.WOOCOMMERCE, test_shops.MAGENTO:
        yield _lines("Export", export).encode()
