"""A circular's text while it is being read. What no reader takes is left for the reviewer."""

import re
from bisect import bisect_right
from datetime import date

from widthdesk.importing.cleaning import clean
from widthdesk.importing.grammar import MARK, one_line
from widthdesk.importing.result import Data, Reading, Unread

TAKEN = "\x01"
LONGEST_QUOTE = 1500


class Scan:
    def __init__(self, source: str) -> None:
        self.text = clean(source)
        self.reading = Reading({}, source, is_original=True)
        self.issued: date | None = None
        # The names in column headings that bear each footnote mark, and where the first such heading is.
        self.marked: dict[str, list[str]] = {}
        self.first_marked = len(self.text)
        self._whole = self.text
        self._line_starts = [0, *(at + 1 for at, char in enumerate(self.text) if char == "\n")]

    @property
    def data(self) -> Data:
        return self.reading.data

    def columns(self, kind: str) -> list[Data]:
        return self.data.get("tables", {}).get(kind, {}).get("columns", [])

    def take(self, start: int, end: int) -> None:
        """Blots a passage out, so that places in the text stay the same."""
        self.text = self.text[:start] + TAKEN * (end - start) + self.text[end:]

    def line_end(self, place: int) -> int:
        end = self._whole.find("\n", place)
        return len(self._whole) if end < 0 else end

    def flag(self, start: int, end: int, reason: str, text: str = "") -> None:
        passage = self._whole[start:end]
        start, end = start + len(passage) - len(passage.lstrip()), start + len(passage.rstrip())
        first, last = (bisect_right(self._line_starts, place) for place in (start, max(start, end - 1)))
        quote = one_line(text or passage)
        quote = quote if len(quote) <= LONGEST_QUOTE else quote[:LONGEST_QUOTE] + "…"
        self.reading.unread.append(Unread(quote, reason, first, last))

    def flag_marks(self, start: int, end: int) -> None:
        """Flags footnote marks among a table's figures, where no footnote can be applied."""
        for mark in re.finditer(MARK, self.text[start:end]):
            reason = f"The mark {mark[0]} stands in the table, where a footnote can't be applied. Check it."
            self.flag(max(start, start + mark.start() - 40), start + mark.end(), reason)

    def miss(self, reason: str) -> None:
        """Records that something which a circular should have is missing."""
        self.reading.unread.append(Unread("", reason))

    def remark(self, text: str) -> None:
        if text not in self.reading.remarks:
            self.reading.remarks.append(text)
