"""Turns the editor's fields into a circular's data, even where they have errors."""

import re
from collections.abc import Iterator
from itertools import count, takewhile

from django.http import QueryDict

from circulars.editor.lists import read_members, read_relieved
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import CHAIN_TABLES, TABLE_ROWS, WIDTH, WIDTHS
from widthdesk.documents.read import FORMAT_VERSION
from widthdesk.documents.write import Data
from widthdesk.values.terms import ALL, PHASES, SERIES_WORDS
from widthdesk.values.text import whole_number_or_none

HEADER = ["number", "subject", "issuer", "issued", "effective", "replaces"]
RELIEF_DETAILS = ["relief_requests_to", "relief_rule", "relief_assumption", "unlisted_relief_through"]
LOWER_EDGES, UPPER_EDGES = ("from", "above"), ("through", "below")


class FormData:
    """The fields under one path."""

    def __init__(self, fields: QueryDict, path: str = "") -> None:
        self.fields, self.path = fields, path

    def under(self, name: object) -> "FormData":
        return FormData(self.fields, f"{self.path}{name}.")

    def text(self, name: str) -> str:
        return re.sub(
            r"[\x00-\x08\x0b-\x1f\ud800-\udfff]", "", str(self.fields.get(self.path + name, ""))
        ).strip()

    def texts(self, names: list[str]) -> Data:
        return {name: self.text(name) for name in names}

    def lines(self, name: str) -> list[str]:
        return [line.strip() for line in self.text(name).split("\n") if line.strip()]

    def whole(self, name: str) -> Data:
        number = whole_number_or_none(self.text(name), least=0)
        return {} if number is None else {name: number}

    def each(self, name: str, always_sent: str) -> Iterator["FormData"]:
        entries = (self.under(f"{name}.{index}") for index in count())
        return takewhile(lambda entry: entry.path + always_sent in self.fields, entries)


def read_editor(fields: QueryDict, chain: str) -> Data:
    sent = FormData(fields)
    data = {
        "format": FORMAT_VERSION,
        "chain": chain,
        **sent.texts(HEADER),
        "tables": {kind: _table(sent.under(f"tables.{kind}"), kind) for kind in CHAIN_TABLES[chain]},
        "notes": sent.lines("notes"),
    }
    if chain == WIDTHS:
        data |= sent.texts(RELIEF_DETAILS)
        data["leaps"] = sent.under("leaps").texts(["months", "index_months"])
        data["relief"] = [_relief(entry) for entry in sent.each("relief", "starts")]
        _fill_in_names([named for relief in data["relief"] for named in relief["classes"]])
    return data


def _table(sent: FormData, kind: str) -> Data:
    columns = [_column(column, kind, at) for at, column in enumerate(sent.each("columns", "number"), 1)]
    return {"columns": columns, "caveats": sent.lines("caveats")}


def _column(sent: FormData, kind: str, position: int) -> Data:
    role, column = (
        sent.text("role"),
        {"number": position, **sent.whole("number"), "starts": sent.text("starts")},
    )
    if role == "breaker" and kind == WIDTH:
        rows = {row: sent.under(f"rows.{row}").texts(["multiple"]) for row in TABLE_ROWS[kind]}
        return column | {"breaker": True, "rows": rows}
    return column | {
        "default": role == "default",
        **({"leaps": bool(sent.text("leaps"))} if kind == WIDTH else {}),
        "classes": read_members(sent.text("classes")),
        "groups": [group.strip() for group in sent.text("groups").split(",") if group.strip()],
        "rows": {row: _amount(sent.under(f"rows.{row}")) for row in TABLE_ROWS[kind]},
    }


def _amount(sent: FormData) -> Data:
    """Every form's fields are sent; only the chosen form's count."""
    if sent.text("form") == "width":
        return sent.texts(["width"])
    if sent.text("form") == "multiple":
        return sent.texts(["multiple"]) | sent.whole("of")
    return {"tiers": [_tier(tier) for tier in sent.each("tiers", "width")]}


def _tier(sent: FormData) -> Data:
    tier = {}
    for end, sides in [("low", LOWER_EDGES), ("high", UPPER_EDGES)]:
        if sent.text(end):
            side = sent.text(f"{end}_side")
            tier[side if side in sides else sides[0]] = sent.text(end)
    return tier | sent.texts(["width"])


def _relief(sent: FormData) -> Data:
    terms = [
        {
            "phases": [phase for phase in PHASES if term.text(phase)],
            "series": term.text("series") if term.text("series") in SERIES_WORDS else ALL,
            **_amount(term),
        }
        for term in sent.each("terms", "form")
    ]
    return {
        "classes": read_relieved(sent.text("classes")),
        "all_classes": bool(sent.text("all_classes")),
        **sent.texts(["starts", "through"]),
        **sent.whole("grant"),
        "terms": terms,
    }


def _fill_in_names(classes: list[Data]) -> None:
    directory = current_rulebook().classes
    for named in classes:
        if "name" not in named and (records := directory.get(named["symbol"].upper())):
            named |= {"name": records[0].name, "dpm": records[0].dpm}
