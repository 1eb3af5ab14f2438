"""A circular's text while it is being read. What no reader takes is left for the reviewer."""

import re
from bisect import bisect_right
from datetime import date

from widthdesk.importing.cleaning import clean
from widthdesk.importing.grammar import MARK, one_line
from widthdesk.importing.result import NOT_UNDERSTOOD, Data, Reading, Unread, shorten_quote

ALREADY_READ = "\x01"


class Scan:
    """The text, with the passages that were read blotted out, and the result so far."""

    def __init__(self, source: str) -> None:
        self.text = clean(source)
        self.reading = Reading({}, source, is_original=True)
        self.issued: date | None = None
        # The names in column headings that bear each footnote mark, and where the first such heading is.
        self.marked: dict[str, list[str]] = {}
        self.first_marked = len(self.text)
        self._full_text = self.text
        self._line_starts = [0, *(at + 1 for at, char in enumerate(self.text) if char == "\n")]

    @property
    def data(self) -> Data:
        return self.reading.data

    def columns(self, kind: str) -> list[Data]:
        """The columns that were read for one kind of table."""
        return self.data.get("tables", {}).get(kind, {}).get("columns", [])

    def mark_read(self, start: int, end: int) -> None:
        """Marks a passage as read, by blotting it out so that positions in the text stay the same."""
        self.text = self.text[:start] + ALREADY_READ * (end - start) + self.text[end:]

    def line_end(self, place: int) -> int:
        end = self._full_text.find("\n", place)
        return len(self._full_text) if end < 0 else end

    def flag(self, start: int, end: int, reason: str, text: str = "") -> None:
        """Lists a passage for the reviewer. `text`, if given, is quoted in its place."""
        passage = self._full_text[start:end]
        first_character = start + len(passage) - len(passage.lstrip())
        last_character = max(first_character, start + len(passage.rstrip()) - 1)
        unread = Unread(
            text=shorten_quote(one_line(text or passage)),
            reason=reason,
            line=bisect_right(self._line_starts, first_character),
            last_line=bisect_right(self._line_starts, last_character),
            teachable=reason == NOT_UNDERSTOOD,
        )
        self.reading.unread.append(unread)

    def flag_marks(self, start: int, end: int) -> None:
        """Flags footnote marks among a table's figures, where no footnote can be applied."""
        for mark in re.finditer(MARK, self.text[start:end]):
            reason = f"The mark {mark[0]} stands in the table, where a footnote can't be applied. Check it."
            self.flag(max(start, start + mark.start() - 40), start + mark.end(), reason)

    def flag_document(self, reason: str) -> None:
        """Lists for the reviewer a problem of the whole circular, such as a missing table."""
        self.reading.unread.append(Unread("", reason))

    def remark(self, text: str) -> None:
        """Tells the reviewer, once, how a doubt was settled."""
        if text not in self.reading.remarks:
            self.reading.remarks.append(text)
