"""Plain data to a Document. Every error is reported under its path."""

import re
from typing import Any

from widthdesk.documents.parts import CHAIN_TABLES, WIDTHS, Document, PrintedRelief, ReliefClass
from widthdesk.documents.read_tables import read_table, whole_number
from widthdesk.exceptions import BadValue
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.series import parse_symbol
from widthdesk.values.terms import read_terms
from widthdesk.values.text import one_of, parse_yes_no, quoted
from widthdesk.values.trading_days import latest_day, parse_through
from widthdesk.values.validation import Node

FORMAT_VERSION = 1
MAX_RELIEF_CLASSES = 10_000
FIELDS = [
    "format", "number", "chain", "subject", "issuer", "issued", "effective", "replaces",
    "relief_requests_to", "relief_rule", "unlisted_relief_through", "leaps", "tables", "relief",
    "relief_assumption", "notes",
]  # fmt: skip


def parse_number(value: object) -> str:
    """A circular's number, in capitals. It has to fit in a URL."""
    number = re.sub("[\u2010-\u2014]", "-", "".join(str(value).split())).upper()
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9._-]{0,39}", number):
        raise BadValue(
            f"{quoted(value)} is not a circular number. "
            "Use up to 40 letters, digits, hyphens, points and underscores."
        )
    return number


def read_document(data: Any) -> Document:
    """Raises BadInput."""
    node = Node(data)
    if node.has_only(FIELDS):
        node["format"].required(_parse_format)
    if not node["format"].is_valid or not isinstance(data, dict):
        node.raise_errors()
    number = node["number"].required(parse_number)
    chain = node["chain"].required(one_of(*CHAIN_TABLES))
    issued = node["issued"].required(parse_date)
    replaces = node["replaces"].optional(parse_number) or ""
    if replaces and replaces == number:
        node["replaces"].refuse(f"{number} can't replace itself. Name the circular before it.")
    tables = {}
    if chain and node["tables"].has_only(CHAIN_TABLES[chain]):
        tables = {kind: read_table(node["tables"][kind], kind) for kind in CHAIN_TABLES[chain]}
    if chain not in (None, WIDTHS) and node["relief"].value:
        node["relief"].refuse("Relief doesn't affect APR or OEPW. Move it to a bid-ask circular.")
    if node["leaps"].given:
        node["leaps"].has_only(["months", "index_months"])
    details: dict[str, Any] = {
        "effective": node["effective"].optional(parse_date) or issued,
        "unlisted_relief_through": node["unlisted_relief_through"].optional(parse_through),
        "leaps_months": node["leaps"]["months"].optional(whole_number(120)) or Document.leaps_months,
        "index_leaps_months": node["leaps"]["index_months"].optional(whole_number(120))
        or Document.index_leaps_months,
        "relief": tuple(filter(None, map(_read_relief, node["relief"].items(1000)))),
        "relief_assumption": node["relief_assumption"].text(1000),
        "notes": tuple(filter(None, (note.text(2000) for note in node["notes"].items(50)))),
        **{name: node[name].text() for name in ("issuer", "subject", "relief_requests_to", "relief_rule")},
    }
    node.raise_errors()
    assert number and chain and issued
    return Document(number=number, chain=chain, issued=issued, replaces=replaces, tables=tables, **details)


def _parse_format(value: object) -> int:
    if str(value).strip() != str(FORMAT_VERSION):
        raise BadValue(f"Format {quoted(value)} is not known. This release reads format {FORMAT_VERSION}.")
    return FORMAT_VERSION


def read_relief(data: Any) -> tuple[PrintedRelief, ...]:
    node = Node(data, "relief")
    relief = tuple(filter(None, map(_read_relief, node.items(1000))))
    node.raise_errors()
    return relief


def _read_relief(node: Node) -> PrintedRelief | None:
    if not node.has_only(["classes", "all_classes", "starts", "through", "terms", "grant"]):
        return None
    all_classes = bool(node["all_classes"].optional(parse_yes_no))
    items = node["classes"].items(MAX_RELIEF_CLASSES, required=not all_classes)
    if all_classes and items:
        node["classes"].refuse("Give classes or all_classes, not both.")
    classes = tuple(filter(None, map(_read_relief_class, items)))
    starts, through = node["starts"].required(parse_date), node["through"].optional(parse_through)
    if starts and latest_day(through) < starts:
        node["through"].refuse(f"{through} ends before the start, {long_date(starts)}. Give a later end.")
    terms, grant = read_terms(node["terms"]), node["grant"].optional(whole_number(2**31 - 1))
    return PrintedRelief(classes, terms, starts, through, all_classes, grant) if starts else None


def _read_relief_class(node: Node) -> ReliefClass | None:
    is_mapping = isinstance(node.value, dict) and node.has_only(["symbol", "name", "dpm"])
    symbol = (node["symbol"] if is_mapping else node).required(parse_symbol)
    return ReliefClass(symbol, node["name"].text(), node["dpm"].text()) if symbol else None


def tidy_number(typed: object) -> str:
    """A circular's number in its one spelling, or an empty string if it can't be one."""
    try:
        return parse_number(typed)
    except BadValue:
        return ""
