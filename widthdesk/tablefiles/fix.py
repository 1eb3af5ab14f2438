"""FIX logs, as a table with a row for each quote, and for each thing that a cancel names."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from widthdesk.tablefiles.fix_cancels import cancel_cells, cancel_entries
from widthdesk.tablefiles.fix_history import History
from widthdesk.tablefiles.fix_messages import START, DamagedMessage, FixMessage, messages
from widthdesk.tablefiles.fix_quotes import is_an_option, is_rejected, quote_cells, quote_entries
from widthdesk.tablefiles.fix_tags import READ_TAGS, tag_number
from widthdesk.tablefiles.header import KindOf
from widthdesk.tablefiles.keyed import Cells, KeyedRow, KeyedTable, count_notes
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import TableError

COLUMNS = ["Symbol", "UnderlyingSymbol", "at", "MaturityDate", "PutOrCall", "StrikePrice", "BidPx", "OfferPx"]
# The headings of the columns that only a FIX log has, by what each holds.
IDENTITIES = {"session": "FixSession", "quote_id": "FixQuoteID", "cancel": "FixCancel"}
_SIZES = {"bidsize": "BidSize", "offersize": "OfferSize"}


def is_fix(head: str, kind_of: KindOf) -> bool:
    """Whether a file that starts so is a FIX log. A table of quotes with a column of raw messages is not."""
    if not START.search(head):
        return False
    headings = re.split("[,;\t|]", head.partition("\n")[0][:2000])
    return not {"bid", "ask"} <= set(map(kind_of, headings))


def is_fix_header(header: Sequence[str]) -> bool:
    """Whether a table's header is that of a FIX log."""
    return set(IDENTITIES.values()) <= set(header)


class FixTable(KeyedTable):
    """A FIX log. Its columns are `COLUMNS`, any tags that the user has `named`, sizes and `IDENTITIES`."""

    def __init__(
        self,
        text: Callable[[], Iterator[str]],
        progress: Callable[[], float],
        limit: int | None,
        named: Sequence[str],
    ) -> None:
        super().__init__(text, progress, limit)
        own = {"", *map(plain, COLUMNS), *map(plain, IDENTITIES.values())}
        added = dict.fromkeys(name for name in named if plain(name) not in own and name[0] != "#")
        # A size that the user names has that place and spelling, and no second column.
        sizes = [size for size in _SIZES.values() if plain(size) not in map(plain, added)]
        self.header = [*COLUMNS, *added, *sizes, *IDENTITIES.values()]
        self._kept = {name: tag_number(name) for name in added if plain(name) not in _SIZES}
        self._tags = READ_TAGS | set(self._kept.values())
        # A log that was masked or edited has wrong checksums throughout, and then they tell nothing.
        first = [each.checksum_matches for each in islice(messages(text()), 200) if each.checksum]
        self._trust_checksums = 2 * sum(first) >= len(first)
        self._history = History(lambda: messages(text()), self._trust_checksums)

    def _key(self, heading: str) -> str:
        return _SIZES.get(plain(heading), heading)

    def _keyed_rows(self, counts: Counter[str]) -> Iterator[KeyedRow]:
        found = False
        for position, message in enumerate(messages(self._text())):
            for row in self._rows_of(message, position, counts):
                found = True
                yield row
        if self._history.unmatched:
            counts["FIX rejections of messages that are not in the same log"] = self._history.unmatched
        if not found:
            passed_over = "".join(f" {note}" for note in count_notes(counts))
            raise TableError(
                f"The FIX log has no Quote (35=S) or MassQuote (35=i) of an option.{passed_over} "
                "Send the log of the session that quotes."
            )

    def _rows_of(self, message: FixMessage, position: int, counts: Counter[str]) -> list[KeyedRow]:
        if self._history.is_repeat(position):
            counts["FIX messages that were sent again, passed over"] += 1
            return []
        try:
            if message.is_quote or message.is_cancel or message.is_rejection or message.may_hold_quotes:
                message.verify(self._trust_checksums)
            if message.is_quote:
                rows = list(self._quotes(message, position, counts))
            elif message.is_cancel:
                rows = list(self._cancels(message, position, counts))
            else:
                counts["FIX messages of other types, passed over"] += 1
                return []
        except DamagedMessage as damage:
            return [(message.line, str(damage), {})]
        if not self._trust_checksums:
            counts["FIX messages read without their checksums, since most of the log's are wrong"] += 1
        return [(message.line, None, cells) for cells in rows]

    def _quotes(self, message: FixMessage, position: int, counts: Counter[str]) -> Iterator[Cells]:
        for fields in quote_entries(message.body, self._tags):
            if not is_an_option(fields):
                counts["FIX quotes of stocks, futures or spreads, passed over"] += 1
            elif fields.get("537") == "0":  # QuoteType
                counts["FIX quotes that are indicative, passed over"] += 1
            elif is_rejected(fields) or self._history.rejects(position, fields):
                counts["FIX quotes that were rejected, passed over"] += 1
            else:
                yield quote_cells(fields) | self._kept_cells(fields)

    def _cancels(self, message: FixMessage, position: int, counts: Counter[str]) -> Iterator[Cells]:
        if self._history.rejects(position, {}):
            counts["FIX cancels that were rejected, passed over"] += 1
            return
        for fields in cancel_entries(message.body, self._tags):
            cells = cancel_cells(fields)
            if cells:
                yield cells | self._kept_cells(fields)
            else:
                counts["FIX cancels of stocks, futures, spreads or indicative quotes, passed over"] += 1

    def _kept_cells(self, fields: Cells) -> Cells:
        return {name: fields.get(tag, "") for name, tag in self._kept.items()}
