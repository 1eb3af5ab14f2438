"""The full result as CSV or TSV.

Polars' time goes by the number of cells, and by its search of each for what needs quotation marks. So
only free text is searched, and neighbouring columns with few combinations are written as one cell.
"""

from collections.abc import Callable, Collection, Sequence
from itertools import groupby
from typing import IO, Any

import polars as pl

from widthdesk.quotes.report.rows import ResultColumn
from widthdesk.tablefiles.formulas import FORMULA_STARTS, as_text

_FORMULA = "^\\s*[" + "".join(f"\\x{ord(start):02x}" for start in FORMULA_STARTS) + "]"
_SIGNED_NUMBER = r"^[-+][0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?$"


def delimited_writer(
    file: IO[bytes], columns: Sequence[ResultColumn], separator: str
) -> Callable[[pl.DataFrame], None]:
    """Writes the header, and returns the function that writes a judged batch."""
    headings = [str(as_text(column.name)) for column in columns]
    pl.DataFrame([headings], orient="row").write_csv(file, include_header=False, separator=separator)
    groups = [
        _ColumnGroup(list(neighbours), separator)
        for _, neighbours in groupby(columns, key=lambda column: column.cache_key)
    ]

    def write(judged: pl.DataFrame) -> None:
        harmless = _harmless_columns(judged)
        cells = []
        for group in groups:
            cells += group.cells(judged, harmless)
        pl.DataFrame(cells).write_csv(
            file, include_header=False, separator=separator, quote_style="never", batch_size=16_384
        )

    return write


class _ColumnGroup:
    """Neighbouring columns that have the same `cache_key`, or that all have none."""

    def __init__(self, columns: list[ResultColumn], separator: str) -> None:
        self._columns = columns
        self._cache_key = columns[0].cache_key
        self._separator = separator
        self._joined_by_key = pl.Series(columns[0].name, [], dtype=pl.String)

    def cells(self, judged: pl.DataFrame, harmless: Collection[str]) -> list[pl.Series]:
        """The group's cells, ready to write. Where the batch has keys, they are joined into one column.

        `harmless` names the columns that need no escaping in this batch.
        """
        keys = self._cache_key(judged) if self._cache_key else None
        if keys is None:
            return self._separate_cells(judged, harmless)
        return [self._joined_cells(judged, keys)]

    def _separate_cells(self, judged: pl.DataFrame, harmless: Collection[str] = ()) -> list[pl.Series]:
        escaped = []
        for column in self._columns:
            cells = column.cells(judged).alias(column.name)
            if column.name not in harmless:
                if column.type.may_be_formula:
                    cells = _escape_formulas(cells)
                if column.type.may_need_quotes:
                    cells = _add_quotes(cells, self._separator)
            escaped.append(cells)
        return escaped

    def _joined_cells(self, judged: pl.DataFrame, keys: pl.Series) -> pl.Series:
        highest: Any = keys.max()
        if highest >= len(self._joined_by_key):
            missing = highest + 1 - len(self._joined_by_key)
            self._joined_by_key = self._joined_by_key.extend_constant(None, missing).rechunk()
        texts = self._joined_by_key[keys]
        if not texts.has_nulls():
            return texts
        # Take one row for each new key, in order of key: Polars scatters text only in order.
        rows = texts.is_null().arg_true()
        rows = rows[keys[rows].arg_unique()]
        rows = rows[keys[rows].arg_sort()]
        cells = pl.DataFrame(self._separate_cells(judged[rows]))
        joined = cells.select(pl.concat_str(pl.all().fill_null(""), separator=self._separator))
        return self._joined_by_key.scatter(keys[rows], joined.to_series())[keys]


def _harmless_columns(judged: pl.DataFrame) -> tuple[str, ...]:
    """The columns that need no escaping in a batch: a class's symbol has only letters and digits."""
    if "symbol" in judged and (judged["symbol"] == judged["option_class"]).all(ignore_nulls=False):
        return ("symbol", "option_class")
    return ()


def _escape_formulas(texts: pl.Series) -> pl.Series:
    """Keeps text from running as a formula, like `tablefiles.formulas.as_text`.

    Negative numbers stay numbers.
    """
    if not (texts < "A").any():  # Every mark that starts a formula sorts before the letters.
        return texts
    risky = texts.str.contains(_FORMULA) & ~texts.str.contains(_SIGNED_NUMBER)
    return ("'" + texts).zip_with(risky.fill_null(False), texts).alias(texts.name)


def _add_quotes(texts: pl.Series, separator: str) -> pl.Series:
    """Puts quotation marks around the texts that need them, as RFC 4180 has it."""
    special = f'["\r\n{separator}]'
    if not texts.str.join("").str.contains(special).item():
        return texts
    marked = '"' + texts.str.replace_all('"', '""', literal=True) + '"'
    return marked.zip_with(texts.str.contains(special).fill_null(False), texts).alias(texts.name)
