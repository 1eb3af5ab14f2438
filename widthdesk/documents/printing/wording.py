"""The words of a printed circular or notice, which the page, the PDF and the plain text share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from widthdesk.documents.parts import (
    APR,
    CHAIN_NAMES,
    CHANGE,
    NOTICES,
    OEPW,
    REPLACE,
    ROLL_OVER,
    WIDTH,
    Cell,
    CircularTable,
    Column,
    Document,
    PrintedRelief,
)
from widthdesk.documents.write import format_of
from widthdesk.values.dates import long_date
from widthdesk.values.exchanges import BUNDLED_EXCHANGE
from widthdesk.values.money import dollars, width_words
from widthdesk.values.terms import Term
from widthdesk.values.text import listed
from widthdesk.values.tiers import TierTable
from widthdesk.values.trading_days import Cycle, Through, TradingCalendar

# A longer list of classes is printed as columns of bare symbols.
MOST_DESCRIBED = 100
COLUMNS_ACROSS = 4
_INTRODUCTIONS = {
    WIDTH: "The most by which a market maker's ask may exceed its bid.",
    APR: "A market order is within range when the national best bid and offer are at most this far apart.",
    OEPW: "A series opens only within half of this width on either side of the quotes' midpoint.",
}
_ABOUT_TIERS = {WIDTH: "The bid picks the tier.", APR: "The national best bid picks the tier."}
_ORIGINAL = ", original"
_LIST_ACTIONS = {
    CHANGE: "A change. Each class that it names has exactly these terms, and the others keep theirs.",
    REPLACE: "The full list. A class that it doesn't name has no relief on the list.",
    ROLL_OVER: "A rollover. Each class on the list on its last day goes on, but for any change here.",
}
LIST_CHANGES = "Changes to the list"
UNSTATED = "wider, by a figure that is not on file"
# A PDF has to be printable again from its attachment alone, and only a built-in exchange has a condition.
_CONDITIONS = {BUNDLED_EXCHANGE.code: BUNDLED_EXCHANGE.relief_condition}


@dataclass(frozen=True)
class Imprint:
    """Who prints a document, and which edition: a version or a draft, of a restatement or an original.

    `list_changes` are the paragraphs that compare the list after a notice with the one before.
    These texts are a PDF's author, subject and keywords, from which an import prints it again.
    With a `calendar`, each cycle is printed with its last day.
    """

    operator: str
    edition: str
    list_changes: tuple[str, ...] = ()
    calendar: TradingCalendar | None = None

    @classmethod
    def of_original(cls, operator: str, edition: str) -> Self:
        return cls(operator, edition + _ORIGINAL)

    @property
    def restates(self) -> bool:
        return not self.edition.endswith(_ORIGINAL)

    def title(self, document: Document) -> str:
        noun = f"Restatement of {document.noun}" if self.restates else document.noun.capitalize()
        return f"{noun} {document.number}"

    def preface(self, document: Document) -> str:
        if not self.restates:
            return f"{self.edition}. From {self.operator}."
        return (
            f"{self.edition}. Prepared by {self.operator} from its own records, in its own words. "
            f"This is not the exchange's original {document.noun}, and {document.exchange} has not issued or "
            "endorsed it. Where they differ, the original governs."
        )

    def footer(self, document: Document) -> str:
        parts = [document.number, self.edition]
        if self.restates:
            parts.append("Not the exchange's original")
        return " · ".join(parts)

    def file_name(self, document: Document, ending: str) -> str:
        stem = f"{document.number}-restated" if self.restates else document.number
        return f"{stem}.{ending}"


def facts(document: Document, imprint: Imprint) -> list[tuple[str, str]]:
    """The labelled facts at the head of a printed document."""
    is_circular = document.chain != NOTICES
    found = [
        ("Exchange", listed(exchanges_covered(document)) if format_of(document) > 1 else ""),
        ("Subject", document.subject or (CHAIN_NAMES[document.chain] if is_circular else "")),
        ("Retracted", "It was published in error, and has no effect." if document.retracted else ""),
        ("List", list_action(document)),
        ("Issued", long_date(document.issued)),
        ("Effective", effective(document) if is_circular or document.list_action else ""),
        ("Holds only on", listed([long_date(day) for day in document.days])),
        ("Last day", long_date(document.through) if document.through else ""),
        ("Replaces", document.replaces or ("No earlier circular" if document.is_standing else "")),
        ("Original from" if imprint.restates else "From", document.issuer),
        ("Source", document.source),
        ("Relief requests to", document.relief_requests_to),
    ]
    return [(label, value) for label, value in found if value]


def list_action(document: Document) -> str:
    """What a notice does to the list, in two sentences. Empty if it only adds relief."""
    return _LIST_ACTIONS.get(document.list_action, "")


def effective(document: Document) -> str:
    """When a document takes effect."""
    day = long_date(document.effective)
    if document.follows_list:
        return f"When the running list ends, if that is within ten trading days, or else {day} (assumed)"
    return day


def exchanges_covered(document: Document) -> list[str]:
    """A document's own exchange, and any other on which it grants relief."""
    return list(dict.fromkeys([document.exchange, *document.all_exchanges]))


def introduction(kind: str, table: CircularTable) -> str:
    """What a table's figures mean, in a sentence or two."""
    if kind in _ABOUT_TIERS and any(cell.figures for cell in table.cells):
        return f"{_INTRODUCTIONS[kind]} {_ABOUT_TIERS[kind]}"
    return _INTRODUCTIONS[kind]


def column_heading(table: CircularTable, column: Column) -> str:
    heading = "All classes" if column.default and len(table.columns) == 1 else column.heading
    return heading + (f", from {long_date(column.starts)}" if column.starts else "")


def row_headings(table: CircularTable) -> dict[str, str]:
    """The heading of each row. That of a band's only row is empty."""
    named = {row: f"Row {row}: {name}" for row, name in table.row_names.items()}
    return named or dict.fromkeys(table.columns[0].rows, "")


def tier_lines(tiers: TierTable) -> list[tuple[str, str]]:
    return [(tier.bids, width_words(tier.width).capitalize()) for tier in tiers.tiers]


def cell_lines(cell: Cell) -> list[tuple[str, str]]:
    """A cell's lines, each with its bids and width. A cell without a table has only its words."""
    return tier_lines(cell.figures) if cell.figures else [(cell.caption, "")]


def across_the_page(columns: Sequence[Column]) -> list[Sequence[Column]]:
    """The columns, in groups that fit side by side on a page."""
    return [columns[at : at + COLUMNS_ACROSS] for at in range(0, len(columns), COLUMNS_ACROSS)]


def in_rows(symbols: Sequence[str], across: int) -> list[Sequence[str]]:
    return [symbols[at : at + across] for at in range(0, len(symbols), across)]


def _until(through: Through, calendar: TradingCalendar | None) -> str:
    if calendar:
        return calendar.describe(through)
    if through is None:
        return "until withdrawn"
    return (
        f"through the {through.name} cycle" if isinstance(through, Cycle) else f"through {long_date(through)}"
    )


def relief_period(relief: PrintedRelief, calendar: TradingCalendar | None = None) -> str:
    return f"from {long_date(relief.starts)} {_until(relief.through, calendar)}"


def entry_start(document: Document, relief: PrintedRelief) -> str:
    """An entry's first day, in words that follow “from”. Empty if it is simply the entry's own date."""
    return "the list's first day" if document.follows_list and relief.starts == document.effective else ""


def entry_end(document: Document, relief: PrintedRelief) -> str:
    """The end of an entry that takes the list's. Empty for any other."""
    return "through the list's last day" if document.list_action and relief.through is None else ""


def entry_period(document: Document, relief: PrintedRelief, calendar: TradingCalendar | None = None) -> str:
    """An entry's period, which may depend on the list's."""
    starts = entry_start(document, relief) or long_date(relief.starts)
    return f"from {starts} {entry_end(document, relief) or _until(relief.through, calendar)}"


def entry_exchanges(document: Document, relief: PrintedRelief) -> str:
    """An entry's exchanges in words. Empty if all of the document's relief is on its own exchange."""
    return listed(document.exchanges_of(relief)) if any(each.exchanges for each in document.relief) else ""


def relief_lead(document: Document, relief: PrintedRelief, calendar: TradingCalendar | None = None) -> str:
    """An entry's terms, exchanges and period. Tiers follow it as tables."""
    terms = "; ".join(tiers_caption(term) if term.tiers else str(term) for term in relief.terms)
    if relief.unstated:
        terms = UNSTATED
    codes = entry_exchanges(document, relief)
    where = f", on {codes}" if codes else ""
    previously = f" Previously {dollars(relief.previous)}." if relief.previous else ""
    return f"{terms[0].upper()}{terms[1:]}{where}, {entry_period(document, relief, calendar)}.{previously}"


def tiers_caption(term: Term) -> str:
    return f"widths by bid {term.coverage}"


@dataclass(frozen=True)
class ClassList:
    """An entry's classes: after `lead`, either a table with no empty column, or bare `symbols` in order."""

    lead: str
    symbols: Sequence[str] = ()
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


def class_list(relief: PrintedRelief) -> ClassList:
    if relief.all_classes:
        lead = "For all classes except:" if relief.except_classes else "For all classes."
        return ClassList(lead, sorted(relief.except_classes))
    count = len(relief.classes)
    lead = f"For these {count:,} classes:" if count > 1 else "For this class:"
    columns = {
        "Class": [each.symbol for each in relief.classes],
        "Name": [each.name for each in relief.classes],
        "DPM": [each.dpm for each in relief.classes],
    }
    header = [label for label, values in columns.items() if any(values)]
    if len(header) == 1 or count > MOST_DESCRIBED:
        return ClassList(lead, sorted(columns["Class"]))
    rows = list(zip(*(columns[label] for label in header), strict=True))
    return ClassList(lead, header=header, rows=rows)


def removed_list(document: Document) -> ClassList:
    """The classes that a notice takes off the list."""
    count = len(document.removed)
    subject = f"These {count:,} classes leave" if count > 1 else "This class leaves"
    day = "its first day" if document.follows_list else long_date(document.effective)
    return ClassList(f"{subject} the list, from {day}:", sorted(document.removed))


def grant_label(relief: PrintedRelief) -> str:
    """How a note about this entry starts. Such a note is printed with the entry."""
    return f"Grant {relief.grant}, for {relief.scope},"


def entry_notes(document: Document, relief: PrintedRelief) -> list[str]:
    label = grant_label(relief) if relief.grant else None
    return [note for note in document.notes if label and note.startswith(label)]


def general_notes(document: Document) -> list[str]:
    """The notes on a document as a whole, without those that are printed with an entry."""
    labels = tuple(grant_label(relief) for relief in document.relief if relief.grant)
    found = [note for note in document.notes if not note.startswith(labels)]
    if document.keeps_wider:
        found.append("Earlier relief that is wider than this runs on to its own end.")
    return found


def notes(document: Document, calendar: TradingCalendar | None = None) -> list[str]:
    """Everything that is printed under “Notes”."""
    found = [
        *general_notes(document),
        *(each for table in document.tables.values() for each in table.caveats),
    ]
    if document.days:
        found.append(
            "On other days, and for a class that no column here covers, the standing circular holds."
        )
    if WIDTH in document.tables:
        found += _about_widths(document)
    if document.unlisted_relief_through:
        period = _until(document.unlisted_relief_through, calendar)
        found.append(f"Classes that are not named here have relief {period}.")
    if document.relief:
        found.append(relief_conditions(document))
    if document.relief and document.relief_assumption:
        found.append(f"Assumed: {document.relief_assumption}")
    return found


def relief_conditions(document: Document) -> str:
    condition = _CONDITIONS.get(document.exchange)
    rule = f" under {document.relief_rule}" if document.relief_rule else ""
    granted = rule + (f" on condition that {condition}" if condition else "")
    return f"Relief is granted{granted}, and can be withdrawn." if granted else "Relief can be withdrawn."


def _about_widths(document: Document) -> list[str]:
    found = []
    if any(column.breaker for column in document.tables[WIDTH].columns):
        found.append(
            "The breaker column holds for options on a stock or ETF while its short sale circuit breaker "
            "is in effect (SEC Rule 201)."
        )
    if document.underlying_exception:
        found.append(
            "A series at or in the money may be quoted as wide as its underlying's primary market, "
            "if that is wider."
        )
    else:
        found.append(
            "These widths also hold for series in the money, however wide the underlying's market is."
        )
    found.append(
        f"A series counts as a LEAPS here when it expires {document.leaps_months} or more months ahead, or "
        f"{document.index_leaps_months} for an index. This is an assumption."
    )
    found.append("Relief granted earlier runs to its end, wherever it is wider than this table.")
    return found
