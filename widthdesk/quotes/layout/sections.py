"""Chains in sections: a row that names an expiration or a type, and under it the quotes that have it."""

import re
from contextlib import suppress
from datetime import date, timedelta

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.layout.sample import LOOKED_AT, day_in
from widthdesk.tablefiles import Row
from widthdesk.tablefiles.table import column_name
from widthdesk.values.dates import MONTH_NAMES
from widthdesk.values.file_dates import parse_day

# `16 FEB 13  (15)  100` and `21-Mar-25 (18d); CSize 100`: the expiration, and the days until it.
_COUNTED = r"([A-Za-z0-9][A-Za-z0-9\s,/'-]{4,20}?)\s+\((-?[0-9]{1,4})(?:d|\s[Dd]ays?)?\)"
_DATE = r"[A-Za-z]{3,9}\.?\s\d\d?,?\s\d{4}|\d\d?[\s-][A-Za-z]{3}[\s-]\d{2,4}|\d+[/.-]\d+[/.-]\d+"
# `Expiration: 3/21/2025`, and after a type, `Calls for March 21, 2025`.
_EXPIRES = rf"(?i:exp[a-z]*\.?(?:\sdate)?:?)\s+({_DATE})"
_NAMED = re.compile(rf"(?i:\b(?:exp[a-z]*\.?(?:\sdate)?:?|(?:calls|puts)\sfor))\s+({_DATE})")
_MONTH = re.compile(r"[A-Za-z]{3}\d? \d\d")  # Older titles name no day: `MAY 14`, and `MAY1 14` for a week.
_SIDE = r"(?i:call|put|.*\b(?:calls|puts|(?:call|put)\s(?:options?|quotes|side|chain))\b.*)"
_SCHEMA = pl.Schema({"row": pl.UInt32(), "section": pl.String(), "spellings": pl.List(pl.String)})


class Sections:
    """Finds the sections' titles, a batch at a time, and gives each row below one its expiration or type."""

    def __init__(self, layout: Layout, above: list[Row]) -> None:
        self._layout = layout
        columns = layout.columns
        if layout.title_column is None:
            looked_at = [
                index
                for index in layout.columns_to_read
                if index == 0 or index not in layout.watched.values()
            ]
        else:
            # The rest of a title's row may then hold anything but a strike or a price.
            prices = [index for kind, index in columns.items() if kind.endswith(("strike", "bid", "ask"))]
            looked_at = list({layout.title_column, *prices})
        self._cells = pl.col([column_name(index) for index in looked_at])
        forms = [f"{_COUNTED}.*", _EXPIRES, _SIDE]
        # In other files a bare date could be the day of the quotes, or a quote with no prices.
        if layout.title_column is not None or ("expiration" in columns and "date" not in columns):
            forms.append(_DATE)
        self._title = rf"^\s*(?:{'|'.join(forms)})?\s*$"
        # The titles that apply to the current batch. The first section's may be above the header.
        self._known: list[tuple[int, str | None, list[str]]] = []
        self._types: list[tuple[int, str]] = []
        for row in above[-2:]:
            text = ", ".join(row.filled)[:LOOKED_AT]
            if re.match(_COUNTED, text) or re.fullmatch(f"{_EXPIRES}|{_SIDE}", text):
                self._add_title(0, text)

    def find_titles(self, unpriced: pl.DataFrame) -> list[int]:
        """The titles among the next batch's rows that have no ask, by their `row` in that batch."""
        self._known = [(0, section, spellings) for _, section, spellings in self._known[-1:]]
        self._types = [(0, option_type) for _, option_type in self._types[-1:]]
        if unpriced.is_empty():
            return []
        rows = unpriced.select("row", self._cells).filter(
            pl.all_horizontal(self._cells.str.contains(self._title)),
            pl.any_horizontal(self._cells.str.strip_chars() != ""),
        )
        for row, *texts in rows.iter_rows():
            filled = [cell.strip()[:LOOKED_AT] for cell in texts if cell.strip()]
            self._add_title(row, " ".join(filled) if re.fullmatch(_SIDE, filled[0]) else filled[0])
        return rows["row"].to_list()

    def with_types(self, batch: pl.DataFrame) -> pl.DataFrame:
        """Adds `side`, the type in each row's title, unless a row has both a call and a put."""
        if self._layout.sides != [""] or not any(option_type for _, option_type in self._types):
            return batch
        titles = pl.DataFrame(self._types, {"row": pl.UInt32, "side": pl.String}, orient="row")
        batch = batch.with_row_index("row").join_asof(titles, on="row")
        return batch.drop("row").with_columns(pl.col("side").fill_null(""))

    def with_expirations(self, batch: pl.DataFrame) -> pl.DataFrame:
        """Adds `section`, the expiration in each row's title, and completes those with no year or day."""
        if not self._known:
            return batch
        batch = batch.with_row_index("row").join_asof(
            pl.DataFrame(self._known, _SCHEMA, orient="row"), on="row"
        )
        own = self._layout.columns.get("expiration")
        if own is not None:
            for name in map(column_name, {own, self._layout.put_columns.get(own, own)}):
                written = pl.col(name).str.strip_chars().str.replace_all(r"\s+", " ").str.to_lowercase()
                partial = pl.col("spellings").list.contains(written)
                batch = batch.with_columns(pl.when(partial).then("section").otherwise(name).alias(name))
        return batch.drop("row", "spellings").with_columns(pl.col("section").fill_null(""))

    def _add_title(self, row: int, text: str) -> None:
        names_type = re.fullmatch(_SIDE, text) or re.fullmatch("(?i)call,? put|put,? call", text)
        if names_type:
            self._types.append((row, _type_in(text)))
        named = _NAMED.search(text)
        if named and "exp" not in text.lower() and day_in(named[1]) == self._layout.first_day:
            return  # It is the day of the quotes.
        if named or re.match(_COUNTED, text) or not names_type:
            self._known.append((row, *self._read(named[1] if named else text)))

    def _read(self, text: str) -> tuple[str | None, list[str]]:
        """A title's expiration, and the short ways in which the rows below may write it."""
        counted = re.match(_COUNTED, text)
        name = " ".join((counted[1] if counted else text).split())
        today = self._layout.defaults.get("date")
        day = None
        if counted and today and _MONTH.fullmatch(name):
            day = date.fromisoformat(today[:10]) + timedelta(days=int(counted[2]))
        with suppress(BadValue):
            day = day or parse_day(name, self._layout.day_first)
        if not day:
            return None, []
        month = MONTH_NAMES[day.month - 1][:3].lower()
        short = [f"{month} {day.day}", f"{day.day}-{month}", f"{month} {day.day:02}", f"{day.day:02}-{month}"]
        return day.isoformat(), [name.lower(), *short]


def _type_in(title: str) -> str:
    """The type that a title names, or nothing if it names both."""
    named = set(re.findall(r"\b(call|put)s?\b", title.lower()))
    return named.pop() if len(named) == 1 else ""
