"""Plain data to a Document. Every error is reported under its path."""

import re
from collections.abc import Callable
from datetime import date
from sys import intern
from typing import Any, NamedTuple, TypeVar

from widthdesk.documents.parts import (
    BANDS,
    CHAIN_TABLES,
    CHANGE,
    FULL_LISTS,
    LIST_ACTIONS,
    NOTICES,
    REPLACE,
    ROLL_OVER,
    WIDTH,
    WIDTHS,
    CircularTable,
    Document,
    PrintedRelief,
    ReliefClass,
)
from widthdesk.documents.read_tables import read_table, read_texts, whole_number
from widthdesk.exceptions import BadValue
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.exchanges import CBOE, MAX_EXCHANGES, parse_exchange
from widthdesk.values.series import parse_symbol
from widthdesk.values.terms import read_terms
from widthdesk.values.text import one_of, parse_text, parse_yes_no, quoted, some_of, whole_number_or_none
from widthdesk.values.tiers import parse_width
from widthdesk.values.trading_days import latest_day, parse_through
from widthdesk.values.validation import Node, remembered
from widthdesk.values.when import When

T = TypeVar("T")

# The latest format, and the one that a draft states unless it needs a later one.
FORMAT_VERSION = 3
DRAFT_FORMAT = 2
MAX_DAYS = 1000
MAX_RELIEF_CLASSES = 10_000
EXCEPTIONS_NEED_ALL = "Only relief for all classes has exceptions. Choose all classes, or leave these out."
FIELDS = [
    "format", "number", "chain", "subject", "issuer", "issued", "effective", "replaces",
    "relief_requests_to", "relief_rule", "unlisted_relief_through", "leaps", "tables", "relief",
    "relief_assumption", "notes", "exchange", "source", "through", "days", "underlying_exception",
    "list", "exchanges", "removed", "keeps_wider", "retracted",
]  # fmt: skip
RELIEF_FIELDS = [
    "classes", "all_classes", "except_classes", "exchanges", "starts", "through", "terms", "grant",
    "previous", "unstated",
]  # fmt: skip


class _Defaults(NamedTuple):
    """What an entry of relief has, unless it says otherwise. It can't end after `last_day`."""

    exchanges: tuple[str, ...] = ()
    starts: date | None = None
    last_day: date | None = None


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
    """Reads a circular or a notice. Data that names no exchange is the bundled one's. Raises BadInput."""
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
    when = _read_when(node, issued)
    tables = _read_tables(node["tables"], chain, needs_default=not node["days"].value) if chain else {}
    exchange = node["exchange"].optional(parse_exchange) or CBOE
    exchanges = _read_list(node["exchanges"], MAX_EXCHANGES, parse_exchange) or (exchange,)
    defaults = _Defaults(exchanges, when.starts, when.through) if chain == NOTICES else _Defaults(exchanges)
    relief = _read_entries(node["relief"], defaults)
    _check_kind(node, chain, relief)
    if node["leaps"].given:
        node["leaps"].has_only(["months", "index_months"])
    details: dict[str, Any] = {
        "effective": when.starts,
        "through": when.through,
        "days": when.days,
        "exchange": exchange,
        "exchanges": () if exchanges == (exchange,) else exchanges,
        **_read_list_fields(node, relief),
        "source": node["source"].optional(_parse_address) or "",
        "underlying_exception": node["underlying_exception"].optional(parse_yes_no) is not False,
        "unlisted_relief_through": node["unlisted_relief_through"].optional(parse_through),
        "leaps_months": node["leaps"]["months"].optional(whole_number(120)) or Document.leaps_months,
        "index_leaps_months": node["leaps"]["index_months"].optional(whole_number(120))
        or Document.index_leaps_months,
        "relief": relief,
        "relief_assumption": node["relief_assumption"].text(1000),
        "notes": read_texts(node["notes"], most=1000, longest=2000),
        **{name: node[name].text() for name in ("issuer", "subject", "relief_requests_to", "relief_rule")},
    }
    node.raise_errors()
    assert number and chain and issued
    return Document(number=number, chain=chain, issued=issued, replaces=replaces, tables=tables, **details)


def _parse_format(value: object) -> int:
    version = whole_number_or_none(value, most=FORMAT_VERSION)
    if version:
        return version
    raise BadValue(f"Format {quoted(value)} is not known. This release reads formats 1 to {FORMAT_VERSION}.")


def _parse_address(value: object) -> str:
    """Reads a web address. Pages link to it, so it can be nothing else."""
    address = parse_text(value, 500)
    if not (address.isprintable() and re.fullmatch(r"https?://[^\s/]\S*", address, re.IGNORECASE)):
        raise BadValue(f"{quoted(value)} is not a web address. Give one that starts with https://.")
    return address


def _read_when(node: Node, issued: date | None) -> When:
    """Reads the days on which a document holds."""
    days = sorted(_read_list(node["days"], MAX_DAYS, parse_date))
    starts = node["effective"].optional(parse_date)
    if starts is None and issued:
        starts = min([issued, *days])
    when = When(starts, node["through"].optional(parse_date))
    outside = [day for day in days if not when.holds_on(day)]
    if starts and when.through and when.through < starts:
        node["through"].refuse(f"{long_date(when.through)} is before it takes effect. Give a later day.")
    elif outside:
        node["days"].refuse(
            f"It holds {when}, which leaves out {long_date(outside[0])}. Correct one of the two."
        )
    return when._replace(days=tuple(days))


def _read_tables(node: Node, chain: str, needs_default: bool) -> dict[str, CircularTable]:
    kinds = CHAIN_TABLES[chain]
    if not kinds or not node.has_only(kinds):
        return {}
    # A bands circular needs just one of its two.
    given = [kind for kind in kinds if node[kind].given] or kinds[:1]
    return {kind: read_table(node[kind], kind, needs_default) for kind in given}


def _check_kind(node: Node, chain: str | None, relief: tuple[PrintedRelief, ...]) -> None:
    """Refuses what this kind of document can't have, since it would otherwise be passed over."""
    if chain != WIDTHS and node["underlying_exception"].optional(parse_yes_no) is False:
        node["underlying_exception"].refuse("Only a bid-ask circular can say this. Move it to that one.")
    if chain == NOTICES:
        for name in ("tables", "replaces", "days"):
            if node[name].value:
                node[name].refuse("A notice only grants relief. Leave this out, or write a circular.")
        says_more = node["removed"].value or node["unlisted_relief_through"].value
        if not (
            node["relief"].value or says_more or node["list"].optional(one_of(*LIST_ACTIONS)) == ROLL_OVER
        ):
            node["relief"].refuse(
                "A notice needs relief. Give at least one entry, with its classes and terms."
            )
        return
    for name in ("list", "exchanges", "removed"):
        if node[name].value:
            node[name].refuse("Only a notice can say this. Move it to a notice.")
    if node["retracted"].optional(parse_yes_no):
        node["retracted"].refuse("Only a notice can be retracted. Correct the circular, or replace it.")
    if any(entry.unstated for entry in relief):
        node["relief"].refuse("Only a notice can leave a figure unstated. Move that entry to a notice.")
    elif node["days"].value and relief:
        node["relief"].refuse("A circular that holds on listed days can't grant relief. Move it to a notice.")
    elif chain == BANDS and any(term.table == WIDTH for entry in relief for term in entry.terms):
        node["relief"].refuse("Relief of widths doesn't affect APR or OEPW. Move it to a bid-ask circular.")


def _read_list_fields(node: Node, relief: tuple[PrintedRelief, ...]) -> dict[str, Any]:
    """Reads what a notice does to a list, as a Document's fields."""
    action = node["list"].optional(one_of(*LIST_ACTIONS)) or ""
    removed = _read_list(node["removed"], MAX_RELIEF_CLASSES, parse_symbol)
    keeps_wider = bool(node["keeps_wider"].optional(parse_yes_no))
    if action in FULL_LISTS and not node["through"].value:
        node["through"].refuse("A full list or a rollover needs its last day. Give it.")
    if not node["list"].value:
        remedy = f"Say what it does to the list: {CHANGE}, {REPLACE} or {ROLL_OVER}."
        if removed:
            node["removed"].refuse(f"A notice that only adds relief removes no class. {remedy}")
        if keeps_wider:
            node["keeps_wider"].refuse(f"A notice that only adds relief replaces none. {remedy}")
    named = {each.symbol for entry in relief for each in entry.classes}
    both = [symbol for symbol in removed if symbol in named]
    if both:
        node["removed"].refuse(f"It both removes {some_of(both)} and gives it relief. Keep one of the two.")
    if action and any(entry.grant for entry in relief):
        node["list"].refuse("A notice that announces the desk's grants changes no list. Write two notices.")
    return {
        "list_action": action,
        "removed": removed,
        "keeps_wider": keeps_wider,
        "follows_list": action in FULL_LISTS and not node["effective"].value,
        "retracted": bool(node["retracted"].optional(parse_yes_no)),
    }


def read_relief(data: Any) -> tuple[PrintedRelief, ...]:
    """Reads a document's entries of relief, as `relief_to_data` wrote them. Raises BadInput."""
    node = Node(data, "relief")
    relief = _read_entries(node, _Defaults())
    node.raise_errors()
    return relief


def _read_entries(node: Node, defaults: _Defaults) -> tuple[PrintedRelief, ...]:
    entries = [_read_relief(item, defaults) for item in node.items(1000)]
    return tuple(entry for entry in entries if entry)


def _read_relief(node: Node, defaults: _Defaults) -> PrintedRelief | None:
    """Reads one entry of relief."""
    if not node.has_only(RELIEF_FIELDS):
        return None
    last_day = defaults.last_day
    all_classes = bool(node["all_classes"].optional(parse_yes_no))
    items = node["classes"].items(MAX_RELIEF_CLASSES, required=not all_classes)
    if all_classes and items:
        node["classes"].refuse("Give classes or all_classes, not both.")
    classes = [_read_relief_class(item) for item in items]
    excepted = _read_list(node["except_classes"], MAX_RELIEF_CLASSES, parse_symbol)
    if excepted and not all_classes:
        node["except_classes"].refuse(EXCEPTIONS_NEED_ALL)
    exchanges = _read_list(node["exchanges"], MAX_EXCHANGES, parse_exchange)
    starts: date | None
    if defaults.starts:
        starts = node["starts"].optional(parse_date) or defaults.starts
    else:
        starts = node["starts"].required(parse_date)
    through = node["through"].optional(parse_through) or last_day
    if starts and latest_day(through) < starts:
        node["through"].refuse(f"{through} ends before the start, {long_date(starts)}. Give a later end.")
    elif last_day and latest_day(through) > last_day:
        node["through"].refuse(
            f"{through} is past the notice's last day, {last_day}. Correct one of the two."
        )
    grant = node["grant"].optional(whole_number(2**31 - 1))
    unstated = bool(node["unstated"].optional(parse_yes_no))
    terms = () if unstated else read_terms(node["terms"])
    if unstated and (node["terms"].value or grant):
        node["unstated"].refuse("Its figures are given, so they are not unstated. Keep one of the two.")
    if unstated and all_classes:
        node["unstated"].refuse("Name the classes, or give the notice an unlisted_relief_through instead.")
    previous = node["previous"].optional(parse_width)
    if previous and all_classes:
        node["previous"].refuse("Only named classes have a previous width. Leave this out.")
    if starts is None:
        return None
    return PrintedRelief(
        classes=tuple(named for named in classes if named),
        terms=terms,
        starts=starts,
        through=through,
        all_classes=all_classes,
        grant=grant,
        except_classes=excepted,
        exchanges=() if exchanges == defaults.exchanges else exchanges,
        previous=previous,
        unstated=unstated,
    )


def _read_list(node: Node, most: int, parse: Callable[[object], T]) -> tuple[T, ...]:
    """Reads a list of single values, and keeps each one once."""
    values = [item.required(parse) for item in node.items(most)]
    return tuple(dict.fromkeys(value for value in values if value))


# List after list prints the same classes.
@remembered
def _read_relief_class(node: Node) -> ReliefClass | None:
    is_mapping = isinstance(node.value, dict) and node.has_only(["symbol", "name", "dpm"])
    symbol = (node["symbol"] if is_mapping else node).required(parse_symbol)
    return ReliefClass(intern(symbol), node["name"].text(), node["dpm"].text()) if symbol else None


def tidy_number(typed: object) -> str:
    """A circular's number in its one spelling, or an empty string if it can't be one."""
    try:
        return parse_number(typed)
    except BadValue:
        return ""
