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
_PART_OF_A_QUOTE = re.compile(r"(?<![\d.:])(?:13[23]=|29[89]=|35=[SiZ]\b)")
_OF_ANOTHER_TYPE = re.compile(r"\x01372=(?![SiZ]\x01)")  # RefMsgType
_REJECTED_ENTRY = re.compile(r"\x01(?:368=(?!0\x01)|1167=5\x01)")


class DamagedMessage(ValueError):
    """A FIX message can't be trusted. The error's text becomes its row's problem."""


class FixMessage(NamedTuple):
    """One message of a FIX log, or a fragment of one."""

    line: int
    type: str  # MsgType, if it got that far.
    body: str  # Up to the CheckSum, with SOH after each field. All that there is, if the message is cut.
    checksum: str  # Empty if the message is cut.

    @property
    def is_quote(self) -> bool:
        return self.type in ("S", "i")

    @property
    def is_cancel(self) -> bool:
        return self.type == "Z"

    @property
    def is_rejection(self) -> bool:
        """Whether it may reject a quote or a cancel, or an entry of one."""
        return self.rejects_all or (self.type == "b" and bool(_REJECTED_ENTRY.search(self.body)))

    @property
    def rejects_all(self) -> bool:
        """Whether it is a Reject, a BusinessMessageReject, or an answer whose QuoteStatus is Rejected."""
        if self.type in ("3", "j"):
            return not _OF_ANOTHER_TYPE.search(self.body)
        return self.type in ("b", "AI") and "\x01297=5\x01" in self.body

    @property
    def may_hold_quotes(self) -> bool:
        return not self.type or bool(_PART_OF_A_QUOTE.search(self.body))

    @property
    def checksum_matches(self) -> bool:
        """Whether BodyLength and CheckSum are those of its bytes."""
        length = _LENGTH.match(self.body)
        if not self.checksum or not length:
            return False
        for encoding in ("utf-8", "cp1252"):
            data = self.body.encode(encoding, "replace")
            if len(data) - length.end() == int(length[1]) and sum(data) % 256 == int(self.checksum):
                return True
        return False

    def is_whole(self, trust_checksums: bool) -> bool:
        try:
            self.verify(trust_checksums)
        except DamagedMessage:
            return False
        return True

    def verify(self, trust_checksums: bool) -> None:
        """Raises DamagedMessage unless the message is whole."""
        if not self.checksum:
            raise DamagedMessage("the FIX message is cut short")
        if trust_checksums and not self.checksum_matches:
            raise DamagedMessage("the FIX message is damaged: its BodyLength (9) or CheckSum (10) is wrong")
        if not self.type or not (trust_checksums or _FIELDS.fullmatch(self.body)):
            raise DamagedMessage("the FIX message has no MsgType (35), or a field that is not tag=value")


def messages(chunks: Iterator[str]) -> Iterator[FixMessage]:
    """Every message, and every fragment of one. A logger's own words are passed over."""
    for line, text in _pieces(chunks):
        rest = text
        start = START.match(text)
        if start:
            text = text.replace(start[1], SOH)
            type_field = _TYPE.search(text)
            message_type = type_field[1] if type_field else ""
            end = _CHECKSUM.search(text)
            if end:
                yield FixMessage(line, message_type, body=text[: end.start() + 1], checksum=end[1])
                rest = text[end.end() :]
            else:
                yield FixMessage(line, message_type, body=text, checksum="")
                rest = ""
        if "8=FIX" in rest or _PART_OF_A_QUOTE.search(rest):
            yield FixMessage(line, type="", body=rest, checksum="")


def _pieces(chunks: Iterator[str]) -> Iterator[tuple[int, str]]:
    """The text, cut at each line's end and before each message. A log may be all one line."""
    line = 1
    rest = ""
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
