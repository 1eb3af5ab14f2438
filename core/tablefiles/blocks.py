"""Reading a block of delimited text into a batch. Only its irregular lines pass through Python."""

import re
from collections.abc import Sequence

import polars as pl

from core.tablefiles.records import MAX_RECORD_LINES, Dialect
from core.tablefiles.table import Row, column_name


def read_block(
    block: bytes, dialect: Dialect, columns: Sequence[int], first_line: int, margin: int
) -> tuple[pl.DataFrame, int, bytes]:
    """The batch, how many lines it took, and those of the last `margin` lines that must wait."""
    if (cells := _read_regular(block, dialect, columns)) is not None:
        lines = pl.int_range(first_line, first_line + cells.height, eager=True)
        return _batch(lines, cells), cells.height, b""
    texts = pl.Series([block.decode()]).str.split("\n").explode()[:-1]
    try:
        return _read_mixed(texts, _regular_lines(texts, dialect), dialect, columns, first_line, margin)
    except pl.exceptions.PolarsError:
        nothing = pl.repeat(False, len(texts), eager=True)
        return _read_mixed(texts, nothing, dialect, columns, first_line, margin)


def _read_regular(block: bytes, dialect: Dialect, columns: Sequence[int]) -> pl.DataFrame | None:
    """The cells, if each line is one whole row. Polars would pad or cut any other without a word."""
    if dialect.separator == " " or not block:
        return None
    cells = _read_all_filled(block, dialect) if len(columns) == dialect.width and b'"' not in block else None
    cells = _read_outlined(block, dialect, columns) if cells is None else cells
    if cells is None:
        return None
    cells = cells.select(map(column_name, columns))
    return None if _has_blank_row(cells) else cells


def _read_all_filled(block: bytes, dialect: Dialect) -> pl.DataFrame | None:
    """With every column read, a long row is an error and a short one has an empty last cell."""
    try:
        cells = _parse(block, dialect.separator, dialect.width, range(dialect.width), cut_long_rows=False)
    except pl.exceptions.PolarsError:
        return None
    return None if (cells[:, -1] == "").any() else cells


def _read_outlined(block: bytes, dialect: Dialect, columns: Sequence[int]) -> pl.DataFrame | None:
    """With all but separators and line ends taken out, regular lines all look the same."""
    separator = dialect.separator.encode()
    outline = block.translate(None, bytes(set(range(256)) - set(separator + b'"\n')))
    if b'"' in outline:
        outline = outline.replace(b'""', b"")
        if separator + b' "' in block:
            return None
    fields = outline.index(b"\n") + 1
    lines, spare = len(outline) // fields, range(dialect.width, fields)
    if not 0 <= fields - dialect.width <= 8 or outline != (separator * (fields - 1) + b"\n") * lines:
        return None
    try:
        cells = _parse(block, dialect.separator, fields, [*columns, *spare])
    except pl.exceptions.PolarsError:
        return None
    overflows = any((cells[column_name(index)] != "").any() for index in spare)
    return None if cells.height != lines or overflows else cells


def _has_blank_row(cells: pl.DataFrame) -> bool:
    for column in cells.columns:
        if str(cells[column].min()) >= "!":  # Blank text would sort first.
            return False
        cells = cells.filter(cells[column].str.strip_chars() == "")
        if not cells.height:
            return False
    return True


def _regular_lines(texts: pl.Series, dialect: Dialect) -> pl.Series:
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
    first_line: int,
    margin: int,
) -> tuple[pl.DataFrame, int, bytes]:
    blank = re.escape(dialect.separator) if dialect.separator not in " \t" else ""
    odd = (~regular & texts.str.contains(f"[^\\s{blank}]")).arg_true().to_list()
    lines = texts.to_list() if odd else []
    end, done = len(texts), 0
    rows: list[Row] = []
    continued: list[int] = []
    for index in odd:
        if index < done:
            continue
        if index >= len(texts) - margin and '"' in lines[index]:
            end = index
            break
        row, taken = dialect.record(lines[index : index + MAX_RECORD_LINES], 0, first_line + index)
        done = index + taken
        continued.extend(range(index + 1, done))
        if any(row.cells):
            rows.append(row)
    kept = regular.clone().scatter(continued, False)[:end].arg_true()
    batch = _from_rows(rows, columns)
    if len(kept):
        text = texts.gather(kept).str.join("\n").item() + "\n"
        # The first line tells Polars how many columns there are, so it has to be a full one.
        full = dialect.separator.join("x" * dialect.width) + "\n"
        cells = _parse((full + text).encode(), dialect.separator, dialect.width, columns)[1:]
        batch = pl.concat([_batch(kept.cast(pl.Int64) + first_line, cells), batch]).sort("line")
    return batch, end, "".join(line + "\n" for line in lines[end:]).encode()


def _parse(
    data: bytes, separator: str, fields: int, columns: Sequence[int], cut_long_rows: bool = True
) -> pl.DataFrame:
    return (
        pl.scan_csv(
            data,
            has_header=False,
            separator=separator,
            quote_char='"' if b'"' in data else None,
            schema={column_name(index): pl.String for index in range(fields)},
            empty_string_is_null=False,
            truncate_ragged_lines=cut_long_rows,
        )
        .select(pl.col(column_name(index)).fill_null("") for index in columns)
        .collect()
    )


def _batch(lines: pl.Series, cells: pl.DataFrame) -> pl.DataFrame:
    return cells.select(lines.alias("line"), pl.lit(None, pl.String).alias("problem"), pl.all())


def _from_rows(rows: list[Row], columns: Sequence[int]) -> pl.DataFrame:
    cells = {column_name(i): [row.cells[i] if i < len(row.cells) else "" for row in rows] for i in columns}
    return pl.DataFrame(
        {"line": [row.line for row in rows], "problem": [row.problem or None for row in rows], **cells},
        schema={"line": pl.Int64, "problem": pl.String, **dict.fromkeys(cells, pl.String)},
    )
