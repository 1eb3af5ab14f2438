"""Finds and reads the parts of a sentence or a title: its verb, amount, classes, phases, period and so on."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from widthdesk.exceptions import BadValue
from widthdesk.importing import wording
from widthdesk.importing.grammar import (
    AND,
    CYCLE,
    DATE,
    FIGURE,
    MULTIPLE_WORDS,
    NUMBER,
    PRICE,
    figure,
    one_line,
    phrase,
    read_cycle,
    read_date,
    symbols_in,
)
from widthdesk.importing.names import NAME, TWO_NAMES, has_ruling_word, is_two_names
from widthdesk.importing.notices.notice import (
    OPEN_ENDED,
    UNNAMED,
    VENUES_FOLLOW,
    Facts,
    Notice,
    StatedAmount,
    StatedClasses,
)
from widthdesk.importing.warnings import weekday_doubt
from widthdesk.importing.wording import (
    AT_THE_OPEN,
    BAND,
    CLASS_SYMBOL,
    CLASSES,
    DAY,
    HYPHEN,
    THE,
    THROUGH,
    VENUES,
    WIDTHS,
    phases_in,
)
from widthdesk.values.exchanges import MAX_EXCHANGES
from widthdesk.values.money import money, plain
from widthdesk.values.series import parse_symbol
from widthdesk.values.terms import ALL, ALL_PHASES, LEAPS, NEAR
from widthdesk.values.text import quoted
from widthdesk.values.tiers import parse_multiple, parse_width

_ALSO = r"(?:(?:also|temporarily|now|hereby) )?"
_WIDEN = r"(?:increased?|widen(?:ed)?|expand(?:ed)?|raised?|changed?|revised?|modify|modified|updated?)"
_GRANT = r"(?:grant(?:ed|ing|s)?|establish(?:ed)?|sets?|maintain|allow(?:ed|s)?|provided?|extend(?:ed)?)"
_NARROW = r"(?:decreased?|reduced?|narrow(?:ed)?|lower(?:ed)?|tighten(?:ed)?)"
_REMOVE = r"(?:removed?|deleted?|drop(?:ped)?|withdrawn?|rescind(?:ed)?|revoked?|terminated?)"
_ROLL = r"(?:roll(?:ed)? (?:over|forward)|(?:carry|carried) (?:over|forward)|renew(?:ed)?|continued?)"
_WILL = rf"(?:will|shall|has|have|is|are) {_ALSO}(?:be |been )?"
_REFERS = (
    rf"(?:recently |previously )?(?:distributed|issued|published) (?:{wording.DOCUMENT} )?{NUMBER} "
    r"(?:detailing|describing|listing|announcing|with)"
)
_THE_CHANGE = r"(?:the|these|this) changes?\b(?! to)"
_UNDER = (
    r"(?:(?:by|under) its authority )?"
    r"(?:pursuant to|in accordance with|under|as set (?:forth|out) in)(?: the provisions of)?"
)
_FOR = r"(?:(?:for|in|to|of) (?:options (?:on|overlying) )?)"
_ITEM = rf'"?{CLASS_SYMBOL}"?'
_NAMED_ITEM = rf"(?:{NAME} \({_ITEM}\)|(?!all ){_ITEM})"
_NAMED = rf"{_NAMED_ITEM}(?:{AND}{_NAMED_ITEM})*+"
_BELOW = r"(?:(?:listed|shown|named|indicated|set (?:forth|out)) )?(?:below|above)"
_IN_A_FILE = rf"(?:included|listed) in {wording.FILE}"
_THE_LIST = r"(?:(?:from|to|on|in) )?(?:(?:the|its|their) )?(?:(?:current|existing|quarterly) ){0,2}"
_OF_RELIEF = rf"of (?:{CLASSES} (?:with|granted) )?{wording.THE_WIDTHS}"

# Each kind of part. Where several match, the longest wins, and of two as long the first.
_SOURCES = {
    "widths": rf"{WIDTHS}(?: and (?:(?-i:[A-Z]+) )?order monitor settings| /)?|{_THE_CHANGE}",
    "table": BAND,
    "relief_list": rf"{_THE_LIST}(?:{WIDTHS} list|list {_OF_RELIEF})",
    "full_list": rf"(?:full|complete|entire) (?:{WIDTHS} )?list(?: {_OF_RELIEF}| of {CLASSES})?",
    "list": rf"{_THE_LIST}list",
    "current": rf"(?:all )?(?:current|existing) {WIDTHS}",
    "refers": _REFERS,
    "multiplies": rf"{_WILL}{wording.MULTIPLIED}|(?:is|are) (?:doubling|tripling)",
    "widens": rf"{_WILL}{_WIDEN}|(?:is|are) (?:increasing|widening|expanding)",
    "narrows": rf"{_WILL}{_NARROW}|(?:is|are) (?:decreasing|reducing|narrowing|lowering)",
    "removes": (
        rf"{_WILL}{_REMOVE}|(?:is|are) (?:removing|withdrawing)|(?:will )?no longer (?:have|has|receives?)"
        rf"|(?:will )?(?:reverts?|returns?) to the standard {WIDTHS}"
    ),
    "adds": rf"{_WILL}add(?:ed)?|(?:is|are) adding",
    "rolls": rf"{_WILL}{_ROLL}|(?:is|are) rolling over|rolls over|continues",
    "changes": r"with (?:no|the following|these) changes|without changes?|unchanged",
    "verb": (
        rf"{_WILL}{_GRANT}|grants|(?:will|shall) {_ALSO}(?:be|have|receive)|is|are|has|have"
        r"|(?:may|can) (?:be(?: quoted)?|quote)|(?:will )?(?:apply|applies|remains?|begins?|starts?)"
        r"|(?:will )?(?:takes? effect|becomes?)|there (?:is|will be)|will(?= (?:expire|end) )"
    ),
    "phases": rf"(?:only )?{wording.PHASE_LIST}(?: only)?|(?:in|for|during) all phases",
    "series": (
        rf"(?:only )?{_FOR}?(?:all series|(?:{wording.NEAR_SERIES}|{wording.LEAPS_SERIES})"
        r"(?: series| options)?(?: only)?)"
    ),
    "amount": (
        rf"(?:(?P<to>to) |(?:of|at|up to|as wide as) )?(?P<amount>{wording.AMOUNT})(?:(?<=limit) on)?"
        r"(?:(?<!\d) (?:the|its|their) (?:standard|normal|usual) (?:quote )?(?:width|differential)s?)?"
    ),
    "previous": wording.PREVIOUS,
    "every": (
        rf"{_FOR}?(?:all|every) (?:{CLASSES}|options)"
        rf"(?: \(?(?:except(?: for)?|excluding|other than|but|with the exception of) "
        rf"(?:(?:the following )?{CLASSES}:? )?(?P<named>{_NAMED})\)?)?"
    ),
    "unnamed": (
        rf"{_FOR}?(?:(?:the (?:following|below|above)|these|certain|various|several|multiple) "
        rf"(?:{CLASSES}|stocks and indices)|the {CLASSES}(?: {_BELOW})?)"
    ),
    "filed": rf"{_FOR}?{THE}{CLASSES} {_IN_A_FILE}",
    # Words that change nothing, wherever they are.
    "aside": (
        rf"the|an?(?-i:(?<!A))|this|these|-|{wording.WIDENED}|effective|in effect"
        r"|(?:changes?|updates?) (?:to|in(?=\s(?-i:[A-Z][a-z])))"
        rf"|(?:as )?{_BELOW}|as follows|also|additionally|in addition|reminder:?"
        r"|please (?:note|be advised)(?: that)?"
        rf"|(?:for|of) (?:all )?market{HYPHEN}makers(?: in their (?:appointed|assigned) classes)?"
        rf"|market{HYPHEN}makers?"
        r"|on (?:all |both )?markets (?:where|on which) (?:(?:they|it|is|are|the|issues?)[\s/]){0,4}listed"
        r"(?: for trading)?"
        rf"|and (?:is|are) {_IN_A_FILE}|for an? {wording.WIDENED} period"
        rf"|current(?= (?:market{HYPHEN}maker )?{wording.WIDENED} )"
        r"|regardless of the (?:price of the )?bid"
        rf"|{wording.UNLESS_WITHDRAWN}"
        r"|(?:in (?:the )?(?:maintenance|interest) of|to maintain) (?:a )?fair and orderly markets?"
        r"|(?:due to|because of|in light of) (?:(?:current|increased|high|extreme|unusual) )?(?:market )?"
        r"(?:volatility|conditions)"
    ),
    "classes": (
        rf"(?:(?:{_FOR}{THE}(?:{CLASSES}:? )?|{THE}{CLASSES}(?::| for)? |options on "
        # After a title's dash or colon.
        rf"|(?<=[-:][^\S\n])(?={NAME} \())(?P<named>{_NAMED})"
        rf"|(?P<bracket>\()?(?P<bare>(?!all ){_ITEM}(?:{AND}{_ITEM})*+)(?(bracket)\)))"
        r"(?: options? class(?:es)?| (?-i:options))?(?: only)?"
    ),
    "days": (
        rf"(?:(?:effective|from|beginning|starting|for(?: the period(?: of| from| beginning)?)?) )?(?:on )?"
        rf"{DAY} (?:to|-) {DAY}|for the period (?:of )?{DAY} {THROUGH} {DAY}"
        rf"|(?:effective )?for {DAY} {THROUGH} {DAY}"
    ),
    "day": rf"(?:effective )?(?:(?:only )?for {DAY}(?: only)?|(?:on )?{DAY} only|only on {DAY})|today",
    "on": rf"on {DAY}",
    "starts": (
        r"(?:for the period )?(?:(?:effective|beginning|starting|commencing) )?(?:(?:from|as of) )?"
        rf"{AT_THE_OPEN}(?:on )?{DAY}|effective immediately"
    ),
    "through": (
        rf"(?:{THROUGH}|(?:expir(?:e|ing)|end(?:ing)?) (?:on|after)) {THE}"
        rf"(?:{DAY}(?: expiration(?: cycle)?)?|(?P<cycle>{CYCLE}) (?:expiration(?: cycle)?|cycle))"
    ),
    "open_ended": r"until (?:further notice|withdrawn)",
    "rule": rf"{_UNDER} {wording.RULES}",
    "venues": rf"(?:(?:traded|trading|listed) )?on (?:the exchanges?|(?P<venues>{VENUES}))",
    "venues_follow": r"on (?:the following (?:\w+ )?(?:options )?|\w+ options' )exchanges",
    "also_at": rf"and (?P<venues>{wording.VENUE}) (?P<phases>{wording.PHASE_LIST})(?<=quotes)",
    "agents": (
        rf"(?:the exchanges?|(?P<venues>{VENUES}))(?: {wording.DEPARTMENT})?"
        rf"(?= (?:(?:will|shall|has|have) {_ALSO}"
        rf"(?:{_WIDEN}|{_GRANT}|{_NARROW}|{_REMOVE}|{_ROLL}|add(?:ed)?|{wording.MULTIPLIED})"
        rf"|(?:is|are) \w+ing|grants|{_REFERS}|{_UNDER}))"
    ),
    "and": r"and|;",
}
PATTERNS = {kind: phrase(source) for kind, source in _SOURCES.items()}
# Names before the widths, as in “the Acme and Jade quote widths”. They may be symbols as well.
WHOSE = phrase(
    rf"(?P<number>(?:for: )?\(\d\) )?(?P<venues>{VENUES})(?: option)?"
    rf"(?= (?:- )?(?:{WIDTHS}|{wording.MULTIPLE}|{wording.PHASE_LIST})\b)"
)
_DAY = phrase(rf"(?:today )?(?P<date>{DATE})|today|immediately")
_ONE_CLASS = phrase(rf'(?P<name>{NAME}) \("?(?P<named>{CLASS_SYMBOL})"?\)|(?<!\w)(?P<bare>{CLASS_SYMBOL})')
_VENUE = phrase(wording.VENUE)


class Part(NamedTuple):
    """A phrase of a sentence. `kind` is its key in PATTERNS, or "whose" for a match of WHOSE."""

    kind: str
    match: re.Match[str]


def part_at(text: str, place: int) -> Part | None:
    """The longest part that starts at the place."""
    found = []
    for kind, pattern in PATTERNS.items():
        match = pattern.match(text, place)
        if match:
            found.append(Part(kind, match))
    return max(found, key=lambda part: part.match.end(), default=None)


def facts_of(part: Part, notice: Notice) -> Facts:
    """What a part says. Many kinds, such as most verbs, say nothing alone. Raises BadValue."""
    found = part.match
    match part.kind:
        case "table":
            return {"table": "apr" if found[0].lower().startswith("a") else "oepw"}
        case "multiplies":
            return {"amount": read_amount(found[0])}
        case "amount":
            return {"amount": read_amount(found["amount"])}
        case "previous":
            return read_previous(found[0])
        case "phases":
            return {"phases": phases_in(found[0]) or ALL_PHASES}
        case "series":
            return {"series": _series(found[0])}
        case "classes":
            return {"classes": _classes(found)}
        case "every":
            return {"classes": _classes(found, every=True)}
        case "unnamed" | "filed":
            return {"classes": UNNAMED}
        case "days":
            starts, through = _days(found, notice)
            return {"starts": starts, "through": through}
        case "day":
            day = _days(found, notice)[0]
            return {"starts": day, "through": day}
        case "on" | "starts":
            return {"starts": _days(found, notice)[0]}
        case "through" if found["cycle"]:
            return {"through": read_cycle(found["cycle"], notice.issued)}
        case "through":
            return {"through": _days(found, notice)[0]}
        case "open_ended":
            return {"through": OPEN_ENDED}
        case "venues" | "whose" if found["venues"]:
            return {"venues": read_venues(found["venues"], notice)}
        case "venues_follow":
            return {"venues": VENUES_FOLLOW}
        case "also_at":
            venues = read_venues(found["venues"], notice)
            return {"also_at": {"venues": venues, "phases": phases_in(found["phases"])}}
        case "agents" if found["venues"]:
            return {"agents": read_venues(found["venues"], notice)}
    return {}


def read_amount(text: str) -> StatedAmount:
    """Reads what has matched AMOUNT. Raises BadValue."""
    price = re.match(PRICE, text)
    if price:
        return StatedAmount("width", money(parse_width(figure(price[0]))))
    text = text.lower()
    if "limit" in text:
        return StatedAmount("no_limit", True)
    # A multiple may be given twice, as in “two (2) times”.
    multiples = {parse_multiple(number) for number in re.findall(FIGURE, text)}
    for word in re.findall("[a-z]+", text):
        if word in wording.COUNTS:
            multiples.add(Decimal(wording.COUNTS[word]))
        for name, count in MULTIPLE_WORDS.items():
            # Without its last letter, “double” also begins “doubling”.
            if word.startswith(name[:-1]):
                multiples.add(Decimal(count))
    if len(multiples) != 1:
        raise BadValue(f"{quoted(text)} gives two multiples. Check which is meant.")
    multiple = multiples.pop()
    if multiple <= 1:
        raise BadValue(f"{quoted(text)} widens nothing, and relief never narrows a width.")
    return StatedAmount("multiple", plain(multiple))


def read_previous(text: str | None) -> Facts:
    """The fact in a text that has matched PREVIOUS, if it is a flat width. Raises BadValue."""
    price = re.search(PRICE, text or "")
    return {"previous": parse_width(figure(price[0]))} if price else {}


def read_venues(text: str, notice: Notice) -> tuple[str, ...]:
    """The names in a text that has matched VENUES. Notes any short name in brackets. Raises BadValue."""
    names = []
    for written in _VENUE.finditer(re.sub(r"\b(?:and|the)\b(?![^()]*\))", ";", text)):
        name, _, short = one_line(written[0]).partition(" (")
        _check_name(re.sub("(?i)options", "", one_line(written[0])))
        if short and len(notice.full_names) >= MAX_EXCHANGES * 5:
            raise BadValue("This names too many exchanges. Give one notice at a time.")
        if short:
            notice.full_names[short.strip('")').removeprefix('the "')] = name
        if name in names:
            raise BadValue(f"This names {name} twice, so another exchange may be meant. Check it.")
        names.append(name)
    return tuple(names)


def read_rule(text: str) -> str:
    """Reads what has matched RULES. Raises BadValue."""
    _check_name(re.sub(r"(?i)options|\d\S*", "", text))
    return one_line(text)


def _check_name(name: str) -> str:
    """Returns the name on one line. Raises BadValue if it has a word that may bear on a width."""
    if has_ruling_word(name):
        raise BadValue(
            f"{quoted(one_line(name))} stands for a name, but has a word that may bear on a width."
        )
    return one_line(name)


def _classes(match: re.Match[str], every: bool = False) -> StatedClasses:
    bare = match.groupdict().get("bare")
    if bare:
        return StatedClasses(tuple((parse_symbol(symbol), "") for symbol in symbols_in(bare)))
    named = []
    for one in _ONE_CLASS.finditer(match["named"] or ""):
        name = _check_name(one["name"] or "")
        if re.search(rf"\b[A-Z]+{AND}(?!INC|LTD|LLC|CO\b)\w", name):
            raise BadValue(f"{quoted(name)} may be one name or several classes. Check it.")
        if is_two_names(name):
            raise BadValue(TWO_NAMES)
        named.append((parse_symbol(one["named"] or one["bare"]), name))
    return StatedClasses(tuple(named), every)


def _days(match: re.Match[str], notice: Notice) -> list[date]:
    """The days in a part. “Today” and “immediately” are the notice's date. Raises BadValue."""
    days = []
    for written in _DAY.finditer(match[0]):
        day = read_date(written["date"], notice.issued) if written["date"] else notice.issued
        if day is None:
            raise BadValue(f"The notice has no date to read {quoted(written[0])} by. Give one with --issued.")
        doubt = weekday_doubt(one_line(written["date"] or ""), notice.issued)
        if doubt:
            notice.remark(doubt)
        days.append(day)
    return days


def _series(text: str) -> str:
    if re.search(r"(?i)\ball\b", text):
        return ALL
    return NEAR if re.search(r"(?i)near|short|non|exc", text) else LEAPS
