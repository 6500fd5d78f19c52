"""One product of a shop's export, as a block."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product

from catalog.formats.survey.blocks import CHOICE, PRICE, ROLES, UNUSED, Block, Column
from catalog.formats.survey.context import LEAVE_OUT, READ, Survey, so_many
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.regions import Region, Use
from catalog.formats.survey.shops import magento, shopify, woocommerce
from catalog.formats.survey.shops.listings import Export, Listing, Variant
from catalog.syntax import limits
from catalog.syntax.cells import write_text
from catalog.syntax.problems import refuse
from catalog.syntax.raw import Raw
from catalog.syntax.text import fold, quote
from engine.cells import NO_VALUE

_SHOPS = {"Shopify": shopify.listings, "WooCommerce": woocommerce.listings, "Magento": magento.listings}
_SALE, _REGULAR = "sale", "regular"


def exported_block(region: Region, survey: Survey) -> Block | None:
    """`None` unless the sheet is a shop's export."""
    for header in islice((row for row in region.rows if region.breadth(row) > 2), 3):
        export = Export(region.sheet, header)
        if any(map(survey.known.characteristic, export.names.values())):
            return None
        for shop, read in _SHOPS.items():
            if listings := read(export):
                survey.touched.add(region.sheet.name)
                region.header, region.shop = [header], shop
                listing = _pick(region, listings, survey)
                survey.log.note(region.sheet.name, f"read {quote(listing.title)} from this {shop} export")
                return _block(region, listing, survey)
    return None


def _pick(region: Region, listings: list[Listing], survey: Survey) -> Listing:
    """Only a product with options can be configured. If none has any, the choice is between them all."""
    choosable = {own.key: own for own in listings if any(variant.values for variant in own.variants)}
    if not choosable:
        variants = [replace(variant, values={"Product": own.title}) for own in listings for variant in own.variants]
        return Listing("", region.sheet.name, options={"Product": (region.columns[0], [])}, variants=variants)
    titles = {key: looks.shortened(own.title) for key, own in choosable.items()}
    listing = choosable[survey.interview.pick_product(region.sheet.name, titles)]
    survey.own.set("Name", titles[listing.key])
    survey.own.set("Description", listing.description)
    return listing


def _block(region: Region, listing: Listing, survey: Survey) -> Block:
    names = [name for name in listing.options if any(name in variant.values for variant in listing.variants)]
    entries = list(_entries(listing, names, region))
    variants = [variant for variant, _ in entries]
    region.left_out = dict.fromkeys(set(region.below(region.header[0])) - {v.row for v in variants}, "no variant of it")
    columns = []
    for position, name in enumerate(names):
        index, _ = listing.options[name]
        cells: list[Raw] = [write_text(values[position]) if values[position] else NO_VALUE for _, values in entries]
        columns.append(Column(index, name, cells, CHOICE, fields={"Optional": "yes"} if NO_VALUE in cells else {}))
    for role in ROLES:
        own = [variant.cells.get(role, (0, "")) for variant in variants]
        if any(raw for _, raw in own):
            index = next(index for index, raw in own if raw)
            name = looks.name_in(region.sheet.get(region.header[0], index))
            columns.append(Column(index, name, [raw for _, raw in own], role))
    region.uses = dict.fromkeys(region.columns, Use(UNUSED)) | {column.index: Use(column.role) for column in columns}
    block = Block(region, "Variants", [variant.row for variant in variants], columns, is_settled=True, is_foreign=True)
    _read_disabled(block, variants, survey)
    _read_sale_prices(block, variants, survey)
    return block


def _entries(listing: Listing, names: list[str], region: Region) -> Iterator[tuple[Variant, tuple[str, ...]]]:
    """Each variant with its values. One that leaves an option open takes all that no earlier one has."""
    taken: set[tuple[str, ...]] = set()
    open_ones: set[tuple[str, ...]] = set()
    total = 0
    for variant in listing.variants:
        ranges = [[own] if (own := variant.values.get(name)) else listing.options[name][1] or [""] for name in names]
        if (total := total + math.prod(map(len, ranges))) > limits.PLAIN_ROWS:
            refuse(region.sheet.name, f"the product has more than {limits.PLAIN_ROWS:,} variations", variant.row, 0)
        is_open = any(len(own) > 1 for own in ranges)
        for values in product(*ranges):
            key = tuple(map(fold, values))
            if key not in (taken if is_open else open_ones):
                yield variant, values
            if variant.is_on_sale:
                taken.add(key)
                open_ones.update([key] if is_open else [])


def _read_disabled(block: Block, variants: list[Variant], survey: Survey) -> None:
    if entries := [entry for entry, variant in enumerate(variants) if not variant.is_on_sale]:
        question = f"the shop has {so_many(len(entries), 'variant')} switched off. Are they sold here?"
        options = {LEAVE_OUT: "No, leave them out", READ: "Yes, sell them"}
        recommended = READ if len(entries) == len(variants) else LEAVE_OUT
        if (
            survey.ask(block.region, "disabled", (block.rows[entries[0]], 0), question, options, recommended)
            == LEAVE_OUT
        ):
            block.drop(entries, "switched off")


def _read_sale_prices(block: Block, variants: list[Variant], survey: Survey) -> None:
    entries = [entry for entry, variant in enumerate(variants) if variant.sale_price]
    if entries and (prices := block.with_role(PRICE)):
        question = f"there is a sale price for {so_many(len(entries), 'variant')}. Which price is to be quoted?"
        options = {_SALE: "The sale price, as in the shop today", _REGULAR: "The regular price"}
        if survey.ask(block.region, "sale", block.place(prices, entries[0]), question, options) == _SALE:
            prices.cells = [variant.sale_price or raw for variant, raw in zip(variants, prices.cells, strict=True)]
