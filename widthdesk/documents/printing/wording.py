"""The words of a printed circular, which the page and the PDF share."""

from collections.abc import Sequence
from dataclasses import dataclass

from widthdesk.documents.parts import APR, CHAIN_NAMES, OEPW, WIDTH, Cell, Column, Document, PrintedRelief
from widthdesk.values.dates import long_date
from widthdesk.values.money import dollars
from widthdesk.values.trading_days import Cycle, Through

COLUMNS_ACROSS = 4
TABLE_INTRODUCTIONS = {
    WIDTH: "The most by which a market maker's ask may exceed its bid. The bid picks the tier.",
    APR: "A market order is within range when the national best bid and offer are at most this far apart. "
    "The national best bid picks the tier.",
    OEPW: "A series opens only within half of this width on either side of the quotes' midpoint.",
}


@dataclass(frozen=True)
class Imprint:
    """Who prints a circular, and which edition: a version or a draft."""

    operator: str
    edition: str

    @property
    def notice(self) -> str:
        return (
            f"Prepared by {self.operator} from its own records, in its own words. This is not the exchange's "
            "original circular, and Cboe has not issued or endorsed it. Where they differ, "
            "the original governs."
        )


def facts(document: Document) -> list[tuple[str, str]]:
    found = [
        ("Subject", document.subject or CHAIN_NAMES[document.chain]),
        ("Issued", long_date(document.issued)),
        ("Effective", long_date(document.effective)),
        ("Replaces", document.replaces or "No earlier circular"),
        ("Original from", document.issuer),
        ("Relief requests to", document.relief_requests_to),
    ]
    return [(label, value) for label, value in found if value]


def column_heading(column: Column) -> str:
    return column.heading + (f", from {long_date(column.starts)}" if column.starts else "")


def cell_lines(cell: Cell) -> list[tuple[str, str]]:
    """A cell's lines, each with its bids and width. A multiple has only its words."""
    if cell.tiers:
        return [(tier.bids, dollars(tier.width)) for tier in cell.tiers.tiers]
    return [("any bid", dollars(cell.width))] if cell.width else [(cell.multiple_words, "")]


def across_the_page(columns: Sequence[Column]) -> list[Sequence[Column]]:
    return [columns[at : at + COLUMNS_ACROSS] for at in range(0, len(columns), COLUMNS_ACROSS)]


def _until(through: Through) -> str:
    if through is None:
        return "until withdrawn"
    return (
        f"through the {through.name} cycle" if isinstance(through, Cycle) else f"through {long_date(through)}"
    )


def relief_period(relief: PrintedRelief) -> str:
    return f"from {long_date(relief.starts)} {_until(relief.through)}"


def notes(document: Document) -> list[str]:
    found = [*document.notes, *(caveat for table in document.tables.values() for caveat in table.caveats)]
    if WIDTH not in document.tables:
        return found
    if any(column.breaker for column in document.tables[WIDTH].columns):
        found.append(
            "The breaker column holds for options on a stock or ETF while its short sale "
            "circuit breaker is in "
            "effect (SEC Rule 201)."
        )
    found += [
        "A series at or in the money may be quoted as wide as its underlying's primary "
        "market, if that is wider.",
        f"A series counts as a LEAPS here when it expires {document.leaps_months} or more months ahead, or "
        f"{document.index_leaps_months} for an index. This is an assumption.",
        "Relief granted earlier runs to its end, wherever it is wider than this table.",
    ]
    if document.unlisted_relief_through:
        found.append(
            f"Classes that are not named here have relief {_until(document.unlisted_relief_through)}."
        )
    if document.relief:
        rule = f" under {document.relief_rule}" if document.relief_rule else ""
        found.append(f"Relief is granted{rule} on condition of competitive markets, and can be withdrawn.")
    if document.relief and document.relief_assumption:
        found.append(f"Assumed: {document.relief_assumption}")
    return found
