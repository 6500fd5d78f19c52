"""Small files in every format."""

import io
import zipfile

from tests.helpers import zipped

TABLE = [["Größe", "Stoff"], ["Groß", "Bouclé"], ["Klein", "Crêpe, fein"], ["Groß", "NA"]]

CLEAN = [[[text] for text in row] for row in TABLE[1:]]


def delimited(separator=";", end="\n", trailing=""):
    return "".join(separator.join(f'"{c}"' if separator in c else c for c in row) + trailing + end for row in TABLE)


def rewritten(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped({name: change(archive.read(name)) for name in archive.namelist()})


XCSP = """<instance><domains><domain name="D">-1 1..2</domain></domains>
<variables><variable name="a" domain="D"/><variable name="b" domain="D"/></variables>
<relations><relation name="R" semantics="conflicts" nbTuples="2">1 1|-1 2</relation></relations>
<constraints><constraint name="C" scope="a b" reference="R"/></constraints></instance>"""

DIMACS = "c 1 big one\nc 2 not\np cnf 3 2\n1 -2 0\n-1\n3 0\n"

CLIB = "or(\nA = x  and B = y\nor(\nB = z and A = x\nor)or(\nA = w and B = y\nor)\nor)\n"
