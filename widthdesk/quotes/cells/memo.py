"""Working something out once for each distinct value of a column, and spreading it over the rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import polars as pl

from widthdesk.exceptions import BadValue

Parse = Callable[[pl.Series], pl.DataFrame]


@dataclass(frozen=True)
class Coded:
    """A small table, and for each row of a batch its place in that table."""

    table: pl.DataFrame
    codes: pl.Series

    def __getitem__(self, column: str) -> pl.Series:
        values = self.table[column]
        # With unsigned places, indexing is several times quicker than `gather`.
        return values[self.codes] if self.may_have(column) else values.clear(len(self.codes))

    def may_have(self, column: str) -> bool:
        return self.table[column].null_count() < self.table.height


class Memo:
    """Remembers what `parse` made of each text, and starts afresh once it holds `limit` of them.

    Where `parse` gives a `note` on how it read a text, `notes` collects those for the summary.
    """

    def __init__(self, parse: Parse, limit: int = 400_000) -> None:
        self._parse, self._limit = parse, limit
        self.notes: dict[str, None] = {}
        self._forget()

    def _forget(self) -> None:
        self._dtype = pl.Categorical(uuid4().hex)  # A name of its own gives it a numbering of its own.
        # Polars drops the numbering of categories once no series uses it.
        self._anchor = pl.Series([], dtype=self._dtype)
        self._table: pl.DataFrame | None = None

    def __call__(self, texts: pl.Series) -> Coded:
        if self._table is not None and self._table.height > self._limit:
            self._forget()
        numbered = texts.cast(self._dtype)
        codes = numbered.to_physical()
        known = 0 if self._table is None else self._table.height
        last: Any = codes.max()
        if self._table is None or (last is not None and last >= known):
            rows = (codes >= known).arg_true()
            row_of_new = pl.zeros(0 if last is None else last + 1 - known, pl.UInt32, eager=True)
            row_of_new.scatter(codes.gather(rows) - known, rows)
            parsed = self._parse(numbered.gather(row_of_new).cast(pl.String))
            if "note" in parsed:
                self.notes |= dict.fromkeys(parsed.drop_in_place("note").drop_nulls().unique().sort())
            self._table = parsed if self._table is None else pl.concat([self._table, parsed])
            self._table = self._table.rechunk()
        return Coded(self._table, codes)


def one_by_one(parse: Callable[[str], tuple[Any, ...]], schema: Mapping[str, Any]) -> Parse:
    """A parser for values that have few spellings. Blank text gives nulls; a BadValue, a `problem`."""
    nothing = (None,) * len(schema)

    def row(text: str) -> tuple[Any, ...]:
        try:
            return (*(parse(text) if text else nothing), None)
        except BadValue as error:
            return (*nothing, str(error))

    def parse_all(texts: pl.Series) -> pl.DataFrame:
        rows = [row(text.strip()) for text in texts]
        return pl.DataFrame(rows, schema={**schema, "problem": pl.String}, orient="row")

    return parse_all


def with_leftovers(table: pl.DataFrame, left: pl.Series, texts: pl.Series, parse: Parse) -> pl.DataFrame:
    """The table, with the rows that the quick way `left` over filled in by the thorough `parse`."""
    places = left.arg_true()
    if not len(places):
        return table
    order = pl.int_range(table.height, dtype=pl.UInt32, eager=True)
    order.scatter(places, pl.int_range(table.height, table.height + len(places), dtype=pl.UInt32, eager=True))
    return pl.concat([table, parse(texts.gather(places)).select(table.columns)])[order]


def distinct(numbers: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The distinct whole numbers, and the place of each row's among them. There must be no null."""
    values = numbers.unique(maintain_order=True).sort()  # Else Polars would sort all the rows.
    if len(values) and values[-1] - values[0] < len(numbers) // 4:
        # Few numbers lie in their range, so each is searched for only once.
        between = pl.int_range(values[0], values[-1] + 1, eager=True).cast(values.dtype)
        return values, values.search_sorted(between)[(numbers - values[0]).cast(pl.UInt32)]
    return values, values.search_sorted(numbers)
