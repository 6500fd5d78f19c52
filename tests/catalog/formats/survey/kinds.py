"""Files of each kind that leaves doubt: the sheets, the choices they give, and every variant."""

SHIRTS = "Name|Values / Color|Red; Blue / Size|S; M"
PRICED = "Currency|EUR / Base price|100"

ROLES = {
    "net and gross": ({"T": "Größe|Netto|MwSt|Brutto|Marge / S|100|19%|119|40%"}, "Größe", "S =100"),
    "a list of articles": (
        {
            "T": "Art.-Nr.|Bezeichnung|Farbe|Größe|VK netto|EK|Bestand / A1|Krug rot S|rot|S|12,50|5|4 / "
            "A2|Krug rot L|rot|L|14|6|0"
        },
        "Farbe, Größe",
        "rot S =12.5 #A1, rot L =14 #A2",
    ),
    "in French": (
        {"T": "Réf.|Couleur|Prix TTC|Remarques / V-1|Vert|9,90 €|fragile / V-2|Noir|11 €|"},
        "Couleur",
        "Vert =9.9 #V-1, Noir =11 #V-2",
    ),
    "a name that repeats the choices": (
        {"T": "Product|Color|Size|Price / Mug Red Small|Red|Small|5 / Mug Blue Small|Blue|Small|6"},
        "Color, Size",
        "Red Small =5, Blue Small =6",
    ),
    "a name that tells the rows apart": (
        {"T": "SKU|Name|Size|Price / 1A|Mug|S|5 / 2A|Plate|S|7 / 3A|Bowl|L|9"},
        "Name, Size",
        "Mug S =5 #1A, Plate S =7 #2A, Bowl L =9 #3A",
    ),
    "a quantity that sets the price": (
        {"T": "Stock|Quantity|Price / Matte|100|20 / Matte|500|60 / Gloss|100|25"},
        "Stock, Quantity",
        "Matte 100 =20, Matte 500 =60, Gloss 100 =25",
    ),
    "a weight that does not": ({"T": "Size|Weight|Price / S|1.5|5 / L|2|7"}, "Size", "S =5, L =7"),
    "two prices": ({"T": "Size|Old price|Price|EAN / S|9|5|4001 / L|9|7|4002"}, "Size", "S =5 #4001, L =7 #4002"),
    "prices by their sign": ({"T": "Size|Ours / S|$5 / L|$1,200.50"}, "Size", "S =5, L =1200.5"),
    "pictures": (
        {"T": "Color|Size|Photo / Red|S|a/red.png / Red|M|a/red.png / Blue|S|blue.png"},
        "Color, Size",
        "Red S, Red M, Blue S",
    ),
    "an unnamed index": ({"T": "|Color|Size / 0|Red|S / 1|Blue|M / 2|Blue|S"}, "Color, Size", "Red S, Blue M, Blue S"),
    "a filter": ({"T": "Color|Size|Lieferbar / Red|S|ja / Red|M|nein / Blue|M|ja"}, "Color, Size", "Red S, Blue M"),
    "a filter of ticks": ({"T": "Color|Size|OK / Red|S|✓ / Red|M|x / Blue|M|"}, "Color, Size", "Red S"),
    "a filter the other way": (
        {"T": "Color|Size|Discontinued / Red|S|x / Red|M| / Blue|M|"},
        "Color, Size",
        "Red M, Blue M",
    ),
    "a list that only says no": (
        {"Characteristics": SHIRTS, "T": "Color|Size|Allowed / Red|S|no"},
        "Color, Size",
        "Red M, Blue S, Blue M",
    ),
    "a column that only a forbidden list knows": (
        {"Characteristics": SHIRTS, "NOT_T": "Color|Size|Ticket / Red|S|QA 7 / Blue|M|QA 9"},
        "Color, Size",
        "Red M, Blue S",
    ),
    "prices on a sheet of their own": (
        {"Articles": "SKU|Color / A-1|Red / A-2|Blue", "Prices": "SKU|Price / A-1|5 / A-2|6"},
        "Color",
        "Red =5 #A-1, Blue =6 #A-2",
    ),
    "a repeat with another price": ({"T": "Size|Price / S|5 / S|6 / L|7"}, "Size", "S =6, L =7"),
    "rows without a price": ({"T": "Size|Price / S|5 / M| / L|on request / XL|9"}, "Size", "S =5, XL =9"),
    "a damaged cell": ({"T": "Size|Price / S|5 / #N/A|6 / L|7"}, "Size", "S =5, L =7"),
}
CELLS = {
    "a range of sizes": ({"T": "Cut|Size / A|S; M; L / B|S-M"}, "Cut, Size", "A S, A M, A L, B S, B M"),
    "ranges of years": ({"T": "Car|Year / A|2011-2012 / B|2012 - 2013"}, "Car, Year", "A 2011, A 2012, B 2012, B 2013"),
    "a footnote's mark on a value": ({"T": "Wood|Size / Oak|S / Oak*|L"}, "Wood, Size", "Oak S, Oak L"),
    "a stray point": ({"T": "Metal|Size / Gold|S / Gold.|M"}, "Metal, Size", "Gold S, Gold M"),
    "a number spelt otherwise": (
        {"T": "Pipe|Metal / 1/2|Brass; Steel", "NOT_T": "Pipe|Metal / 0,5|Brass"},
        "Pipe, Metal",
        "1/2 Steel",
    ),
    "one column of sets": ({"T": "Shirts /  / Color / Red|Blue / Black"}, "Color", "Red, Blue, Black"),
    "not applicable": ({"T": "Bike|Motor|Price / City||5 / E|Mid|9"}, "Bike, Motor", "City (none) =5, E Mid =9"),
    "an outline": (
        {"T": "Model|Color|Size / Tern|Red|S / ||M / |Blue|S / Gull|Red|L"},
        "Model, Color, Size",
        "Tern Red S, Tern Red M, Tern Blue S, Gull Red L",
    ),
    "an outline whose first row is withdrawn": (
        {"T": "Model|Size|Available / Tern|S|yes / Gull|M|no / |L|yes"},
        "Model, Size",
        "Tern S, Gull L",
    ),
    "blanks in a forbidden list": (
        {"Characteristics": SHIRTS, "NOT_T": "Color|Size / Red|S / |M"},
        "Color, Size",
        "Blue S",
    ),
    "blanks beside a wildcard": ({"T": "Color|Size / Red|* / Blue| / Black|S"}, "Color, Size", "Red S, Black S"),
    "a column of ticks": ({"T": "Size|Lid|Price / S|x|6 / S||5"}, "Size, Lid", "S Yes =6, S No =5"),
    "dashes": ({"T": "Size|Lid|Price / S|Oak|6 / S|-|5"}, "Size, Lid", "S Oak =6, S (none) =5"),
    "ditto marks": ({"T": 'Color|Size / Red|S / "|M / Blue|〃'}, "Color, Size", "Red S, Red M, Blue M"),
    "all": ({"T": "Color|Size / Red|S / Blue|M / Black|All sizes"}, "Color, Size", "Red S, Blue M, Black S, Black M"),
    "not": ({"T": "Color|Size / Red|S / Blue|S / not Red|M"}, "Color, Size", "Red S, Blue S, Blue M"),
    "all but": ({"Characteristics": SHIRTS, "T": "Color|Size / alle außer Blue|S"}, "Color, Size", "Red S"),
    "slashes": ({"T": "Color|Size / Red|S/M/L / Blue|M"}, "Color, Size", "Red S, Red M, Red L, Blue M"),
    "slashes between declared values": (
        {"Characteristics": SHIRTS, "T": "Color|Size / Red/Blue|S"},
        "Color, Size",
        "Red S, Blue S",
    ),
    "commas and or": (
        {"T": "Wood|Leg / Oak, Ash or Elm|A / Ash, Elm|B"},
        "Wood, Leg",
        "Oak A, Ash A, Elm A, Ash B, Elm B",
    ),
    "numbers by comma": ({"T": "Bike|Wheel / City|26, 28 / Kid|20"}, "Bike, Wheel", "City 26, City 28, Kid 20"),
    "a slip of a declared value": ({"Characteristics": SHIRTS, "T": "Color|Size / Bleu|S"}, "Color, Size", "Blue S"),
    "a slip between tables": (
        {"A": "Wood|Leg / Walnut|X / Walnut|Y", "B": "Wood|Top / Walnut|Flat / Wallnut|Round"},
        "Wood, Leg, Top",
        "Walnut X Flat, Walnut Y Flat, Walnut X Round, Walnut Y Round",
    ),
    "declared by comma": ({"Characteristics": "Name|Values / Color|Red, Blue"}, "Color", "Red, Blue"),
}
NAMES = {
    "exceptions under any name": (
        {"A": "Color|Size / Red; Blue|S; M", "B": "Color|Size / Red|S / Blue|M"},
        "Color, Size",
        "Red M, Blue S",
    ),
    "a header that forbids": (
        {"Characteristics": SHIRTS, "T": "Color|Not with size / Red|S; M"},
        "Color, Size",
        "Blue S, Blue M",
    ),
    "settings across": ({"Model": "Currency|Base price / EUR|9", "T": "Color / Red"}, "Color", "Red =9"),
    "settings the other way round": ({"Model": "9|Base price", "T": "Color / Red"}, "Color", "Red =9"),
    "a plural": ({"A": "Size|Color / S|Red / M|Blue", "B": "Sizes|Print / S|Logo"}, "Size, Color, Print", "S Red Logo"),
    "another unit": (
        {"Characteristics": "Name|Type|Unit|Values / Width|integer|mm|600; 800", "T": "Width (cm)|Top / 60|Oak"},
        "Width, Top",
        "600 Oak",
    ),
    "a unit on one sheet": (
        {"A": "Width|Top / 60|Oak / 80|Ash", "B": "width_cm|Leg / 80|X"},
        "Width, Top, Leg",
        "80 Ash X",
    ),
    "a forbidden list in German": (
        {"Characteristics": SHIRTS, "Ausschlüsse": "Color|Size / Red|S; M"},
        "Color, Size",
        "Blue S, Blue M",
    ),
    "a forbidden list by its title": (
        {"Characteristics": SHIRTS, "T": "Invalid combinations /  / Color|Size / Red|*"},
        "Color, Size",
        "Blue S, Blue M",
    ),
    "rules as if and then": (
        {"Characteristics": SHIRTS, "Logic": "If|Then|Message / Color = Red|Size = S|Only small"},
        "Color, Size",
        "Red S, Blue S, Blue M",
    ),
    "more rules without a header": (
        {"Characteristics": SHIRTS, "Rules": "Rule / Color = Red -> Size = S", "More": "Color = Blue -> Size = M"},
        "Color, Size",
        "Red S, Blue M",
    ),
    "choices under another name": (
        {"Options": "Option|Values / Color|Red, Blue / Size|S"},
        "Color, Size",
        "Red S, Blue S",
    ),
    "a list of options": (
        {"T": "Option|Choice|Surcharge / Top|Oak|50 / |Pine| / Leg|Steel|incl. / |Brass|20"},
        "Top, Leg",
        "Oak Steel =50, Oak Brass =70, Pine Steel =0, Pine Brass =20",
    ),
    "articles on a sheet named Items": (
        {"Cover": "Acme Ltd / Price list 2026", "Items": "SKU|Size|Price / A|S|5 / B|L|6"},
        "Size",
        "S =5 #A, L =6 #B",
    ),
    "a message for a renamed sheet": (
        {"Model": "Table message: Exclusions|Sorry", "Characteristics": SHIRTS, "Exclusions": "Color / Red"},
        "Color, Size",
        "Blue S, Blue M",
    ),
}
REGIONS = {
    "Excel's subtotals": (
        {"T": "Wood|Size|Price / Oak|S|5 / Oak|L|6 / Oak Total||11 / Ash|S|4 / ||15"},
        "Wood, Size",
        "Oak S =5, Oak L =6, Ash S =4",
    ),
    "units beside a blank": ({"T": "Motor|Power / |kW / M1|2 / M2|3"}, "Motor, Power", "M1 2, M2 3"),
    "exceptions below a table": (
        {"T": "Color|Size / Red|S; M / Blue|S /  / Not available: / Color|Size / Red|M"},
        "Color, Size",
        "Red S, Blue S",
    ),
    "an old copy, and contacts": (
        {"2025 old": "Size|Price / S|4", "2026": "Size|Price / S|5", "Who": "Supplier|Phone / Acme|0"},
        "Size",
        "S =5",
    ),
    "plain headings": ({"T": "Color|Size / Summer / Red|S / Winter / Blue|M"}, "Color, Size", "Red S, Blue M"),
    "dashes for units": ({"T": "Doors|Seats / -|- / 2|4 / 4|5"}, "Doors, Seats", "2 4, 4 5"),
    "one total for two tables": (
        {"T": "Color|Size||Frame|Wheel / Red|S||Alu|26 / Total||||26"},
        "Color, Size, Frame, Wheel",
        "Red S Alu 26",
    ),
    "a block of titles": (
        {
            "T": "Customer:|Acme / Valid from:|May 2026 /  / Wood|Leg / Oak|X / Ash|Y /  / Total|2 /  / "
            "* Oiled on request."
        },
        "Wood, Leg",
        "Oak X, Ash Y",
    ),
    "a wide title, not bold": ({"T": "Acme tables|Rev. 3 /  / Top|Leg / Oak|X / Ash|Y"}, "Top, Leg", "Oak X, Ash Y"),
    "units with a currency": (
        {"T": "Width|Color|Net / [mm]||€ / 600|Red|5 / 700|Red|6"},
        "Width, Color",
        "600 Red =5, 700 Red =6",
    ),
    "a merged header": (
        {"T": "Frame|<|Wheel|< / Color|Size|Color|Size / Red|S|Black|26 / Blue|M|Black|28"},
        "Frame Color, Frame Size, Wheel Color, Wheel Size",
        "Red S Black 26, Blue M Black 28",
    ),
    "a header in two rows": (
        {"T": "Model|Dimensions||Price / |Width|Height| / A|60|80|5 / B|70|80|6"},
        "Model, Width, Height",
        "A 60 80 =5, B 70 80 =6",
    ),
    "no header": ({"T": "Red|Small / Blue|Medium / Red|Large"}, "Color, Size", "Red Small, Blue Medium, Red Large"),
    "bold headings": ({"T": "Color|Size / *Summer* / Red|S / *Winter* / Blue|M"}, "Color, Size", "Red S, Blue M"),
    "headings that set the price": (
        {"T": "Color|Size|Price / Kids / Red|S|5 / Adults / Red|S|9"},
        "Group, Color, Size",
        "Kids Red S =5, Adults Red S =9",
    ),
    "headings in a column of their own": (
        {"T": "Model|Color|Size / Tern / |Red|S / Gull / |Blue|M"},
        "Model, Color, Size",
        "Tern Red S, Gull Blue M",
    ),
    "subtotals": ({"T": "Size|Price / S|5 / Subtotal|5 / L|6 / Total|11"}, "Size", "S =5, L =6"),
    "a struck price": ({"T": "Size|Price / S|5 / M|~6~ / L|7"}, "Size", "S =5, L =7"),
    "a struck rule": (
        {"Characteristics": SHIRTS, "Rules": "Rule / ~Color = Red~ / Size = S"},
        "Color, Size",
        "Red S, Blue S",
    ),
    "tables with titles": (
        {
            "T": "Tops / Wood|Edge / Oak|Round /  / Not allowed / *Wood*|*Leg* / Oak|X /  / Legs / Leg|Foot / "
            "X|Felt / Y|Felt"
        },
        "Wood, Edge, Leg, Foot",
        "Oak Round Y Felt",
    ),
    "tables of different heights": (
        {"T": "Color|Size||Leg / Red|S||X / Blue|M"},
        "Color, Size, Leg",
        "Red S X, Blue M X",
    ),
    "a note beside a table": (
        {"T": "Color|Size / Red|S||Ask the works before you sell any of these / Blue|M / Black|M"},
        "Color, Size",
        "Red S, Blue M, Black M",
    ),
    "a cover and a log under any name": (
        {
            "Sheet1": "Variant matrix of the Acme furniture works / Valid from May 2026 / Confidential",
            "T": "Color / Red",
            "Sheet3": "Datum|Autor|Änderung / Mai|QA|neu",
        },
        "Color",
        "Red",
    ),
    "technical data beside a price list": (
        {"List": "Size|Price / S|5 / L|6", "Data": "Test|Result / Drop|passed / Fire|passed"},
        "Size",
        "S =5, L =6",
    ),
    "a sheet for each range": (
        {"Oak": "Size|Lid|Price / S|Flat|5 / L||6", "Ash": "Size|Lid|Price / S|Flat|7"},
        "Range, Size, Lid",
        "Oak S Flat =5, Oak L (none) =6, Ash S Flat =7",
    ),
    "a sheet for each make": (
        {"Norva": "Model|Year / N1|2011", "Ostra": "Model|Year / O2|2012"},
        "Range, Model, Year",
        "Norva N1 2011, Ostra O2 2012",
    ),
}
GRIDS = {
    "a forbidden grid alone": (
        {"Exclusions": "Wood/Finish|Oil|Wax / Oak|x| / Ash||"},
        "Wood, Finish",
        "Oak Wax, Ash Oil, Ash Wax",
    ),
    "a legend that forbids": (
        {"Characteristics": SHIRTS, "T": "Color|S|M / Red|x| / Blue||x /  / x = not available"},
        "Color, Size",
        "Red M, Blue S",
    ),
    "prices under plain words": (
        {"T": "Size|Oak|Ash|Elm / S|10|9|14 / L|20|POA|26"},
        "Size, Option",
        "S Oak =10, S Ash =9, S Elm =14, L Oak =20, L Elm =26",
    ),
    "an order guide of bare numbers": (
        {"T": "Option|Base|Plus / Roof|-|Std / Rims|-|40 / Hitch|30|30"},
        "Trim, Roof, Rims, Hitch",
        "Base No No No =0, Base No No Yes =30, Plus Yes No No =0, Plus Yes No Yes =30, Plus Yes Yes No =40, "
        "Plus Yes Yes Yes =70",
    ),
    "a list in each column": (
        {"T": "Color|Size|Print / Red|S|Logo / Blue|M| / |L|"},
        "Color, Size, Print",
        "Red S Logo, Red M Logo, Red L Logo, Blue S Logo, Blue M Logo, Blue L Logo",
    ),
    "labels on the right": ({"T": "S|M|Color \\ Size / Y|N|Red / Y|Y|Blue"}, "Color, Size", "Red S, Blue S, Blue M"),
    "dots": ({"T": "Mount/Screen|A|B / Wall|●| / Desk|●|●"}, "Mount, Screen", "Wall A, Desk A, Desk B"),
    "circles and crosses": ({"T": "Color \\ Size|S|M / Red|○|× / Blue|○|○"}, "Color, Size", "Red S, Blue S, Blue M"),
    "ticks and x": ({"T": "Color \\ Size|S|M / Red|✔|x / Blue|✗|✔"}, "Color, Size", "Red S, Blue M"),
    "only crosses": ({"T": "Color \\ Size|S|M / Red|✗| / Blue||"}, "Color, Size", "Red M, Blue S, Blue M"),
    "ones under sizes": ({"T": "Color|S|M|L / Red|1|0|1 / Blue|0|1|0"}, "Color, Size", "Red S, Red L, Blue M"),
    "two columns down the side": (
        {"T": "Make|Model|2019|2020 / Norva|N1|x| / |N2|x|x"},
        "Make, Model, Option",
        "Norva N1 2019, Norva N2 2019, Norva N2 2020",
    ),
    "a label over the top": ({"T": "|Screen|< / Mount|A|B / Wall|x| / Desk||x"}, "Mount, Screen", "Wall A, Desk B"),
    "a forbidden grid": (
        {"Characteristics": SHIRTS, "Exclusions": "|S|M / Red|x| / Blue||x"},
        "Color, Size",
        "Red M, Blue S",
    ),
    "prices with any corner": (
        {"T": "Roller blinds /  / Drop x Width (cm)|60|90 / 100|41|n/a / 150|47|56 /  / Prices include VAT."},
        "Drop, Width",
        "100 60 =41, 150 60 =47, 150 90 =56",
    ),
    "prices with arrows": (
        {"T": "Width → Drop ↓|60|90 / 100|41|48 / 150|0|56"},
        "Drop, Width",
        "100 60 =41, 100 90 =48, 150 90 =56",
    ),
    "labels outside the grid": (
        {"T": "||Width|< / ||60|90 / Drop|100|41|48 / |150|47|-"},
        "Drop, Width",
        "100 60 =41, 100 90 =48, 150 60 =47",
    ),
    "up to": (
        {"T": "Drop/Width|up to 1|up to 3 / 10|5|6 / 20|7|"},
        "Drop, Width",
        "10 1 =5, 10 2 =6, 10 3 =6, 20 1 =7",
    ),
    "declared sizes": (
        {
            "Characteristics": "Name|Type|Values / Drop|integer|8 - 10 / Width|integer|1 - 3",
            "T": "Drop/Width|1|3 / 8|4| / 10|5|6",
        },
        "Drop, Width",
        "8 1 =4, 9 1 =5, 9 2 =6, 9 3 =6, 10 1 =5, 10 2 =6, 10 3 =6",
    ),
    "prices by size and wood": (
        {"T": "Wood|S|M|L / Oak|5|6| / Ash|4||7"},
        "Wood, Size",
        "Oak S =5, Oak M =6, Ash S =4, Ash L =7",
    ),
    "a grid for each fabric": (
        {"T": "Linen / |60|90 / 100|41|48 / 150|47| /  / Silk / |60|90 / 100|61| / 150|67|"},
        "Range, Height, Width",
        "Linen 100 60 =41, Linen 100 90 =48, Linen 150 60 =47, Silk 100 60 =61, Silk 150 60 =67",
    ),
    "an order guide with prices": (
        {
            "T": "Code|Feature|Price|Base|Top / Comfort / R1|Roof|900|—|O / H2|Hitch|300|O*|S /  / "
            "S = standard, O = optional"
        },
        "Trim, Roof, Hitch",
        "Base No No =0, Base No Yes =300, Top No Yes =0, Top Yes Yes =900",
    ),
    "an order guide with amounts": (
        {"T": "|Base|Top / Base price|$100|$200 / Engine|1.0|2.0 T / Roof|$9|Std / Hitch|○|●"},
        "Trim, Engine, Roof, Hitch",
        "Base 1 No No =100, Base 1 No Yes =100, Base 1 Yes No =109, Base 1 Yes Yes =109, Top 2.0 T Yes Yes =200",
    ),
}
PRICES = {
    "other spellings of a number": ({"T": "Size|Price / S|1.25E+01 / L|１４"}, "Size", "S =12.5, L =14"),
    "a percentage": (
        {"Model": PRICED, "Values": "Characteristic|Value|Price / Top|Oak|+15% / Top|Ash|0"},
        "Top",
        "Oak =115, Ash =100",
    ),
    "a percentage without a base": (
        {"Values": "Characteristic|Value|Price / Top|Oak|10% / Top|Ash|0 / Leg|X|50"},
        "Top, Leg",
        "Oak X =55, Ash X =50",
    ),
    "footnotes": (
        {"Model": PRICED, "Values": "Characteristic|Value|Price / Top|Oak|50¹ / Top|Ash|20 (2)"},
        "Top",
        "Oak =150, Ash =120",
    ),
    "words": (
        {"Values": "Characteristic|Value|Aufpreis / Top|Oak|50 / Top|Ash|inkl. / Top|Elm|9"},
        "Top",
        "Oak =50, Ash =0, Elm =9",
    ),
    "another currency": ({"T": "Size|Price / S|€5 / M|€6 / L|$7"}, "Size", "S =5, M =6"),
    "a column of currencies": ({"T": "Size|Price|Currency / S|5|CHF / M|6|CHF / L|7|EUR"}, "Size", "S =5, M =6"),
    "thousands that other rows settle": ({"T": "Size|Preis / S|999,50 / L|1.299"}, "Size", "S =999.5, L =1299"),
    "thousands": ({"T": "Size|Price / S|950 / L|1,299"}, "Size", "S =950, L =1299"),
    "fractions of a cent": ({"T": "Size|Price / S|12.3456 / L|20"}, "Size", "S =12.35, L =20"),
}
BANDS = {
    "up to, in the corner": (
        {"T": "Drop up to (cm) \\ Width up to (cm)|1|3 / 1|5|6 / 2|7|"},
        "Drop, Width",
        "1 1 =5, 1 2 =6, 1 3 =6, 2 1 =7",
    ),
    "up to, with a gap that cannot be made": (
        {"T": "Höhe bis/Breite bis|1|3|4 / 1|5|-|6 / 2|7|8|9"},
        "Höhe, Breite",
        "1 1 =5, 1 4 =6, 2 1 =7, 2 2 =8, 2 3 =8, 2 4 =9",
    ),
    "up to, with other bands for each fabric": (
        {"T": "Fabric|Up to width|Price / A|1|5 / A|3|6 / B|2|7 / B|3|8"},
        "Fabric, Width",
        "A 1 =5, A 2 =6, A 3 =6, B 1 =7, B 2 =7, B 3 =8",
    ),
    "up to, in another unit than the declared": (
        {
            "Characteristics": "Name|Type|Values|Unit / Width|integer|29 - 31|mm",
            "T": "Width up to (cm)|Price / 3|5 / 5|6",
        },
        "Width",
        "29 =5, 30 =5, 31 =6",
    ),
    "up to, beside a forbidden size": (
        {"T": "Fabric|Width up to|Price / A|1|5 / A|3|6", "NOT_T": "Fabric|Width / A|2"},
        "Fabric, Width",
        "A 1 =5, A 3 =6",
    ),
    "from and to": (
        {"T": "Width from|Width to|Price / 1|2|5 / 2|4|6 / 6|6|7"},
        "Width",
        "1 =5, 2 =5, 3 =6, 4 =6, 6 =7",
    ),
    "from and to that overlap": (
        {"T": "Width from|Width to|Price / 1|5|5 / 3|8|6"},
        "Width from, Width to",
        "1 5 =5, 3 8 =6",
    ),
}
PARTS = {
    "a cross table of prices beside a list of options": (
        {"T": "Slat \\ Rail|A|B / C|10|20", "O": "Option|Choice|Surcharge / Top|Ash|0 / Top|Oak|5"},
        "Slat, Rail, Top",
        "C A Ash =10, C A Oak =15, C B Ash =20, C B Oak =25",
    ),
    "an option whose only value is yes": (
        {"T": "Size|Price / S|10", "O": "Option|Choice|Surcharge / Wrap|Yes|5"},
        "Size, Wrap",
        "S Yes =15, S (none) =10",
    ),
    "colours on a sheet of options": (
        {"T": "Size|Price / S|10", "Options": "Colour|Price / Red|1 / Blue|2"},
        "Size, Colour",
        "S Red =11, S Blue =12",
    ),
    "extras with a row for none": (
        {"T": "Size|Price / S|10", "Extras": "Extra|Price / None|0 / Lid|2"},
        "Size, Extra",
        "S None =10, S Lid =12",
    ),
    "a share in a second price list": (
        {"T": "Size|Price / S|10", "Legs": "Leg|Price / Oak|2 / Ash|10%"},
        "Size, Leg",
        "S Oak =12, S Ash =11",
    ),
}
KINDS = ROLES | CELLS | NAMES | REGIONS | GRIDS | PRICES | BANDS | PARTS

CLEAN = {
    "a value called Total": {"T": "Blackout|Width / Light|60 / Total|60 / Light|80 / Total|80"},
    "notes of a scent": {"T": "Top note|Base note / Citrus|Musk / Rose|Amber"},
    "figures of a motor": {"T": "Motor|Output|Revs|Poles / M1|1.5|1400|4 / M2|3|2800|2"},
    "comments above a table": {"A": "# Exported: 2026-01-01 / # By the works / Top|Leg / Oak|X", "B": "Foot / Felt"},
    "commas in values": {"T": "Paint|Size / Black, matte|S / White, matte|M / Black, gloss|M"},
    "two colours": {"T": "Upper|Size / Black/White|S/M / Red/Grey|L/XL"},
    "fractions and sizes of tyres": {"T": "Pipe|Tyre / 1/2|205/55R16 / 3/4|195/65R15"},
    "decimal commas": {"T": "Gauge|Metal / 1,5|Brass / 2,5|Steel"},
    "yes and no": {"T": "Model|Radio|Hitch / A|yes|no / B|no|yes"},
    "ones and zeros": {"T": "Model|Radio|Hitch / A|1|0 / B|0|1"},
    "rising numbers": {"T": "Model|Width|Height|Depth / A|10|20|30 / B|20|30|40"},
    "letters as values": {"T": "Frame|Fork|Seat / S|S|M / M|M|L / L|O|S"},
    "values that look alike": {"T": "Grade|Top / Type A|Slate / Type A|Slate / Type A|Plate / Type B|Slate"},
    "the opposite of a value": {"T": "Finish|Size / Coated|S / Not coated|M"},
    "a word that starts like all": {"T": "Tyre|Size / All-season|S / Winter|M"},
    "a price group": {"T": "Fabric|Price group / Linen|1 / Silk|2"},
    "a colour's code": {"T": "Colour code|Size / C1|S / C1|M / C2|S"},
    "two like characteristics": {"A": "Front tyre|Rim / Red|X", "B": "Rear tyre|Rim / Red|X"},
    "numbered characteristics": {"A": "Shelf 1|Rim / Red|X", "B": "Shelf 2|Rim / Red|X"},
    "a book's cover": {"Cover": "Cover|Paper / Soft|Thin / Hard|Thick", "T": "Paper|Size / Thin|S"},
    "an empty column as spacing": {"T": "Color||Size / Red||S / Blue||M"},
    "a title and the header again": {"T": "Shirts /  / Color|Size / Red|S /  / Color|Size / Blue|M"},
    "a declared price": {"Model": "Price characteristic|Price", "T": "Size|Price / S|5 / L|6"},
    "a column that a rule names": {"T": "Size|Cost / S|5 / L|6", "Rules": "Rule / Size = S -> Cost = 5"},
    "Varitab's own columns": {"T": "Size|[Price]|[Code]|[Note] why / S|5|A| / L|6||new"},
    "a declared total": {
        "Characteristics": "Name|Values / Oil|Shell; Total / Litres|1; 5",
        "T": "Oil|Litres / Shell|1 / Total|5",
    },
    "blanks that are any": {"Model": "Blank cells|any", "T": "Color|Size / Red| / Blue|M / |S"},
    "a cross table": {"T": "Color \\ Size|S|M / Red|×| / Blue|Y|N"},
    "a bold first column": {"T": "Fabric|Hem / *Linen*|Wide / *Silk*|Narrow"},
}
