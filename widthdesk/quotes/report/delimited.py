"""The full result as CSV or TSV.

Polars' time goes by the number of cells, and by its search of each for what needs quotation marks. So
only free text is searched, and neighbouring columns with few combinations are written as one cell.
"""

from collections.abc import Callable
from typing import IO, Any

import polars as pl

from widthdesk.quotes.cells.columns import as_indexes, filled
from widthdesk.quotes.cells.words import TYPE
from widthdesk.quotes.report.rows import COLUMNS, result_rows
from widthdesk.tablefiles.formulas import FORMULA_STARTS, as_text
from widthdesk.values.terms import ALL_PHASES

_FORMULA = "^\\s*[" + "".join(f"\\x{ord(start):02x}" for start in FORMULA_STARTS) + "]"
_SIGNED_NUMBER = r"^[-+][0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?$"

Cells = Callable[[pl.DataFrame, list[str]], list[pl.Series]]


def delimited_writer(
    file: IO[bytes], columns: dict[str, str], separator: str
) -> Callable[[pl.DataFrame], None]:
    """Writes the header, and gives the function that writes a judged batch."""
    pl.DataFrame([[str(as_text(name)) for name in columns]], orient="row").write_csv(
        file, include_header=False, separator=separator
    )
    added = list(columns)[len(COLUMNS) :]
    users_text, free_text = {"symbol", *added}, {"symbol", "option_class", "basis", *added}

    def cells(judged: pl.DataFrame, names: list[str]) -> list[pl.Series]:
        rows = result_rows(judged, {name: columns[name] for name in names})
        if "symbol" in rows and (rows["symbol"] == rows["option_class"]).all(ignore_nulls=False):
            return rows.get_columns()  # A symbol that names a class is only letters and figures.
        texts = [_defused(each) if each.name in users_text else each for each in rows]
        return [_quoted(each, separator) if each.name in free_text else each for each in texts]

    series = _Neighbours(["phase", "expiration", "type"], cells, separator)
    outcomes = _Neighbours(["max_width", "verdict", "basis"], cells, separator)

    def write(judged: pl.DataFrame) -> None:
        row = [
            *cells(judged, ["line", "symbol", "option_class", "at"]),
            *series(judged, _series_numbers(judged)),
            *cells(judged, ["strike", "bid", "ask", "width"]),
            *outcomes(judged, judged.get_column("outcome", default=None)),
            *cells(judged, added),
        ]
        pl.DataFrame(row).write_csv(
            file, include_header=False, separator=separator, quote_style="never", batch_size=16_384
        )

    return write


class _Neighbours:
    """Joins the cells of some columns, once for each of the small `numbers` that decide what they hold."""

    def __init__(self, names: list[str], cells: Cells, separator: str) -> None:
        self._names, self._cells, self._separator = names, cells, separator
        self._texts = pl.Series(names[0], [], dtype=pl.String)  # By number.

    def __call__(self, judged: pl.DataFrame, numbers: pl.Series | None) -> list[pl.Series]:
        if numbers is None:
            return self._cells(judged, self._names)
        last: Any = numbers.max()
        if last >= len(self._texts):
            self._texts = self._texts.extend_constant(None, last + 1 - len(self._texts)).rechunk()
        if not (texts := self._texts[numbers]).has_nulls():
            return [texts]
        rows = texts.is_null().arg_true()
        rows = rows[numbers[rows].arg_unique()]
        rows = rows[numbers[rows].arg_sort()]  # Polars scatters text only in order.
        cells = pl.DataFrame(self._cells(judged[rows], self._names))
        joined = cells.select(pl.concat_str(pl.all().fill_null(""), separator=self._separator))
        return [self._texts.scatter(numbers[rows], joined.to_series())[numbers]]


def _series_numbers(judged: pl.DataFrame) -> pl.Series:
    """A number for each expiration, type and phase. Days count from 1970, so none is below 0."""
    day, kind = filled(judged["expiration"], -1) + 1, filled(judged["type"], -1) + 1
    return as_indexes((day * (len(TYPE.meanings) + 1) + kind) * len(ALL_PHASES) + judged["phase"])


def _defused(texts: pl.Series) -> pl.Series:
    """Keeps text from running as a formula, like `tablefiles.formulas.as_text`.

    Negative numbers stay numbers.
    """
    if not (texts < "A").any():  # Every mark that starts a formula sorts before the letters.
        return texts
    risky = texts.str.contains(_FORMULA) & ~texts.str.contains(_SIGNED_NUMBER)
    return ("'" + texts).zip_with(risky.fill_null(False), texts).alias(texts.name)


def _quoted(texts: pl.Series, separator: str) -> pl.Series:
    """Puts quotation marks around the texts that need them, as RFC 4180 has it."""
    special = f'["\r\n{separator}]'
    if not texts.str.join("").str.contains(special).item():
        return texts
    marked = '"' + texts.str.replace_all('"', '""', literal=True) + '"'
    return marked.zip_with(texts.str.contains(special).fill_null(False), texts).alias(texts.name)
