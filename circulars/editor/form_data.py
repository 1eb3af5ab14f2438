"""Turns the editor's fields into a circular's data, even where they have errors."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count, takewhile
from typing import Any

from django.http import QueryDict
from django.utils import timezone

from circulars.editor import lists
from core.rulebooks import current_rulebook
from core.typed_classes import parse_classes
from widthdesk.documents.parts import BANDS, CHAIN_TABLES, DEFAULT_ROWS, NOTICES, ONLY_ROW, WIDTH, WIDTHS
from widthdesk.documents.read import DRAFT_FORMAT
from widthdesk.documents.write import Data
from widthdesk.exceptions import BadValue
from widthdesk.values.amounts.by_bid import Tiers
from widthdesk.values.amounts.kinds import KINDS, AnyAmount
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.dates import parse_date
from widthdesk.values.relative_dates import spelled_out
from widthdesk.values.terms import ALL, ALL_PHASES, BAND_TABLES, SERIES_WORDS
from widthdesk.values.text import whole_number_or_none

HEADER = ["number", "subject", "issuer", "issued", "effective", "replaces", "source", "through"]
RELIEF_DETAILS = ["relief_requests_to", "relief_rule", "relief_assumption", "unlisted_relief_through"]
LOWER_EDGES, UPPER_EDGES = ("from", "above"), ("through", "below")


def _clean(text: object) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff]", "", str(text)).strip()


def spell_out(text: str, not_before: str = "") -> str:
    """A date such as `today` or `Jan 15` in full. With no year it is the nearest, or the first that fits."""
    earliest = None
    with suppress(BadValue):
        earliest = parse_date(not_before)
    return spelled_out(text, timezone.localdate(), earliest)


@dataclass(frozen=True)
class FormData:
    """The fields under one path. `opened` has the lists that the editor opened with, by name and text.

    `mistakes` collects the boxes that can't be read. `effective` is the document's first day, as text.
    """

    fields: QueryDict
    path: str = ""
    opened: dict[tuple[str, str], list[Any]] = field(default_factory=dict)
    mistakes: dict[str, list[str]] = field(default_factory=dict)
    effective: str = ""

    def under(self, name: object) -> "FormData":
        return replace(self, path=f"{self.path}{name}.")

    def text(self, name: str) -> str:
        return _clean(self.fields.get(self.path + name, ""))

    def texts(self, names: list[str]) -> Data:
        return {name: self.text(name) for name in names}

    def date(self, name: str, not_before: str = "") -> str:
        """The text of a date field, spelled out to show how it was read."""
        return spell_out(self.text(name), not_before)

    def dated(self) -> "FormData":
        """The same fields, with `effective` taken from the heading."""
        return replace(self, effective=self.date("effective") or self.date("issued"))

    def values(self, name: str) -> list[str]:
        return [_clean(value) for value in self.fields.getlist(self.path + name)]

    def ticked(self, names: tuple[str, ...]) -> list[str]:
        return [name for name in names if self.text(name)]

    def entries(self, name: str, read: Callable[[str], list[Any]]) -> list[Any]:
        """The list in a box. One that nobody touched stays as it was, and one with a mistake as typed."""
        text = self.text(name)
        try:
            return self.opened.get((name, text)) or read(text)
        except BadValue as error:
            self.mistakes[self.path + name] = [str(error)]
            return [text]

    def whole(self, name: str) -> Data:
        """The field with its whole number, or nothing if it holds none."""
        number = whole_number_or_none(self.text(name), least=0)
        return {} if number is None else {name: number}

    def each(self, name: str, always_sent: str) -> Iterator["FormData"]:
        """The entries of a numbered list. It ends before the first that lacks the field `always_sent`."""
        entries = (self.under(f"{name}.{index}") for index in count())
        return takewhile(lambda entry: entry.path + always_sent in self.fields, entries)


def rows_of(table: Data, kind: str) -> dict[str, Any]:
    """A table's rows, each with its phases."""
    return (table.get("phases") or DEFAULT_ROWS) if kind == WIDTH else {ONLY_ROW: ()}


def kind_of(amount: Data) -> type[AnyAmount]:
    """The kind of a cell's or a term's data, whose figures may be blank. With none, it is a tier table."""
    for kind in KINDS:
        if any(amount.get(name) not in (None, False) for name in kind.fields()):
            return kind
    return Tiers


def amounts_in(data: Data) -> Iterator[tuple[str, Data]]:
    """Each cell and term whose kind of amount can be chosen, with its path."""
    for kind, table in data["tables"].items():
        for at, column in enumerate(table["columns"]):
            if column.get("breaker"):
                continue
            for row, cell in column["rows"].items():
                yield f"tables.{kind}.columns.{at}.rows.{row}", cell
    for at, relief in enumerate(data["relief"]):
        for index, term in enumerate(relief["terms"]):
            yield f"relief.{at}.terms.{index}", term


def read_editor(fields: QueryDict, opened: Data, mistakes: dict[str, list[str]]) -> Data:
    """A circular's data, from the editor's fields. One that isn't sent has the format's default.

    `opened` is the data that the editor opened with. Lists that can't be read are added to `mistakes`.
    """
    boxes = {(name, _clean(text)): entries for name, text, entries in lists.boxed_lists(opened)}
    sent = FormData(fields, opened=boxes, mistakes=mistakes).dated()
    chain = opened["chain"]
    kinds = [k for k in CHAIN_TABLES[chain] if not (chain == BANDS and sent.text(f"tables.{k}.absent"))]
    data = {
        "format": DRAFT_FORMAT,
        "chain": chain,
        **sent.texts(HEADER + RELIEF_DETAILS),
        "issued": sent.date("issued"),
        "effective": sent.date("effective"),
        "through": sent.date("through", sent.effective),
        "unlisted_relief_through": sent.date("unlisted_relief_through", sent.effective),
        "tables": {kind: _table(sent.under(f"tables.{kind}"), kind) for kind in kinds},
        "relief": [_relief(entry) for entry in sent.each("relief", "starts")],
        "notes": sent.entries("notes", lists.read_lines),
    }
    for _, amount in amounts_in(data):
        data["format"] = max(data["format"], kind_of(amount).first_format)
    days = [spell_out(day, sent.effective) for day in lists.read_days(sent.text("days"))]
    if days and chain != NOTICES:
        data["days"] = days
    if chain == NOTICES:
        data |= _list_fields(sent)
    if chain == WIDTHS:
        data["leaps"] = sent.under("leaps").texts(["months", "index_months"])
        data["underlying_exception"] = sent.text("underlying_exception") != "no"
    return data


def _list_fields(sent: FormData) -> Data:
    """What a notice does to the list."""
    return {
        "list": sent.text("list"),
        "exchanges": sent.values("exchanges"),
        "removed": sent.entries("removed", parse_classes),
        "keeps_wider": bool(sent.text("keeps_wider")),
        "retracted": bool(sent.text("retracted")),
    }


def _table(sent: FormData, kind: str) -> Data:
    table: Data = {"caveats": sent.entries("caveats", lists.read_lines)}
    if kind == WIDTH:
        # One too many is enough for the reader to refuse them.
        rows = sent.values("phases")[: len(ALL_PHASES) + 1]
        phases = {row: sent.under(f"phases.{row}").ticked(ALL_PHASES) for row in rows}
        table["phases"] = phases or {row: list(served) for row, served in DEFAULT_ROWS.items()}
    rows = list(rows_of(table, kind))
    columns = enumerate(sent.each("columns", "number"), 1)
    return table | {"columns": [_column(column, kind, rows, at) for at, column in columns]}


def _column(sent: FormData, kind: str, rows: list[str], position: int) -> Data:
    column = {"number": position, **sent.whole("number"), "starts": sent.date("starts", sent.effective)}
    cells = {row: sent.under(f"rows.{row}") for row in rows}
    if sent.text("role") == "breaker" and kind == WIDTH:
        return column | {"breaker": True, "rows": {row: c.texts(["multiple"]) for row, c in cells.items()}}
    column["default"] = sent.text("role") == "default"
    if kind == WIDTH:
        column["leaps"] = bool(sent.text("leaps"))
    return column | {
        "classes": [_member(each, sent.effective) for each in sent.entries("classes", lists.read_members)],
        "groups": sent.entries("groups", lists.read_groups),
        "rows": {row: _amount(cell) for row, cell in cells.items()},
    }


def _member(member: str | Data, effective: str) -> str | Data:
    """A column's class, with any dates of its own spelled out."""
    if isinstance(member, str):
        return member
    starts = spell_out(member.get("starts", ""), effective)
    return member | {"starts": starts, "through": spell_out(member.get("through", ""), starts or effective)}


def _amount(sent: FormData) -> Data:
    """A cell's or a term's amount. The boxes of every kind are sent, and only the chosen kind's count."""
    kind = next((kind for kind in KINDS if kind.name == sent.text("form")), Tiers)
    if kind is Tiers:
        return {"tiers": [_tier(tier) for tier in sent.each("tiers", "width")]}
    amount = kind.data_from_boxes(sent.texts([figure.name for figure in kind.figures]))
    if kind is Multiple:
        amount |= sent.whole("of")
    return amount


def _tier(sent: FormData) -> Data:
    tier = {}
    for end, sides in [("low", LOWER_EDGES), ("high", UPPER_EDGES)]:
        if sent.text(end):
            side = sent.text(f"{end}_side")
            tier[side if side in sides else sides[0]] = sent.text(end)
    return tier | sent.texts(["width"])


def _relief(sent: FormData) -> Data:
    unstated = bool(sent.text("unstated"))
    terms = [_term(term) for term in sent.each("terms", "form")]
    if unstated:
        # A figure that was typed stays, so that the reader asks which of the two is meant.
        terms = [term for term in terms if _has_figure(term)]
    return {
        "classes": sent.entries("classes", _named_classes),
        "all_classes": bool(sent.text("all_classes")),
        "except_classes": sent.entries("except_classes", parse_classes),
        "exchanges": sent.values("exchanges"),
        "starts": sent.date("starts"),
        "through": sent.date("through", sent.date("starts") or sent.effective),
        **sent.whole("grant"),
        "terms": terms,
        "unstated": unstated,
        "previous": sent.text("previous"),
    }


def _has_figure(term: Data) -> bool:
    if kind_of(term) is Tiers:
        return any(tier["width"] for tier in term.get("tiers", []))
    return any(term.get(name) for name in kind_of(term).fields())


def _term(sent: FormData) -> Data:
    table, series = sent.text("table"), sent.text("series")
    widths = {"phases": sent.ticked(ALL_PHASES), "series": series if series in SERIES_WORDS else ALL}
    scope = {"table": table} if table in BAND_TABLES else widths
    return {**scope, **_amount(sent), "stacks": bool(sent.text("stacks"))}


def _named_classes(text: str) -> list[Data]:
    """Reads the classes of relief. A bare symbol gets its name and DPM from the directory."""
    classes = lists.read_relieved(text)
    directory = current_rulebook().classes
    for named in classes:
        records = directory.get(named["symbol"].upper())
        if records and "name" not in named:
            named |= {"name": records[0].name, "dpm": records[0].dpm}
    return classes
