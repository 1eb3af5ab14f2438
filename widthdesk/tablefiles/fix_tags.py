"""The FIX tags that are known by name, and those that every check reads."""

import re

from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import TableError
from widthdesk.values.text import quoted


def _tags(names: str) -> dict[str, str]:
    return {plain(name): tag for name, tag in re.findall(r"(\w+)=(\d+)", names)}


# These belong to the whole message, even where they follow its last entry.
_OF_MESSAGE = _tags("""
    BeginString=8 MsgSeqNum=34 MsgType=35 PossDupFlag=43 SenderCompID=49 Sender=49 SenderSubID=50
    SendingTime=52 TargetCompID=56 Target=56 TargetSubID=57 OnBehalfOfCompID=115 OnBehalfOfSubID=116
    OrigSendingTime=122 DeliverToCompID=128 SenderLocationID=142 Account=1 Text=58 ClientID=109 QuoteID=117
    QuoteReqID=131 DefBidSize=293 DefOfferSize=294 NoQuoteSets=296 QuoteResponseLevel=301 PartyID=448
    PartyRole=452 QuoteType=537 AccountType=581 PossResend=97 QuoteStatus=297 QuoteCancelType=298
""")
TAGS = _OF_MESSAGE | _tags("""
    SecurityID=48 TransactTime=60 ValidUntilTime=62 SymbolSfx=65 ExDestination=100 SecurityDesc=107
    BidSize=134 OfferSize=135 SecurityType=167 MaturityMonthYear=200 MaturityDay=205 SecurityExchange=207
    QuoteEntryID=299 QuoteSetID=302 TradingSessionID=336 CFICode=461 TradingSessionSubID=625
    QuoteEntryRejectReason=368 QuoteEntryStatus=1167
""")
MESSAGE_TAGS = set(_OF_MESSAGE.values())

_WHO_AND_WHEN = "49 52 56 60 115 122"
_INSTRUMENT = "48 55 65 107 167 200 201 202 205 311 312 461 541 555"
_PRICES_AND_SIZES = "132 133 134 135 293 294"
_GROUPS = "295 296 299 302"
_STANDING = "117 297 298 368 537 1167"
READ_TAGS = set(f"{_WHO_AND_WHEN} {_INSTRUMENT} {_PRICES_AND_SIZES} {_GROUPS} {_STANDING}".split())


def tag_number(name: str) -> str:
    """The number of a tag that is given by its number or by its name."""
    if name.isdecimal():
        return name
    if plain(name) in TAGS:
        return TAGS[plain(name)]
    raise TableError(f"No FIX tag is known as {quoted(name)}. Give its number, like 49 for SenderCompID.")
