"""Reading a block of delimited text into a batch. Only its irregular lines pass through Python."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from widthdesk.tablefiles.records import MAX_RECORD_LINES, Dialect
from widthdesk.tablefiles.regular import parse_cells, read_regular
from widthdesk.tablefiles.table import Row, column_name

# An irregular line takes some hundred bytes, however short it is.
_MAX_IRREGULAR_LINES = 2**18

# A batch, how many lines it took, and the lines that it left for the next one.
Read = tuple[pl.DataFrame, int, bytes]


def read_block(
    block: bytes, dialect: Dialect, columns: Sequence[int], *, first_line: int, margin: int
) -> Iterator[Read]:
    """Reads a block as one batch or, if it has very many lines and some are irregular, as several.

    Lines are left from a quoted row in the last `margin` lines, since its cell may go on in that block.
    """
    cells = read_regular(block, dialect, columns)
    if cells is not None:
        lines = pl.int_range(first_line, first_line + cells.height, eager=True)
        yield _batch(lines, cells), cells.height, b""
        return
    pieces = _pieces(block)
    rest = b""
    for number, piece in enumerate(pieces, 1):
        piece_margin = margin if number == len(pieces) else MAX_RECORD_LINES
        batch, taken, rest = _read_irregular(
            rest + piece, dialect, columns, first_line=first_line, margin=piece_margin
        )
        first_line += taken
        yield batch, taken, rest


def _pieces(block: bytes) -> list[bytes]:
    """Cuts a block between lines, so that no piece has too many."""
    if block.count(b"\n") <= _MAX_IRREGULAR_LINES:
        return [block]
    pieces = []
    start = 0
    while start < len(block):
        end = block.find(b"\n", start + _MAX_IRREGULAR_LINES) + 1 or len(block)
        pieces.append(block[start:end])
        start = end
    return pieces


def _read_irregular(
    block: bytes, dialect: Dialect, columns: Sequence[int], *, first_line: int, margin: int
) -> Read:
    texts = pl.Series([block.decode()]).str.split("\n").explode()[:-1]
    try:
        regular = _regular_lines(texts, dialect)
        return _read_mixed(texts, regular, dialect, columns, first_line=first_line, margin=margin)
    except pl.exceptions.PolarsError:
        regular = pl.repeat(False, len(texts), eager=True)
        return _read_mixed(texts, regular, dialect, columns, first_line=first_line, margin=margin)


def _regular_lines(texts: pl.Series, dialect: Dialect) -> pl.Series:
    """Which lines are each one whole row, with the right number of cells."""
    if dialect.separator == " ":
        return pl.repeat(False, len(texts), eager=True)
    separator = f"\\x{ord(dialect.separator):02x}"
    cell = f'(?:"(?:[^"]|"")*"|[^"{separator}]*)'
    bare = texts.str.replace_all('"[^"]*"', "x")
    cells = bare.str.count_matches(dialect.separator, literal=True) + 1
    filled = bare.str.strip_chars_end(dialect.separator + " ").str.count_matches(
        dialect.separator, literal=True
    )
    return (
        texts.str.contains(f"^{cell}(?:{separator}{cell})*$")
        & texts.str.contains(f'[^\\s"{separator}]')
        & (cells >= (1 if dialect.short_rows else dialect.width))
        & (filled < dialect.width)
    )


def _read_mixed(
    texts: pl.Series,
    regular: pl.Series,
    dialect: Dialect,
    columns: Sequence[int],
    *,
    first_line: int,
    margin: int,
) -> Read:
    """Reads the `regular` lines in Polars and the others in Python."""
    blank = re.escape(dialect.separator) if dialect.separator not in " \t" else ""
    irregular = (~regular & texts.str.contains(f"[^\\s{blank}]")).arg_true().to_list()
    lines = texts.to_list() if irregular else []
    end = len(texts)
    done = 0
    rows: list[Row] = []
    continued: list[int] = []  # The further lines of rows that take several.
    for index in irregular:
        if index < done:
            continue
        if index >= len(texts) - margin and '"' in lines[index]:
            end = index
            break
        row, taken = dialect.record(lines[index : index + MAX_RECORD_LINES], start=0, line=first_line + index)
        done = index + taken
        continued.extend(range(index + 1, done))
        if any(row.cells):
            rows.append(row)
    kept = regular.clone().scatter(continued, False)[:end].arg_true()
    batch = _from_rows(rows, columns)
    if len(kept):
        text = texts.gather(kept).str.join("\n").item() + "\n"
        # The first line tells Polars how many columns there are, so it has to be a full one.
        full = dialect.separator.join("x" for _ in range(dialect.width)) + "\n"
        cells = parse_cells((full + text).encode(), dialect.separator, dialect.width, columns)[1:]
        batch = pl.concat([_batch(kept.cast(pl.Int64) + first_line, cells), batch]).sort("line")
    return batch, end, "".join(line + "\n" for line in lines[end:]).encode()


def _batch(lines: pl.Series, cells: pl.DataFrame) -> pl.DataFrame:
    return cells.select(lines.alias("line"), pl.lit(None, pl.String).alias("problem"), pl.all())


def _from_rows(rows: list[Row], columns: Sequence[int]) -> pl.DataFrame:
    cells = {column_name(i): [row.cells[i] if i < len(row.cells) else "" for row in rows] for i in columns}
    return pl.DataFrame(
        {"line": [row.line for row in rows], "problem": [row.problem or None for row in rows], **cells},
        schema={"line": pl.Int64, "problem": pl.String, **dict.fromkeys(cells, pl.String)},
    )
