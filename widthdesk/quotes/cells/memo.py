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


@dataclass(frozen=True)
class Coded:
    """A small table, and for each row of a batch its place in that table."""

    table: pl.DataFrame
    codes: pl.Series

    def __getitem__(self, column: str) -> pl.Series:
        values = self.table[column]
        # With unsigned places, indexing is several times quicker than `gather`.
        return values[self.codes] if self.may_have(column) else repeated(None, len(self.codes), values.dtype)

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
        self._texts, self._table = pl.Series([], dtype=pl.String), pl.DataFrame()
        self._guesses = pl.Series([], dtype=pl.UInt32)  # For each slot, the code of a text that falls in it.

    def __call__(self, texts: pl.Series) -> Coded:
        if len(self._texts) > self._limit:
            self._forget()
        if self._texts.is_empty() or texts.has_nulls():
            codes = self._codes(texts)
        else:
            # To guess by the hash and check the guess is four times as quick as to look each text up.
            codes = self._guesses[_slots(texts)]
            if (wrong := self._texts[codes] != texts).any():
                codes.scatter(wrong.arg_true(), self._codes(texts.filter(wrong)))
        return Coded(self._table, codes)

    def _codes(self, texts: pl.Series) -> pl.Series:
        """Each text's place in the table, to which the new ones are added."""
        numbered = texts.cast(self._dtype)
        codes, known = numbered.to_physical(), len(self._texts)
        last: Any = codes.max()
        if not known or (last is not None and last >= known):
            rows = (codes >= known).arg_true()
            row_of_new = repeated(0, 0 if last is None else last + 1 - known, pl.UInt32)
            row_of_new.scatter(codes[rows] - known, rows)
            new = numbered[row_of_new].cast(pl.String)
            parsed = self._parse(new)
            if "note" in parsed and (notes := parsed.drop_in_place("note")).count():
                self.notes |= dict.fromkeys(notes.drop_nulls().unique().sort())
            self._table = (pl.concat([self._table, parsed]) if known else parsed).rechunk()
            self._texts = pl.concat([self._texts, new]).rechunk()
            if not known:
                self._guesses = repeated(0, _SLOTS, pl.UInt32)
            self._guesses.scatter(_slots(new), codes[row_of_new])
        return codes


def _slots(texts: pl.Series) -> pl.Series:
    return as_indexes(texts.hash()).rechunk() % _SLOTS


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
    if not left.any():
        return table
    places = left.arg_true()
    order = pl.int_range(table.height, dtype=pl.UInt32, eager=True)
    order.scatter(places, pl.int_range(table.height, table.height + len(places), dtype=pl.UInt32, eager=True))
    return pl.concat([table, parse(texts.gather(places)).select(table.columns)])[order]
