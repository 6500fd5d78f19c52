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

UVL = """namespace shop.bikes
include
    Boolean.group-cardinality
/* A city
   bike */
features
    Bike {abstract, Price 500}
        mandatory
            Frame {Price 100.5, Weight 3}  // always there
                alternative
                    Steel {Weight 3.5, Finish 'matt', Tags ['a', {b 1}]}
                    "Carbon fibre" {Price 400, Weight 1.2, description 'Light'}
            Boolean Saddle {Price 20}
        optional
            Lights {Price 5, constraint Lights => Steel}
                or
                    Front {Price 10}
                    Rear
                mandatory
                    Dynamo {Price 30}
            Bags
                [1..2]
                    Left
                    Right
                    Top

constraints
    Top => !Left & (Steel
        | !Right)
"""
FEATUREIDE = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<extendedFeatureModel>
<properties><graphics key="legendhidden" value="false"/></properties>
<struct>
<and abstract="true" mandatory="true" name="Desk">
<description>
    For work
</description>
<attribute name="Price" recursive="true" type="double" unit="€" value="200.0"/>
<alt mandatory="true" name="Top">
<attribute name="Price" recursive="true" type="double" unit="€"/>
<feature name="Oak"><attribute name="Price" type="long" value="50"/></feature>
<feature name="Glass"><attribute name="Code" type="string" value="G-1"/></feature>
</alt>
<or name="Extras"><feature name="Hook"/><feature name="Tray"/><feature name="Lamp"/></or>
<feature hidden="true" name="Crate"><graphics key="collapsed" value="false"/></feature>
</and>
</struct>
<constraints>
<rule><description>Glass needs a crate.</description><eq><var>Glass</var><var>Crate</var></eq></rule>
<rule><atmost1><var>Hook</var><var>Tray</var><not><var>Oak</var></not></atmost1></rule>
</constraints>
<calculations Auto="true"/><comments/><featureOrder userDefined="false"/>
</extendedFeatureModel>
"""
