"""Phases, option types and flags, in the words that files use for them."""

from collections.abc import Mapping

import polars as pl

from widthdesk.exceptions import BadValue
from widthdesk.quotes.cells.memo import Memo, one_by_one
from widthdesk.tablefiles.names import plain
from widthdesk.values.series import CALL, PUT
from widthdesk.values.terms import ALL_PHASES, ELECTRONIC, OPEN_OUTCRY, OPENING, REOPENING
from widthdesk.values.text import quoted


class Words:
    """The words for a few meanings. It reads a word as the index of its meaning in `meanings`."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self.meanings = tuple(meanings)
        self._numbers: dict[str, int] = {}
        for number, (meaning, synonyms) in enumerate(meanings.items()):
            for word in [plain(meaning), *synonyms.split()]:
                self._numbers[word] = number

    def knows(self, text: str) -> bool:
        return self._key(text) in self._numbers

    def parse(self, text: str) -> tuple[int | None]:
        if not self._key(text) and not text.strip("-–—"):
            return (None,)
        if not self.knows(text):
            raise BadValue(f"{quoted(text)} is not known. Use one of: {', '.join(self.meanings)}.")
        return (self._numbers[self._key(text)],)

    def memo(self) -> Memo:
        """A reader of a column of these words, which gives `number` and `problem`."""
        return Memo(one_by_one(self.parse, {"number": pl.Int32}))

    def _key(self, text: str) -> str:
        return plain(text.removesuffix(".0"))


_PHASE_WORDS = {
    OPENING: "openingrotation rotation",
    OPEN_OUTCRY: "outcry floor pit",
    ELECTRONIC: "intraday intradayelectronic",
    REOPENING: "reopen reopeningrotation reopeningauction",
}
PHASE = Words({phase: _PHASE_WORDS[phase] for phase in ALL_PHASES})
TYPE = Words({CALL: "c calls", PUT: "p puts"})
FLAG = Words({"false": "f no n 0 off near nearterm", "true": "t yes y 1 on x leaps leap"})
