"""The board as the rows of a spreadsheet."""

from collections.abc import Iterator
from decimal import Decimal

from lookup.pages.board.wording import NO_CIRCULAR, change_lines, doubt_lines, relief_lines
from widthdesk.engine.board import Board, Row
from widthdesk.values.money import NO_LIMIT, money
from widthdesk.values.terms import LEAPS, NEAR
from widthdesk.values.tiers import TierTable, common_tiers


def header(board: Board) -> list[str]:
    before = ["symbol", "name", "min_bid", "max_bid", "tightest", "set_by"]
    after = ["warnings", "relief", "by_next_open", "phase", "series", "at"]
    return [*before, *board.question.exchanges, *after]


def lines(board: Board, at: str) -> Iterator[list[object]]:
    """A line for each class and range of bids. With a bid, each class has one."""
    question = board.question
    for row in board.rows:
        words = [
            "; ".join(_warnings(row)),
            "; ".join(relief_lines(row.limits)),
            "; ".join(change_lines(row.changes, board.next_open)),
            question.phase,
            LEAPS if question.leaps else NEAR,
            at,
        ]
        tables = [limit.table for limit in row.limits if limit.table]
        for bids in common_tiers(tables or [TierTable.flat(NO_LIMIT)]):
            bid_range = [bids.first_bid, bids.last_bid] if question.bid is None else [question.bid] * 2
            widths = {limit.exchange.code: _width(limit.table, bids.first_bid) for limit in row.limits}
            least = _width(row.tightest.table, bids.first_bid)
            set_by = [code for code, width in widths.items() if tables and width == least]
            yield [
                row.symbol,
                row.option_class.name,
                *(None if bid is None else Decimal(money(bid)) for bid in bid_range),
                least,
                " ".join(set_by),
                *widths.values(),
                *words,
            ]


def _width(table: TierTable | None, bid: Decimal) -> Decimal | str:
    """A number, or words where there is none. An empty cell would count as zero in a formula."""
    if table is None:
        return NO_CIRCULAR
    width = table.tier_for(bid).width
    return "No limit" if width == NO_LIMIT else Decimal(money(width))


def _warnings(row: Row) -> list[str]:
    warnings = doubt_lines(row.limits)
    if not row.option_class.listed:
        warnings.insert(0, "Not in the directory, so it is answered as an ordinary stock")
    return warnings
