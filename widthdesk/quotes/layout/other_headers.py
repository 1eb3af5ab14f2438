"""Finding the further headers of files that were joined end to end, and refusing any that differ."""

import re
from itertools import takewhile

import polars as pl

from widthdesk.quotes.cells.columns import repeated
from widthdesk.quotes.kinds import kind_of
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.layout.preamble import read_preamble
from widthdesk.tablefiles import Row, TableError, TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import column_name

_MAX_SUSPECTS = 1000  # How many rows of a batch are looked at one by one.


def refuse_a_table_above(table: TableFile) -> None:
    """Raises TableError if there is another table of quotes above the header.

    The fullest header is the one taken, so quotes under an earlier one would pass for titles.
    """
    filled = [row.filled for row in table.preamble]
    for position, row in enumerate(table.preamble):
        kinds = set(map(kind_of, row.filled))
        if not {"bid", "ask"} <= kinds or _has_numbers(row.filled):
            continue
        # Its rows end at the next headings, and a section's title is none of them.
        rows = takewhile(lambda cells: _has_numbers(cells) or len(cells) < 2, filled[position + 1 :])
        below = sum(_has_numbers(cells) and len(cells) > 1 for cells in rows)
        # Brokers' exports show the underlying's own quote as a table of one row.
        if below > 1 or (below and kinds & {"date", "series", "expiration", "strike"}):
            raise _two_tables(row.line, table.header_line)


def repeated_headers(batch: pl.DataFrame, layout: Layout) -> pl.Series:
    """Which rows repeat the header. Raises TableError for one that puts other columns in its place."""
    column = layout.columns[layout.sides[0] + "bid"]
    bids = batch[column_name(column)]
    # Digits sort before letters, so in most batches no row gets past this.
    has_word = (bids >= "A") | (bids == " " + layout.header[column])
    if not has_word.any():
        return has_word
    own = set(map(plain, layout.header)) - {""}
    words = bids.filter(has_word).unique(maintain_order=True).head(_MAX_SUSPECTS)
    has_word &= bids.is_in([word for word in words if kind_of(word) or plain(word) in own])
    names = {index: column_name(index) for index in layout.columns.values()}
    rows = batch.filter(has_word).unique(list(names.values()), keep="first", maintain_order=True)
    repeats = repeated(False, batch.height)
    for row in rows.head(_MAX_SUSPECTS).iter_rows(named=True):
        cells = {index: row[name] for index, name in names.items()}
        if all(plain(cell) == plain(layout.header[index]) for index, cell in cells.items()):
            same = pl.all_horizontal(pl.col(name) == row[name] for name in names.values())
            repeats |= batch.select(same).to_series()
        elif sum(bool(kind_of(cell) or plain(cell) in own) for cell in cells.values()) > len(cells) / 2:
            raise _two_tables(layout.header_line, row["line"])
    return repeats


def refuse_another_preamble(rows: pl.DataFrame, layout: Layout) -> None:
    """Raises TableError if a row names another time or underlying than the rows above the header."""
    for line, problem, *cells in rows.head(_MAX_SUSPECTS).iter_rows():
        row = Row(line, [cell.strip() for cell in cells])
        if not row.filled or (len(row.filled) > 1 and not problem):
            continue
        for kind, value in read_preamble([row]).items():
            if kind in ("date", "underlying") and layout.above.get(kind, value) != value:
                raise TableError(
                    f"Line {line} gives another {kind} than the rows above the header do. "
                    f"Split the file before line {line}, and check each part on its own."
                )


def _has_numbers(cells: list[str]) -> bool:
    return any(re.match(r"\$?\d+\b", cell) for cell in cells)


def _two_tables(first: int, second: int) -> TableError:
    return TableError(
        f"Lines {first} and {second} are both headers, and their columns differ. "
        f"Split the file before line {second}, and check each part on its own."
    )
