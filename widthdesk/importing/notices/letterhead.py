"""Reads what surrounds a notice's sentences: its number, date, sender and labels."""

import re

from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import AND, DATE, one_line, phrase, read_date
from widthdesk.importing.names import RULING_WORD
from widthdesk.importing.notices.notice import Notice, Passage
from widthdesk.importing.notices.parts import read_venues
from widthdesk.importing.wording import (
    DEPARTMENT,
    DOCUMENT,
    DOCUMENT_NUMBER,
    HYPHEN,
    MEMBERS,
    URL,
    VENUE,
    VENUES,
)

_TIME = r"\d\d?:\d\d(?:\s?[ap]m)?(?: [ec][sd]?t)?"
_KIND = rf"(?:{DOCUMENT}s?|trader updates?)"
_SERVICE = (
    rf"(?:trading|post{HYPHEN}trade|market data|regulatory|regulation|technology|connectivity|listings?)"
)
_OTHER_MARKET = phrase(r"(?:(?!and\b|options\b)\b\w++\s){1,2}(?:equities|bonds|futures)")
_TAG = rf"(?:(?!(?:{RULING_WORD})\b)(?-i:[A-Z][a-z]++)[^\S\n]?){{1,2}}"
_LINE_START = r"(?<![^\n])"
_LINE_END = r"(?![^\n])"

DATED = phrase(
    rf"(?:(?<!effective\s)(?<!start\s)(?<!end\s)(?<!trade\s)\b(?:date|issued|published)\s?:\s?"
    rf"|{_LINE_START}date |(?={DATE} {_TIME})"
    rf"|\A(?:welcome to \w+\.com(?: for options(?: and futures)?)? )?(?={DATE} {_KIND})"
    rf"|(?:\A|(?<=[^a-z,]\n)|(?<=alert\n)|(?<=notice\n))(?={DATE}{_LINE_END}))"
    rf"(?P<issued>{DATE})(?: {_TIME})?"
)
ITEMS = [
    DATED,
    *map(
        phrase,
        [
            rf"(?:(?P<venues>{VENUE}) )?{DOCUMENT}:? {DOCUMENT_NUMBER}(?!,?\s(?-i:[a-z]))",
            rf"number\s?: {DOCUMENT_NUMBER}",
            rf"(?:source|original|url)\s?: (?P<source>{URL})",
            rf"from\s?: (?P<issuer>(?P<venues>{VENUES})(?: {DEPARTMENT})?)",
            rf"(?:markets?|exchanges?)(?: impacted)?\s?: (?P<venues>{VENUES})",
            rf"to\s?: {MEMBERS}",
            rf"services?\s?: {_TAG}(?:,\s{_TAG})*+{_LINE_END}",
            rf"(?:services?|category)\s?: {_SERVICE}(?:{AND}{_SERVICE})*",
            # An operator's name, which says nothing of which of its exchanges is meant.
            r"(?-i:[A-Z])\w++ exchange group(?: - options markets)?(?= -|\n)",
            rf"{_KIND}(?:{AND}{_KIND})*(?!,?\s(?-i:[a-z]))",
            r"(?:subject(?: summary)?|summary|re|updated?|(?:please )?note|reminder)\s?:",
            r"(?:markets impacted|resources)\s?:",
            r"(?-i:UPDATED?|REVISED|REMINDER)(?:,| -)",
            r"contact(?: us| information)?(?::|(?=\s(?-i:Please|If|For|Questions)))",
        ],
    ),
]
# Any capitalized words fit this, so it is tried last, and `venues.py` checks the name.
SENDER = phrase(rf"(?P<venues>{VENUES})(?::|(?=\s-\s|\s{DATE}|\s{_KIND}|\supdate:)|{_LINE_END})")


def read_item(item: re.Match[str], passage: Passage, notice: Notice) -> None:
    """Adds to the notice what a match of one of these patterns says. Raises BadValue."""
    found = {name: one_line(text) for name, text in item.groupdict().items() if text}
    for market in _OTHER_MARKET.findall(found.get("venues", "")):
        notice.other_markets.setdefault(market, passage)
    options_markets = _OTHER_MARKET.sub("", found.get("venues", ""))
    for venue in read_venues(options_markets, notice):
        notice.venues.setdefault(venue, passage)
    if "issued" in found:
        if notice.grants and item.start("issued") == item.start():
            raise BadValue("This date stands alone after the relief. Check what it is the date of.")
        notice.set_field("issued", str(read_date(found["issued"], notice.given.reference_day)), passage)
    if "number" in found:
        notice.set_field("number", found["number"].replace(" ", ""), passage)
    for name in found.keys() & {"issuer", "source"}:
        notice.set_field(name, found[name], passage)
