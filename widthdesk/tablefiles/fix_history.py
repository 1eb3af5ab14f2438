"""Which messages of a FIX log were sent again, and which were rejected. Only other messages tell that.

One pass collects the resends and the rejections. If there are any, a second finds the messages that they
refer to. So memory grows with those, and not with the log.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import blake2b
from operator import attrgetter
from typing import NamedTuple

from widthdesk.tablefiles.fix_messages import FixMessage
from widthdesk.tablefiles.fix_quotes import is_rejected, quote_entries
from widthdesk.tablefiles.keyed import Cells
from widthdesk.tablefiles.table import TableError

Entry = tuple[str, str]  # A QuoteSetID, or nothing for any set, and a QuoteEntryID.
WHOLE: Entry = ("", "")  # Stands for all of a message.
MOST_HELD = 300_000  # Resends, rejections and rejected entries. Each takes up to 2 KB.

_RESENT = re.compile(r"\x01(?:43|97)=Y\x01")  # PossDupFlag or PossResend.
# A resend may differ from its original in these fields of the header and the trailer.
_ENVELOPE = re.compile(r"\x01(?:9|34|43|52|89|93|97|122|369|370|627|628|629|630)=[^\x01]*")
_REFERENCES = re.compile(r"\x01(34|43|45|49|52|56|97|115|117|122|128|300|379)=([^\x01]*)")
_ENTRY_TAGS = {"299", "302", "368", "1167"}
# How long an answer may take, or two clocks differ, for the log's order to count rather than the times.
_PROMPTLY = timedelta(seconds=2)


class _Sent:
    """A message, with its position in the log and the fields by which messages refer to each other."""

    def __init__(self, position: int, message: FixMessage) -> None:
        self.position = position
        self.message = message
        self.fields = defaultdict(str, _REFERENCES.findall(message.body))
        self.number = self.fields["34"].lstrip("0")  # MsgSeqNum
        self.first_sent = self.fields["122"] or self.fields["52"]  # OrigSendingTime, or SendingTime.
        self.day = self.first_sent[:8]
        self.is_resend = "Y" in (self.fields["43"], self.fields["97"])


class _Resends:
    """Finds the message that each resend repeats."""

    def __init__(self) -> None:
        self.originals: dict[int, int] = {}  # By position. An original may be a resend itself.
        self._waiting: dict[tuple[str, str, bytes], list[tuple[str, bool, int]]] = defaultdict(list)
        self._quote_ids: set[str] = set()

    def add(self, resend: _Sent) -> None:
        number = "any" if resend.fields["97"] == "Y" else resend.number  # PossResend has a new number.
        self._waiting[resend.day, number, self._content(resend)].append(self._order(resend))
        self._quote_ids.add(resend.fields["117"])

    def sort(self) -> None:
        for waiting in self._waiting.values():
            waiting.sort()

    def consider(self, sent: _Sent, trust_checksums: bool) -> None:
        """Takes a message as the original of the like resends that were sent no earlier."""
        if sent.fields["117"] not in self._quote_ids:
            return
        content = self._content(sent)
        for number in (sent.number, "any"):
            waiting = self._waiting.get((sent.day, number, content))
            if waiting and sent.message.is_whole(trust_checksums):
                while waiting and waiting[-1] > self._order(sent):
                    *_, position = waiting.pop()
                    self.originals[position] = sent.position

    def first(self, position: int) -> int:
        """The position of the one copy of a message that is read."""
        while position in self.originals:
            position = self.originals[position]
        return position

    @staticmethod
    def _content(sent: _Sent) -> bytes:
        """Stands for what a message says, and who says it to whom."""
        return blake2b(_ENVELOPE.sub("", sent.message.body).encode(), digest_size=16).digest()

    @staticmethod
    def _order(sent: _Sent) -> tuple[str, bool, int]:
        """Puts an original before its resends. OrigSendingTime may lack the fraction of its second."""
        return sent.first_sent[:17], sent.is_resend, sent.position


class _Place(NamedTuple):
    """When a message was sent, and where it stands in the log."""

    time: datetime
    position: int
    is_resend: bool

    @classmethod
    def of(cls, sent: _Sent, time: str) -> "_Place":
        try:
            moment = datetime.fromisoformat(time.replace(":", "").replace("-", "T")).replace(tzinfo=None)
        except ValueError:
            moment = datetime.min
        return cls(moment, sent.position, sent.is_resend)


@dataclass(slots=True)
class _Rejection:
    place: _Place
    entries: set[Entry]
    as_duplicate: bool
    just_before: _Place | None = None  # The message of its name that it promptly follows in the log.
    latest: _Place | None = None  # The last of its name to be sent since the rejection before this one.


# What a rejection calls a message: the day, the two sides, on whose behalf, and a number or an id.
_Name = tuple[str, ...]


class _Rejections:
    """Finds the message that each rejection answers: the last one of its name, since names are used again."""

    def __init__(self) -> None:
        self._by_name: dict[_Name, list[_Rejection]] = defaultdict(list)
        self._by_position: dict[int, tuple[_Name, _Rejection]] = {}
        self._last_seen: dict[_Name, _Place] = {}

    def add(self, answer: _Sent) -> _Rejection:
        fields = answer.fields
        has_reason = bool(fields["300"])  # QuoteRejectReason is the whole message's.
        entries = set() if has_reason and answer.message.rejects_all else _rejected_entries(answer.message)
        if not entries and answer.message.rejects_all:
            entries = {WHOLE}
        rejection = _Rejection(_Place.of(answer, answer.first_sent), entries, fields["300"] == "6")
        number = fields["45"].lstrip("0")  # RefSeqNum
        name: _Name
        if number:
            name = (answer.day, fields["56"], fields["49"], fields["128"], "34", number)
        else:
            name = self._by_id(answer, fields["128"], fields["379"] or fields["117"])
        self._by_name[name].append(rejection)
        self._by_position[answer.position] = name, rejection
        return rejection

    def sort(self) -> None:
        for rejections in self._by_name.values():
            rejections.sort(key=attrgetter("place"))

    def consider(self, sent: _Sent) -> None:
        """Weighs the log's next message as the one that a rejection answers."""
        if sent.position in self._by_position:
            name, rejection = self._by_position[sent.position]
            last = self._last_seen.get(name)
            if last and abs(rejection.place.time - last.time) <= _PROMPTLY:
                rejection.just_before = last
        for name in self._names(sent):
            rejections = self._by_name.get(name)
            if not rejections:
                continue
            place = self._last_seen[name] = _Place.of(sent, sent.fields["52"])
            following = bisect_left(rejections, place, key=attrgetter("place"))
            if following < len(rejections):
                rejection = rejections[following]
                rejection.latest = max(place, rejection.latest or place)

    def answered(self) -> Iterator[tuple[_Rejection, _Place | None]]:
        """Each rejection, with the message that it answers if that is in the log."""
        for rejections in self._by_name.values():
            place = None
            for rejection in rejections:
                place = rejection.just_before or rejection.latest or place
                yield rejection, place

    def _names(self, sent: _Sent) -> Iterator[_Name]:
        fields = sent.fields
        for on_behalf_of in {"", fields["115"]}:  # An answer need not say it.
            yield sent.day, fields["49"], fields["56"], on_behalf_of, "34", sent.number
            if fields["117"] and (sent.message.is_quote or sent.message.is_cancel):
                yield self._by_id(sent, on_behalf_of, fields["117"])

    @staticmethod
    def _by_id(sent: _Sent, on_behalf_of: str, quote_id: str) -> _Name:
        """The sides are in no order, since a drop copy has a quote and its answer going the same way."""
        return sent.day, *sorted((sent.fields["49"], sent.fields["56"])), on_behalf_of, "117", quote_id


def _rejected_entries(answer: FixMessage) -> set[Entry]:
    entries = filter(is_rejected, quote_entries(answer.body, _ENTRY_TAGS))
    return {(fields.get("302", ""), fields["299"]) for fields in entries if "299" in fields}


class History:
    """What the rest of a log says of each message, by its position. `log` gives them all from the top."""

    def __init__(self, log: Callable[[], Iterator[FixMessage]], trust_checksums: bool) -> None:
        self._resends = _Resends()
        self._rejected: dict[int, set[Entry]] = defaultdict(set)
        self.unmatched = 0  # How many rejections answer no message of the log.
        rejections = _Rejections()
        if not self._collect(log(), rejections, trust_checksums):
            return
        self._resends.sort()
        rejections.sort()
        for position, message in enumerate(log()):
            sent = _Sent(position, message)
            self._resends.consider(sent, trust_checksums)
            rejections.consider(sent)
        for rejection, place in rejections.answered():
            if self.is_repeat(rejection.place.position) or not rejection.entries:
                continue
            if place is None:
                self.unmatched += 1
            elif not (rejection.as_duplicate and place.is_resend):  # That shows that the original arrived.
                self._rejected[self._resends.first(place.position)] |= rejection.entries

    def _collect(self, log: Iterator[FixMessage], rejections: _Rejections, trust_checksums: bool) -> bool:
        """Collects the resends and the rejections, and tells whether there are any."""
        held = 0
        for position, message in enumerate(log):
            is_rejection = message.is_rejection
            is_resend = (message.is_quote or message.is_cancel or is_rejection) and _RESENT.search(
                message.body
            )
            if (is_rejection or is_resend) and message.is_whole(trust_checksums):
                sent = _Sent(position, message)
                if is_resend:
                    self._resends.add(sent)
                    held += 1
                if is_rejection:
                    held += max(len(rejections.add(sent).entries), 1)
                if held > MOST_HELD:
                    raise TableError(
                        f"The FIX log has more than the limit of {MOST_HELD:,} resends and rejections. "
                        "Split it by day or by session."
                    )
        return held > 0

    def is_repeat(self, position: int) -> bool:
        """Whether a message is sent again, and is read elsewhere in the log."""
        return position in self._resends.originals

    def rejects(self, position: int, fields: Cells) -> bool:
        """Whether an answer rejects a message, or its entry with these fields."""
        if position not in self._rejected:
            return False
        entry_id = fields.get("299", "")
        names = {WHOLE, ("", entry_id), (fields.get("302", ""), entry_id)}
        return not names.isdisjoint(self._rejected[position])
