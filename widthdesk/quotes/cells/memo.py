"""Working something out once for each distinct value of a column, and spreading it over the rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.columns import as_indexes, repeated

Parse = Callable[[pl.Series], pl.DataFrame]

_SLOTS = 2**19
_MAX_TEXT_BYTES = 16 * 2**20


@dataclass(frozen=True)
class Coded:
    """Dictionary-encoded columns: a small table, and for each row of a batch its index in that table."""

    table: pl.DataFrame
    codes: pl.Series

    def __getitem__(self, column: str) -> pl.Series:
        """One of the table's columns, with a value for each row of the batch."""
        values = self.table[column]
        # With unsigned indexes, indexing is several times quicker than `gather`.
        return values[self.codes] if self.may_have(column) else repeated(None, len(self.codes), values.dtype)

    def may_have(self, column: str) -> bool:
        """Whether the table's column has any value, so that some row of the batch may have one."""
        return self.table[column].null_count() < self.table.height


class Memo:
    """A column parser with a cache, so that `parse` sees each text once. It clears the cache at `limit`.

    Where `parse` gives a `note` on how it read a text, `notes` collects those for the summary.
    """

    def __init__(self, parse: Parse, limit: int = 400_000) -> None:
        self._parse = parse
        self._limit = limit
        self.notes: dict[str, None] = {}
        self._clear()

    def _clear(self) -> None:
        self._dtype = pl.Categorical(uuid4().hex)  # A name of its own gives it a numbering of its own.
        # Polars drops the numbering of categories once no series uses it.
        self._anchor = pl.Series([], dtype=self._dtype)
        self._texts = pl.Series([], dtype=pl.String)
        self._text_bytes = 0
        self._table = pl.DataFrame()  # What `parse` made of each of the texts.
        self._guesses = pl.Series([], dtype=pl.UInt32)  # For each slot, the code of a text that falls in it.

    def __call__(self, texts: pl.Series) -> Coded:
        if len(self._texts) > self._limit or self._text_bytes > _MAX_TEXT_BYTES:
            self._clear()
        if self._texts.is_empty() or texts.has_nulls():
            codes = self._codes(texts)
        else:
            # To guess by the hash and check the guess is four times as quick as to look each text up.
            codes = self._guesses[_slots(texts)]
            wrong = self._texts[codes] != texts
            if wrong.any():
                codes.scatter(wrong.arg_true(), self._codes(texts.filter(wrong)))
        return Coded(self._table, codes)

    def _codes(self, texts: pl.Series) -> pl.Series:
        """Each text's index in the table, to which the new ones are added."""
        numbered = texts.cast(self._dtype)
        codes = numbered.to_physical()
        known = len(self._texts)
        highest: Any = codes.max()
        new_count = 0 if highest is None else highest + 1 - known
        if known and new_count <= 0:
            return codes
        rows = (codes >= known).arg_true()
        row_of_new = repeated(0, new_count, pl.UInt32)
        row_of_new.scatter(codes[rows] - known, rows)
        self._add(numbered[row_of_new].cast(pl.String), codes[row_of_new])
        return codes

    def _add(self, texts: pl.Series, codes: pl.Series) -> None:
        self._text_bytes += int(texts.str.len_bytes().sum())
        parsed = self._parse(texts)
        if "note" in parsed:
            notes = parsed.drop_in_place("note")
            if notes.count():
                self.notes |= dict.fromkeys(notes.drop_nulls().unique().sort())
        if self._texts.is_empty():
            self._table = parsed.rechunk()
            self._guesses = repeated(0, _SLOTS, pl.UInt32)
        else:
            self._table = pl.concat([self._table, parsed]).rechunk()
        self._texts = pl.concat([self._texts, texts]).rechunk()
        self._guesses.scatter(_slots(texts), codes)


def _slots(texts: pl.Series) -> pl.Series:
    return as_indexes(texts.hash()).rechunk() % _SLOTS


def one_by_one(parse: Callable[[str], tuple[Any, ...]], schema: Mapping[str, Any]) -> Parse:
    """Makes a column parser of a parser of single texts, for values that have few spellings.

    Blank text gives nulls, and a BadValue gives a `problem`.
    """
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
    """The table of a quick parser, with the rows that it `left` filled in by the thorough `parse`."""
    if not left.any():
        return table
    rows_left = left.arg_true()
    order = pl.int_range(table.height, dtype=pl.UInt32, eager=True)
    order.scatter(
        rows_left, pl.int_range(table.height, table.height + len(rows_left), dtype=pl.UInt32, eager=True)
    )
    return pl.concat([table, parse(texts.gather(rows_left)).select(table.columns)])[order]
