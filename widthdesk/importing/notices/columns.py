"""What each column of a spreadsheet of classes and widths holds, by its heading."""

import re
from dataclasses import dataclass, field

from widthdesk.importing.cleaning import clean
from widthdesk.importing.grammar import phrase
from widthdesk.importing.notices.notice import Facts
from widthdesk.importing.wording import LEAPS_SERIES, NEAR_SERIES, PHASE_LIST, WIDTHS, phases_in
from widthdesk.tablefiles import Names
from widthdesk.tablefiles.names import plain
from widthdesk.values.terms import ALL_PHASES, LEAPS, NEAR

SYMBOL, NAME, AMOUNT, PREVIOUS, STARTS, THROUGH = "symbol", "name", "amount", "previous", "starts", "through"
# A column that changes nothing, such as where each row was published.
ASIDE = "aside"
LONGEST_HEADING = 100

_SYMBOLS = ["symbol", "ticker", "ticker symbol", "class symbol", "root", "class", "underlying", "issue"]
_NAMES = Names(
    {
        SYMBOL: [
            f"{whose}{word}{plural}"
            for word in _SYMBOLS
            for whose in ("option", "options", "", "issue", "underlying")
            for plural in ("", "s", "es")
        ],
        NAME: [
            *(f"{whose} name" for whose in ("", "company", "security", "issue", "class", "underlying")),
            *("company", "security", "description", "security description"),
        ],
        STARTS: [
            "start",
            "starts",
            "start date",
            "effective",
            "effective date",
            "effective from",
            "from",
            "first day",
        ],
        THROUGH: [
            "end",
            "ends",
            "end date",
            "through",
            "thru",
            "effective through",
            "to",
            "last day",
            "expires",
        ],
        ASIDE: ["notice", "notice number", "circular", "record warnings"],
    }
)
_PHASES = phrase(rf"\b{PHASE_LIST}")
# The words of an amount's heading, by their meaning. Those under "" have none.
_WORDS = {
    NEAR: phrase(rf"\b{NEAR_SERIES}"),
    LEAPS: phrase(rf"\b{LEAPS_SERIES}"),
    PREVIOUS: phrase(r"\b(?:previous(?:ly)?|prior|old)"),
    ASIDE: phrase(r"\bstandard"),
    "multiple": phrase(r"\b(?:multipliers?|multiples?|factor|times|x)"),
    "relief": phrase(r"\b(?:relief|amount|terms?)"),
    "width": phrase(rf"\b(?:{WIDTHS}|wide|usd|dollars)|\$"),
    "": phrase(r"\b(?:new|modified|expanded|extended|max|maximum|valid|in|series|quotes?)"),
}


@dataclass
class SheetColumn:
    """A column of the spreadsheet. `kind` is None if its heading is not understood."""

    index: int
    heading: str
    kind: str | None
    # For an amount: what a bare number is, if the heading says, and the phases and series.
    unit: str = ""
    facts: Facts = field(default_factory=dict)


def read_column(heading: str, index: int = 0) -> SheetColumn:
    """Works out from its heading what a column holds."""
    if len(heading) > LONGEST_HEADING:
        return SheetColumn(index, heading, None)
    # A program that saves a heading twice numbers the second.
    rest = re.sub(r"[ ._]?\d$", "", clean(heading))
    kind = _NAMES.kind_of(rest)
    if kind:
        return SheetColumn(index, heading, kind)
    rest = " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", rest).split())
    facts: Facts = {}
    phases = phases_in(" ".join(found[0] for found in _PHASES.finditer(rest)))
    if phases:
        facts["phases"] = phases
        rest = _PHASES.sub(" ", rest)
    meanings = set()
    for meaning, words in _WORDS.items():
        rest, count = words.subn(" ", rest)
        if count and meaning:
            meanings.add(meaning)
    if re.search(r"[\w%*†¢£¥€]", rest) or not (meanings or facts) or {NEAR, LEAPS} <= meanings:
        return SheetColumn(index, heading, None)
    for series in (NEAR, LEAPS):
        if series in meanings:
            facts["series"] = series
    kind = next((each for each in (ASIDE, PREVIOUS) if each in meanings), AMOUNT)
    return SheetColumn(index, heading, kind, unit=_unit(meanings, has_slash="/" in rest), facts=facts)


def _unit(meanings: set[str], has_slash: bool) -> str:
    """What a bare number is under a heading: "multiple", "width", or "" if the heading doesn't say."""
    # “Width multiplier” is a multiple, but “Width / multiplier” may be either.
    if has_slash and {"multiple", "width"} <= meanings:
        return ""
    if "multiple" in meanings:
        return "multiple"
    return "width" if "width" in meanings else ""


def kind_of(heading: str) -> str | None:
    return read_column(heading).kind


def is_symbol_heading(cell: str) -> bool:
    return _NAMES.kind_of(cell[:LONGEST_HEADING]) == SYMBOL


def read_groups(header: list[str]) -> list[list[SheetColumn]]:
    """The columns of each list. Lists that stand side by side begin with the same heading."""
    columns = [read_column(heading, index) for index, heading in enumerate(header)]
    first = next(column for column in columns if column.kind in (SYMBOL, NAME, AMOUNT))
    groups: list[list[SheetColumn]] = [[]]
    for column in columns:
        if column.index > first.index and plain(column.heading).rstrip("0123456789") == plain(first.heading):
            groups.append([])
        groups[-1].append(column)
    for group in groups:
        _resolve_repeats(group)
        _narrow_general_amounts(group)
    return groups


def _resolve_repeats(group: list[SheetColumn]) -> None:
    """Leaves a list with one column of symbols, one of first days and one of last days."""
    symbols = [column for column in group if column.kind == SYMBOL]
    symbols.sort(key=lambda column: _NAMES.rank_of(column.heading))
    # Beside “Symbol”, “Underlying” or “Issue” is the name.
    for column in symbols[1:]:
        column.kind = NAME
    for kind in (STARTS, THROUGH):
        same_kind = [column for column in group if column.kind == kind]
        for column in same_kind[1:]:
            column.kind = None


def _narrow_general_amounts(group: list[SheetColumn]) -> None:
    """Gives an amount column that names no phases, or no series, those that the other columns leave."""
    amounts = [column for column in group if column.kind == AMOUNT]
    stated = [dict(column.facts) for column in amounts]
    for column, own in zip(amounts, stated, strict=True):
        taken_phases = set()
        free_series = {NEAR, LEAPS}
        for other in stated:
            if other.get("series") == own.get("series"):
                taken_phases.update(other.get("phases", ()))
            if "series" in other and other.get("phases") in (None, own.get("phases")):
                free_series.discard(other["series"])
        if taken_phases and "phases" not in own:
            free_phases = tuple(phase for phase in ALL_PHASES if phase not in taken_phases)
            column.facts["phases"] = free_phases or ALL_PHASES
        if "series" not in own and len(free_series) == 1:
            column.facts["series"] = free_series.pop()
