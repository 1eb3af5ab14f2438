"""A document of each shape that formats 2 and 3 hold. All figures are made up."""

from tests.circulars.samples import bundled_data
from tests.exchanges import (
    AGX_AT_20,
    QUOTED,
    STORMY_DAY,
    flat_circular,
    notice,
    percent_circular,
    tiered_circular,
)

TIERS = [{"below": "2", "width": "0.75"}, {"through": "10.125", "width": "3"}, {"width": "no limit"}]
DAYS = ["2026-02-18", "2026-03-18"]


def circular(**fields):
    return flat_circular("MIAX", format=2) | fields


def with_rows(**rows):
    """A circular of one column. Each row is given as its phases and its cell."""
    table = {
        "phases": {row: phases for row, (phases, _) in rows.items()},
        "columns": [{"default": True, "rows": {row: cell for row, (_, cell) in rows.items()}}],
    }
    return circular(tables={"width": table})


def bands(*kinds, column=None, **fields):
    table = {"columns": [(column or {"default": True}) | {"rows": {"all": {"tiers": TIERS}}}]}
    data = {"exchange": "MIAX", "number": "BAND-1", "chain": "bands", "issued": "2026-01-02"}
    return data | {"format": 2, "tables": dict.fromkeys(kinds, table)} | fields


def relief(*terms, **fields):
    return AGX_AT_20 | ({"terms": list(terms)} if terms else {}) | fields


def a_notice(*entries, **fields):
    return notice("MIAX", "N-1", *entries, format=2, **fields)


FIVE = {"width": "5"}
SHAPES = {
    "one row": circular(),
    "an exception in the money": circular(underlying_exception=True),
    "no limit": tiered_circular("MIAX", format=2),
    "no limit in a tier": with_rows(A=(QUOTED, {"tiers": TIERS})),
    "a row named all": with_rows(all=(QUOTED, FIVE)),
    "rows named by numbers": with_rows(**{"1": (["electronic"], FIVE), "0": (["opening"], {"tiers": TIERS})}),
    "rows named like fields": with_rows(
        heading=(["opening"], FIVE),
        tiers=(["reopening"], {"tiers": TIERS}),
        columns=(["open_outcry"], {"no_limit": True}),
        **{"All day": (["electronic"], FIVE)},
    ),
    "A and B for other phases": with_rows(B=(["opening"], FIVE), A=(["electronic"], {"width": "7"})),
    "the usual rows": bundled_data("RG13-018") | {"exchange": "MIAX", "number": "BASE-1", "replaces": ""},
    "a last day": circular(through="2026-06-30"),
    "a source": circular(source="https://example.com/a?b=1&c=2"),
    "listed days": circular(days=DAYS),
    "days before its issue": circular(days=["2025-12-17", *DAYS]),
    "other days": circular(days=DAYS[:1], effective="2026-02-01"),
    "both bands": bands("apr", "oepw"),
    "only the APR": bands("apr"),
    "only the OEPW": bands("oepw"),
    "a percentage": percent_circular("MIAX"),
    "a percentage among other cells": percent_circular(
        "MIAX",
        {"classes": ["SPX"], "rows": {"all": {"multiple": "2", "of": 1}}},
        {"classes": ["NDX"], "rows": {"all": {"tiers": TIERS}}},
    ),
    "another percentage": percent_circular("MIAX", percent="12.5"),
    "no default column": bands("oepw", column={"classes": ["SPX", "NDX"]}, days=DAYS),
    "fewer classes": bands("oepw", column={"classes": ["SPX"], "groups": ["UltraShort"]}, days=DAYS),
    "relief in a bands circular": bands(
        "apr", "oepw", relief=[relief({"table": "oepw", "multiple": "2"})], relief_rule="Rule 1"
    ),
    "a notice": a_notice(relief()),
    "a notice with a last day": a_notice(relief(), through="2026-04-30", source="https://example.com/n"),
    "no end": a_notice(relief(through=None)),
    "several exchanges": a_notice(relief(exchanges=["MIAX", "EMERALD"])),
    "only another exchange": a_notice(relief(exchanges=["EMERALD"])),
    "stacks": a_notice(STORMY_DAY),
    "does not stack": a_notice(STORMY_DAY | {"terms": [{"phases": QUOTED, "multiple": "2"}]}),
    "all but some": a_notice(STORMY_DAY | {"except_classes": ["A", "B", "C", "X", "Y"]}),
    "all but others": a_notice(STORMY_DAY | {"except_classes": ["A", "B", "C", "X", "Z"]}),
    "every kind of term": a_notice(
        relief(
            {"phases": ["reopening"], "series": "near", "tiers": TIERS},
            {"phases": QUOTED, "series": "leaps", "no_limit": True},
            {"table": "apr", "width": "9"},
            {"table": "oepw", "multiple": "1.5", "stacks": True},
        )
    ),
}
