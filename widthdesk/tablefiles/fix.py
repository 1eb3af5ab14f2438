"""FIX logs, as a table with a row for each Quote message and each entry of a MassQuote."""

import re
from calendar import FRIDAY, monthcalendar
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from widthdesk.tablefiles.fix_messages import SOH, START, DamagedMessage, FixMessage, messages
from widthdesk.tablefiles.header import KindOf
from widthdesk.tablefiles.keyed import LONGEST_CELL, Cells, KeyedRow, KeyedTable, count_notes
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import TableError
from widthdesk.values.text import quoted

COLUMNS = ["Symbol", "UnderlyingSymbol", "at", "MaturityDate", "PutOrCall", "StrikePrice", "BidPx", "OfferPx"]


def _tags(names: str) -> dict[str, str]:
    return {plain(name): tag for name, tag in re.findall(r"(\w+)=(\d+)", names)}


# These belong to the whole message, even where they follow its last entry.
_OF_MESSAGE = _tags("""
    BeginString=8 MsgSeqNum=34 MsgType=35 PossDupFlag=43 SenderCompID=49 Sender=49 SenderSubID=50
    SendingTime=52 TargetCompID=56 Target=56 TargetSubID=57 OnBehalfOfCompID=115 OnBehalfOfSubID=116
    OrigSendingTime=122 DeliverToCompID=128 SenderLocationID=142 Account=1 Text=58 ClientID=109 QuoteID=117
    QuoteReqID=131 DefBidSize=293 DefOfferSize=294 NoQuoteSets=296 QuoteResponseLevel=301 PartyID=448
    PartyRole=452 QuoteType=537 AccountType=581
""")
TAGS = _OF_MESSAGE | _tags("""
    SecurityID=48 TransactTime=60 ValidUntilTime=62 SymbolSfx=65 ExDestination=100 SecurityDesc=107
    BidSize=134 OfferSize=135 SecurityType=167 MaturityMonthYear=200 MaturityDay=205 SecurityExchange=207
    QuoteEntryID=299 QuoteSetID=302 TradingSessionID=336 CFICode=461 TradingSessionSubID=625
""")
_MESSAGE_TAGS = set(_OF_MESSAGE.values())
# The tags that every check reads.
_READ = set("48 52 55 60 65 107 122 132 133 167 200 201 202 205 295 296 299 302 311 312 461 541 555".split())
_PUT_OR_CALL = {"0": "put", "1": "call", "OP": "put", "OC": "call"}
_SERIES = re.compile(r"[A-Z].{0,7}\d{6}[CP]\d")
_TIME = re.compile(r"(\d{4})(\d\d)(\d\d)-(\d\d:\d\d:\d\d(?:\.\d+)?)")
_MONTH = re.compile(r"(20\d\d)(0[1-9]|1[0-2])(?:w([1-5]))?")
_NO_DAY = "FIX quotes with no day of maturity, taken to expire on their week's Friday, or else the third"


def is_fix(head: str, kind_of: KindOf) -> bool:
    """Whether a file that starts so is a FIX log. A table of quotes with a column of raw messages is not."""
    if not START.search(head):
        return False
    headings = re.split("[,;\t|]", head.partition("\n")[0][:2000])
    return not {"bid", "ask"} <= set(map(kind_of, headings))


class FixTable(KeyedTable):
    """A FIX log. Its columns are `COLUMNS`, and any other tags that the user has `named`."""

    def __init__(
        self,
        text: Callable[[], Iterator[str]],
        progress: Callable[[], float],
        limit: int | None,
        named: Sequence[str],
    ) -> None:
        super().__init__(text, progress, limit)
        own = {"", *map(plain, COLUMNS)}
        self._kept = {name: _tag(name) for name in named if plain(name) not in own and name[0] != "#"}
        self._tags = _READ | set(self._kept.values())
        self.header = [*COLUMNS, *self._kept]
        # A log that was masked or edited has wrong checksums throughout, and then they tell nothing.
        first = [each.checksum_matches for each in islice(messages(text()), 200) if each.checksum]
        self._trust_checksums = 2 * sum(first) >= len(first)

    def _keyed_rows(self, counts: Counter[str]) -> Iterator[KeyedRow]:
        found = False
        for message in messages(self._text()):
            for row in self._rows_of(message, counts):
                found = True
                yield row
        if not found:
            passed_over = "".join(f" {note}" for note in count_notes(counts))
            raise TableError(
                f"The FIX log has no Quote (35=S) or MassQuote (35=i) of an option.{passed_over} "
                "Send the log of the session that quotes."
            )

    def _rows_of(self, message: FixMessage, counts: Counter[str]) -> Iterator[KeyedRow]:
        try:
            if message.is_quote or message.may_hold_quotes:
                message.verify(self._trust_checksums)
            entries = _entries(message.body, self._tags) if message.is_quote else []
        except DamagedMessage as damage:
            yield message.line, str(damage), {}
            return
        if not message.is_quote:
            counts["FIX messages of other types, passed over"] += 1
        elif not self._trust_checksums:
            counts["FIX messages read without their checksums, since most of the log's are wrong"] += 1
        for fields in entries:
            if _is_an_option(fields):
                kept = {name: fields.get(tag, "") for name, tag in self._kept.items()}
                yield message.line, None, _cells(fields, counts) | kept
            else:
                counts["FIX quotes of stocks, futures or spreads, passed over"] += 1


def _tag(name: str) -> str:
    """The number of a tag that is given by its number or by its name."""
    if name.isdecimal():
        return name
    if plain(name) in TAGS:
        return TAGS[plain(name)]
    raise TableError(f"No FIX tag is known as {quoted(name)}. Give its number, like 49 for SenderCompID.")


def _entries(body: str, tags: set[str]) -> list[Cells]:
    """Each quote's fields by tag, with those of its set and its message. Raises DamagedMessage."""
    message: Cells = {}
    # Each quote set's own fields, and its entries. The first is for entries outside any set.
    sets: list[tuple[Cells, list[Cells]]] = [({}, [])]
    current = message
    for field in body.split(SOH)[:-1]:
        tag, _, value = field.partition("=")
        if tag not in tags:
            continue
        if tag == "299":  # QuoteEntryID starts an entry.
            current = {}
            sets[-1][1].append(current)
        elif tag == "302":  # QuoteSetID starts a set.
            current = {}
            sets.append((current, []))
        fields = message if tag in _MESSAGE_TAGS else current
        # Some tags may repeat. A second price or symbol makes its cell unreadable.
        fields[tag] = f"{fields[tag]}; {value}"[:LONGEST_CELL] if tag in fields else value

    _check_count(message, "296", len(sets) - 1)  # NoQuoteSets
    _check_count(message, "295", len(sets[0][1]))  # NoQuoteEntries
    quotes = []
    for own, entries in sets:
        _check_count(own, "295", len(entries))
        for entry in entries:
            quotes.append(message | own | entry)
        if not entries and ("132" in own or "133" in own):  # The set has a bid or an offer of its own.
            quotes.append(message | own)
    if quotes or "295" in message or "296" in message:
        return quotes
    return [message]


def _check_count(fields: Cells, tag: str, count: int) -> None:
    """Raises DamagedMessage if a tag declares another number of sets or entries than there are."""
    if tag in fields and fields[tag].lstrip("0") != str(count).lstrip("0"):
        declared = quoted(f"{tag}={fields[tag]}")
        raise DamagedMessage(f"the FIX message says {declared}, but holds {count}")


def _is_an_option(fields: Cells) -> bool:
    """Whether a quote is of an option, by SecurityType, CFICode and NoLegs. One without them is."""
    return (
        fields.get("167", "OPT").upper().startswith(("OPT", "PUT", "CALL"))
        and fields.get("461", "O").upper().startswith(("O", "X"))
        and fields.get("555", "0") == "0"
    )


def _cells(fields: Cells, counts: Counter[str]) -> Cells:
    """A quote's cells under `COLUMNS`, from its fields by tag."""
    get = fields.get
    underlying = _with_suffix(get("311", ""), get("312", ""))
    symbol = _with_suffix(get("55", ""), get("65", "")) or underlying
    if "202" not in fields:  # The series may be in SecurityID or SecurityDesc.
        symbol = next(filter(_SERIES.match, (symbol, get("48", ""), get("107", ""))), symbol)
    side = get("201", "")
    return {
        "Symbol": symbol,
        "UnderlyingSymbol": underlying,
        "at": _in_iso(get("60") or get("122") or get("52", "")),  # A message that is sent again has 122.
        "MaturityDate": get("541") or _maturity(get("200", ""), get("205", ""), symbol, counts),
        "PutOrCall": _PUT_OR_CALL.get(side or get("461", "")[:2], side),
        "StrikePrice": get("202", ""),
        "BidPx": get("132", ""),
        "OfferPx": get("133", ""),
    }


@lru_cache(maxsize=16)  # A message's entries mostly share their time.
def _in_iso(text: str) -> str:
    """A FIX time in ISO form. Any other text is marked, so that it isn't taken for a local time."""
    time = _TIME.fullmatch(text)
    if time:
        return "{}-{}-{}T{}Z".format(*time.groups())
    return f"{text} (no FIX time)" if text else ""


def _with_suffix(symbol: str, suffix: str) -> str:
    """A symbol with its suffix: BRK and B give BRK.B. FIX 4.4 writes [N/A] for no symbol."""
    if symbol == "[N/A]":
        return ""
    return f"{symbol}.{suffix}" if len(suffix) == 1 and symbol.isalpha() else symbol


def _maturity(month_year: str, day: str, symbol: str, counts: Counter[str]) -> str:
    """The expiration, from a MaturityMonthYear such as 202503, 20250321 or, for a week, 202503w3."""
    parts = _MONTH.fullmatch(month_year)
    if not parts:
        return month_year
    year, month, week_number = parts.groups()
    if day:
        return f"{year}-{month}-{day:0>2}"
    if _SERIES.match(symbol):
        return ""
    counts[_NO_DAY] += 1
    fridays = [week[FRIDAY] for week in monthcalendar(int(year), int(month)) if week[FRIDAY]]
    nth = min(int(week_number or 3), len(fridays))
    return f"{year}-{month}-{fridays[nth - 1]:02}"
