"""Finding the messages in a FIX log, and telling a whole one from a damaged one."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from widthdesk.tablefiles.table import TableError

MAX_MESSAGE = 2**20
SOH = "\x01"

# What follows BeginString is the message's separator: SOH, or a logger's |, ^A, <SOH> or the like.
START = re.compile(r"8=FIXT?\.\d\.\d(.{1,6}?)(?:9|35)=")
_TYPE = re.compile(r"\x0135=(\w+)\x01")
_CHECKSUM = re.compile(r"\x0110=(\d{3})(?!\d)")
_LENGTH = re.compile(r"8=[^\x01]+\x019=(\d{1,9})\x01")
_FIELDS = re.compile(r"(?:\d+=[^\x01]+\x01)+")
_PART_OF_A_QUOTE = re.compile(r"(?<![\d.:])(?:13[23]=|299=|35=[Si]\b)")


class Damaged(ValueError):
    """The message is the row's problem."""


class Message(NamedTuple):
    line: int
    type: str  # MsgType, if it got that far.
    body: str  # Up to the CheckSum, with SOH after each field. All that there is, if the message is cut.
    checksum: str  # Empty if the message is cut.

    @property
    def is_quote(self) -> bool:
        return self.type in ("S", "i")

    @property
    def may_hold_quotes(self) -> bool:
        return not self.type or bool(_PART_OF_A_QUOTE.search(self.body))

    @property
    def adds_up(self) -> bool:
        """Whether BodyLength and CheckSum are those of its bytes."""
        if not (self.checksum and (length := _LENGTH.match(self.body))):
            return False
        for encoding in ("utf-8", "cp1252"):
            data = self.body.encode(encoding, "replace")
            if len(data) - length.end() == int(length[1]) and sum(data) % 256 == int(self.checksum):
                return True
        return False

    def verify(self, by_checksum: bool) -> None:
        if not self.checksum:
            raise Damaged("the FIX message is cut short")
        if by_checksum and not self.adds_up:
            raise Damaged("the FIX message is damaged: its BodyLength (9) or CheckSum (10) is wrong")
        if not self.type or not (by_checksum or _FIELDS.fullmatch(self.body)):
            raise Damaged("the FIX message has no MsgType (35), or a field that is not tag=value")


def messages(chunks: Iterator[str]) -> Iterator[Message]:
    """Every message, and every scrap of one. A logger's own words are passed over."""
    for line, text in _pieces(chunks):
        if start := START.match(text):
            text = text.replace(start[1], SOH)
            end, kind = _CHECKSUM.search(text), _TYPE.search(text)
            body, text = (text[: end.start() + 1], text[end.end() :]) if end else (text, "")
            yield Message(line, kind[1] if kind else "", body, end[1] if end else "")
        if "8=FIX" in text or _PART_OF_A_QUOTE.search(text):
            yield Message(line, "", text, "")


def _pieces(chunks: Iterator[str]) -> Iterator[tuple[int, str]]:
    """The text, cut at each line's end and before each message. A log may be all one line."""
    line, rest = 1, ""
    for chunk in chunks:
        *whole, rest = (rest + chunk).split("\n")
        for text in whole:
            for piece in _cut(text):
                yield line, piece
            line += 1
        *whole, rest = _cut(rest)
        yield from ((line, piece) for piece in whole)
        if len(rest) > MAX_MESSAGE:
            raise TableError(f"Line {line} has over 1 MB with no new FIX message. Remove that line.")
    yield line, rest


def _cut(text: str) -> list[str]:
    starts = [start.start() for start in START.finditer(text)]
    return [text[start:end] for start, end in pairwise([0, *starts, None])]
