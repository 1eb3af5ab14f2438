"""Exchanges' codes in a file's own column."""

import unicodedata

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.memo import Memo, one_by_one
from widthdesk.values.text import quoted


def exchange_memo(codes: list[str]) -> Memo:
    """A reader of exchanges' codes, which gives `number`, an index into `codes`, and `problem`."""

    def parse(text: str) -> tuple[int | None]:
        code = unicodedata.normalize("NFKC", text).strip().upper()
        if not code.strip("-–—"):
            return (None,)
        if code not in codes:
            raise BadValue(f"{quoted(text)} is not an exchange on file. Give a code like {codes[0]}.")
        return (codes.index(code),)

    return Memo(one_by_one(parse, {"number": pl.Int64}))
