"""JSON and JSON Lines, as a table with a row for each quote and a column for each key."""

import re
from collections import Counter
from collections.abc import Callable, Iterator

from widthdesk.tablefiles.header import MAX_COLUMNS, KindOf
from widthdesk.tablefiles.json_quotes import SYMBOL_KINDS, QuoteFinder
from widthdesk.tablefiles.json_records import SERIES, Records
from widthdesk.tablefiles.json_text import BadJson, documents, is_json_lines, texts
from widthdesk.tablefiles.keyed import SAMPLE_ROWS, Cells, KeyedRow, KeyedTable
from widthdesk.tablefiles.table import TableError
from widthdesk.values.text import quoted

_OF_OPTIONS = {"expiration", "strike", "phase"}
# Kinds that one quote may spell in one way, and the next in another. Two times can mean different things.
_MAY_HAVE_ALIASES = {*_OF_OPTIONS, "symbol", "series", "type", "bid", "ask"}
_OWN_TYPE = re.compile("(?!underl|stock).*type", re.IGNORECASE)
_NO_OPTION = re.compile("stocks?|stk|equity|etf|index", re.IGNORECASE)
_MOST_ROOTS = 100_000


class JsonTable(KeyedTable):
    """A JSON or JSON Lines file. In JSON Lines a quote has its line; other quotes are numbered from 1."""

    def __init__(
        self,
        text: Callable[[], Iterator[str]],
        progress: Callable[[], float],
        limit: int | None,
        kind_of: KindOf,
    ) -> None:
        super().__init__(text, progress, limit)
        self._finder = QuoteFinder(kind_of)
        self._kind = self._finder.kind
        self._records = Records(self._kind)
        self._parsed = None if is_json_lines(text()) else self._parse_whole()
        self._roots: set[str] = set()  # The roots of the options, by which a stock's own quote is known.
        self._aliases: dict[str, str] = {}  # For a second spelling of a key, the first.
        self._late_keys: list[str] = []  # The known keys that first appear after the sample.
        self.header = self._find_keys()

    def _parse_whole(self) -> list[object]:
        try:
            return self._documents(next(texts(self._text(), by_line=False)))
        except BadJson as error:
            raise _table_error(error) from None

    def _documents(self, text: str) -> list[object]:
        return list(map(self._records.of, documents(text)))

    def _find_keys(self) -> list[str]:
        """Reads the whole file for its keys, since one may first appear on the last line."""
        keys: dict[str, None] = {}
        priced = False
        first_problem = ""
        for number, (line, problem, cells) in enumerate(self._found()):
            if problem and not first_problem:
                first_problem = f" On line {line}, {problem}."
            if problem or self._why_no_quote(cells):
                continue
            priced = priced or self._finder.has_price(cells)
            if not cells.keys() <= keys.keys():
                if keys and number >= SAMPLE_ROWS:
                    self._late_keys += [key for key in cells if key not in keys and self._kind(key)]
                self._add_keys(keys, cells)
            if len(self._roots) < _MOST_ROOTS:
                for symbol in self._symbols(cells):
                    series = SERIES.fullmatch(symbol)
                    if series:
                        self._roots.add(series["root"])
        if not priced:
            raise TableError(
                f"The JSON holds no option's bid or ask.{first_problem} Check that it is the right "
                "answer of the API, or name the keys (--column bid=NAME --column ask=NAME)."
            )
        return [key for key in keys if key not in self._aliases]

    def _add_keys(self, keys: dict[str, None], cells: Cells) -> None:
        """Adds a quote's new keys. One that takes the place of a key of its kind is that key's alias."""
        absent = {self._kind(key): key for key in keys if key not in cells and key not in self._aliases}
        present = {self._kind(key) for key in keys if key in cells}
        for key in cells:
            if key not in keys and self._kind(key) in _MAY_HAVE_ALIASES & (absent.keys() - present):
                self._aliases[key] = absent.pop(self._kind(key))
        keys.update(dict.fromkeys(cells))
        if len(keys) > MAX_COLUMNS:
            raise TableError(f"The JSON has over {MAX_COLUMNS:,} keys. Remove those that aren't needed.")

    def _keyed_rows(self, counts: Counter[str]) -> Iterator[KeyedRow]:
        number = 0
        for line, problem, cells in self._found():
            why = "" if problem else self._why_no_quote(cells)
            if why:
                counts[f"{why}, passed over"] += 1
                continue
            for key, first_spelling in self._aliases.items():
                if cells.get(key) and not cells.get(first_spelling):
                    cells[first_spelling] = cells[key]
                    counts[f"Quotes in which {quoted(key)} was read as {quoted(first_spelling)}"] += 1
            for key in self._late_keys:  # Columns are chosen by their first values, so it may go unused.
                if key in cells and key not in self._aliases:
                    counts[f"Quotes with {quoted(key)}, a late key (see whether it was taken)"] += 1
            number += 1
            yield line or number, problem, cells

    def _found(self) -> Iterator[KeyedRow]:
        """Every object that could be a quote, and every line that can't be read."""
        if self._parsed is not None:
            try:
                for document in self._parsed:
                    yield from ((0, None, cells) for cells in self._quotes(document))
            except BadJson as error:
                raise _table_error(error) from None
            return
        for line, text in enumerate(texts(self._text(), by_line=True), 1):
            try:
                for document in self._documents(text):
                    yield from ((line, None, cells) for cells in self._quotes(document))
            except BadJson as error:
                yield line, f"the JSON can't be read: {error}", {}

    def _quotes(self, document: object) -> Iterator[Cells]:
        return map(_with_vendor_fixes, self._finder.quotes(document, {}, {}))

    def _symbols(self, cells: Cells) -> list[str]:
        return [text for key, text in cells.items() if self._kind(key) in SYMBOL_KINDS]

    def _why_no_quote(self, cells: Cells) -> str:
        """Why an object is not an option's quote, in words for a note. Empty if it is one."""
        is_option = self._finder.is_option(cells)
        if not (self._finder.has_price(cells) or self._finder.is_size_update(cells)):
            # A contract that nobody quotes is a row. A trade or a heartbeat is not.
            is_trade = "price" in cells or "p" in cells
            return "" if is_option and not is_trade else "JSON objects with no bid or ask"
        if is_option or any(text and self._kind(key) in _OF_OPTIONS for key, text in cells.items()):
            return ""
        types = [text for key, text in cells.items() if _OWN_TYPE.fullmatch(key)]
        is_stock = any(map(_NO_OPTION.fullmatch, types)) or not self._roots.isdisjoint(self._symbols(cells))
        return "Quotes of an underlying itself" if is_stock else ""


def _with_vendor_fixes(cells: Cells) -> Cells:
    """Completes the cells that vendors leave incomplete.

    Cboe's delayed quotes are stamped in UTC. E*TRADE gives a chain's expiration in three parts.
    """
    if "option" in cells and "underlying.current_price" in cells and len(cells.get("timestamp", "")) == 19:
        cells["timestamp"] += "Z"
    if "SelectedED.day" in cells:
        parts = (cells.get(f"SelectedED.{part}", "").zfill(2) for part in ("year", "month", "day"))
        cells.setdefault("expiration", "-".join(parts))
    return cells


def _table_error(error: BadJson) -> TableError:
    return TableError(f"The JSON can't be read: {error}. Save it again.")
