"""Notices of lists, as data."""

from tests.exchanges import QUOTED


def wide(width, *classes, **fields):
    return {"classes": list(classes), "terms": [{"phases": QUOTED, "width": width}]} | fields


def unstated(*classes, **fields):
    return {"classes": list(classes), "unstated": True} | fields


def list_notice(number, effective, *entries, **fields):
    data = {"format": 3, "exchange": "MIAX", "number": number, "chain": "notices"}
    return data | {"issued": effective, "effective": effective, "relief": list(entries)} | fields


def full_list(number, effective, through, *entries, **fields):
    return list_notice(number, effective, *entries, through=through, list="replace", **fields)


def rollover(number, effective, through, *entries, **fields):
    return list_notice(number, effective, *entries, through=through, list="roll_over", **fields)


def change(number, effective, *entries, **fields):
    return list_notice(number, effective, *entries, list="change", **fields)


# The first quarter of 2040 ends on March 30, which is Good Friday.
Q1 = full_list("Q1", "2040-01-03", "2040-03-30", wide("10", "AGQ", "IBM"), wide("40", "AZO"))
ALERT = list_notice("A1", "2040-02-06", unstated("SNDK", "AGQ", through="2040-03-30"))
