"""Every check, in the order in which they run."""

from catalog.checks import items, price_tables, prices, tables, variants
from catalog.checks.review import Check

# If this one finds anything, the others are not run: they would all fail with it.
FIRST = Check("no-variant", "error", "No variant", "that there is a variant", variants.no_variant)
OTHERS = [
    Check("reference", "error", "References", "the references", variants.references),
    Check("item-set", "error", "Sets of items", "the sets of items", items.item_sets),
    Check("price-conflict", "error", "Rows with different prices", "the price tables", price_tables.price_conflicts),
    Check("doubt", "warning", "Questions about the file", "what was skipped", variants.doubts),
    Check("price-hole", "warning", "Sizes without a price", "for sizes without a price", price_tables.holes),
    Check("prices-add-up", "warning", "Price tables that add up", "for alike price tables", price_tables.added_twice),
    Check("negative-quantity", "warning", "Negative quantities", "the quantities", items.negative_quantities),
    Check("code-conflict", "warning", "Rows with different codes", "the article numbers", price_tables.code_conflicts),
    Check("two-prices", "warning", "Variants with two prices", "for variants with two prices", prices.two_prices),
    Check("price-overlap", "warning", "Surcharges that overlap", "the surcharges", prices.overlapping_bands),
    Check("unused-band", "warning", "Unused price bands", "the price bands", prices.idle_bands),
    Check("dead-value", "warning", "Values that no variant has", "for dead values", variants.dead_values),
    Check("constant", "warning", "Nothing to choose", "for constant characteristics", variants.constants),
    Check("unused-rows", "warning", "Tables with unused rows", "for unused rows", tables.unused_rows),
    Check("redundant", "warning", "Redundant tables and rules", "for redundant tables and rules", tables.redundant),
    Check("unused-item", "warning", "Unused items", "for unused items", items.unused_items),
    Check(
        "smaller-negated",
        "info",
        "Shorter as a list of what is forbidden",
        "for smaller tables",
        tables.smaller_negated,
    ),
]
UNFINISHED = "unfinished"
HEADINGS = {check.kind: check.heading for check in (FIRST, *OTHERS)} | {UNFINISHED: "Checks that did not finish"}
