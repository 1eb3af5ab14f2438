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

    def __init__(self, meanings: Mapping[str, str], hint: str = "") -> None:
        self._hint = hint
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
            raise BadValue(
                f"{quoted(text)} is not known. Use one of: {', '.join(self.meanings)}.{self._hint}"
            )
        return (self._numbers[self._key(text)],)

    def memo(self) -> Memo:
        """A reader of a column of these words, which gives `number` and `problem`."""
        return Memo(one_by_one(self.parse, {"number": pl.Int32}))

    def _key(self, text: str) -> str:
        bare = text.removesuffix(".0")
        return bare if bare == "-1" else plain(bare)


_PHASE_WORDS = {
    OPENING: "openingrotation rotation",
    OPEN_OUTCRY: "outcry floor pit",
    ELECTRONIC: "intraday intradayelectronic",
    REOPENING: "reopen reopeningrotation reopeningauction",
}
PHASE = Words({phase: _PHASE_WORDS[phase] for phase in ALL_PHASES})
_CALLS = "c calls calloption"
_PUTS = "p puts putoption"
TYPE = Words({CALL: _CALLS, PUT: _PUTS}, " Of 0 and 1, say which is a call (--call-code 1, for example).")
FLAG = Words({"false": "f no n 0 off near nearterm", "true": "t yes y 1 -1 on x leaps leap"})


def option_types(call_code: str | None) -> Words:
    """The words for types, with 0 and 1 if the user has said which is a call. Vendors differ on that."""
    if call_code is None:
        return TYPE
    zero, one = "0 false", "1 true"
    call, put = (one, zero) if call_code == "1" else (zero, one)
    return Words({CALL: f"{_CALLS} {call}", PUT: f"{_PUTS} {put}"})
