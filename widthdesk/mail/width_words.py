"""The words by which a text shows that it may be about widths, or that it is about something else.

The patterns are for text in lower case, on one line.
"""

import re

from widthdesk.importing.cleaning import clean

_AMOUNT = r"(?:\$ ?\.?\d[\d.,]*+|\b\d[\d.]*+ ?(?:x\b|times|dollars|points)|\b(?:\w+ (?:times|dollars)|twice))"
_BID_ASK = r"\bbids?\W{0,3}(?:(?:and|to) (?:\w+ )?)?(?:ask|offer)s?\b"
_QUOTES = (
    rf"(?:\bquot(?:e|es|ed|ing|ations?)\b|\bmarket.?mak"
    rf"|\b[plr]{{0,2}}mms?\b|\bdpms?\b|\bspecialists?\b|{_BID_ASK})"
)
_DIFFERENTIAL = r"\bdif+e?r+[ea]n?[tc]i?a?ls?\b"
# Not as in “market-wide” or “a wide range”.
_WIDE = (
    r"(?<!market.)(?<!exchange.)(?<!industry.)(?<!firm.)(?<!system.)(?<!floor.)(?<!world.)"
    r"\bwide(?:r|st|n|ns|ned|ning)?\b(?! (?:range|variety|array|area|moat))"
)
_RELIEF = r"(?<!exemptive )(?<!action )(?<!tax )(?<!fee )\bre(?:lie|lei)f\b"
_LOOSER = r"\b(?:relax|loosen|tighten|narrow|doubl|tripl|quadrupl)\w*"
_SPREAD = (
    r"(?<!calendar )(?<!vertical )(?<!butterfly )(?<!box )\bspreads?\b(?! (?:orders?|feed|book|strateg))"
)
_DISTANCE = r"\b(?:apart|gap|distance|difference|separat(?:ed|ion))\b"


def _near(first: str, second: str, characters: int = 120) -> str:
    """A pattern for two things in one sentence, in either order."""
    between = rf"(?:[^.]|\.(?! )){{0,{characters}}}?"
    return f"(?:{first}){between}(?:{second})|(?:{second}){between}(?:{first})"


# Each pattern comes after the stems of which a match needs one, since most texts have none.
_Signs = list[tuple[tuple[str, ...], re.Pattern[str]]]
_SURE: _Signs = [
    (
        ("width", "widht", "witdh"),
        re.compile(
            r"(?<!band)(?<!band.)(?<!fixed.)(?<!field )(?<!column )(?<!strike )wi(?:dth|dht|tdh)s?\b"
            r"(?!=|: ?\d+(?:px|%))"
        ),
    ),
    (("dif",), re.compile(_near(_DIFFERENTIAL, rf"{_QUOTES}|\bbid|\bmax|{_RELIEF}|quarterly|{_WIDE}"))),
    (("spread",), re.compile(rf"(?:\bquot\w+|{_BID_ASK}|\bmax\w*|allowable|permitted)\W+spreads?\b")),
    (("relief", "releif"), re.compile(_near(_RELIEF, rf"{_QUOTES}|{_SPREAD}|{_AMOUNT}|\bintra.?day", 60))),
    (("wide",), re.compile(rf"(?:{_AMOUNT}|\b\d+|doubl\w+|tripl\w+)[ -]wide\b|{_near(_WIDE, _QUOTES)}")),
    (("bid",), re.compile(_near(_DISTANCE, _BID_ASK, 60))),
    (
        ("oepw", "acceptable", "permissible", "collar"),
        re.compile(r"\boepw\b|(?:acceptable|permissible) price range|opening collar"),
    ),
]
_HINTS: _Signs = [
    (("dif",), re.compile(_DIFFERENTIAL)),
    (("relief", "releif"), re.compile(_RELIEF)),
    (("wide",), re.compile(_WIDE)),
    (("spread",), re.compile(_near(_SPREAD, rf"{_QUOTES}|{_AMOUNT}|{_LOOSER}|\b(?:limit|standard|normal)"))),
    (("quot", "mak", "bid", "mm"), re.compile(_near(_QUOTES, rf"{_LOOSER}|{_DISTANCE}|{_AMOUNT}", 80))),
    (
        ("bid",),
        re.compile(_near(r"\bbids?\b", r"\b(?:ask|offer)s?\b.{0,60}?(?:above|exceed|within|more than)")),
    ),
    (
        ("quot", "bid"),
        re.compile(rf"(?:\bquot\w+|{_BID_ASK}) (?:parameter|requirement|limit|tolerance|range)s?"),
    ),
    (("apr",), re.compile(r"\bapr\b(?!\.?[ -]?\d)(?<!\d.apr)")),
    (
        ("rescind", "withdr", "disregard", "retract", "supersed", "revok", "in error", "cancel"),
        re.compile(
            _near(
                r"\b(?:rescind|withdr[ae]w|disregard|retract|supersed|revok|in error|(?:is|been) cancell?ed)",
                r"\b(?:notice|circular|alert|trader update)s?\b",
                40,
            )
        ),
    ),
]
# A PDF or a page can put a space anywhere in a word.
_RUN_TOGETHER = re.compile("bid.?(?:ask|offer)(?:differential|spread)|quot(?:e|ing)(?:width|spread|relief)")

_TOPICS = {
    "fees": r"fees?|rebates?|pricing|price list|billing|invoices?|incentives?",
    "listings": r"(?:de-?)?listings?|(?:de-?|newly )listed|ipo|begin trading|symbol changes?|penny|strikes?",
    "a corporate action": r"splits?|mergers?|dividends?|corporate actions?|redemptions?|spin-?offs?|tender",
    "position limits": r"(?:position|exercise) limits?",
    "a halt": r"halt(?:s|ed)?|resumptions?|suspensions?|circuit breakers?",
    "the calendar": r"holidays?|early clos\w+|trading hours",
    "technology": (
        r"test(?:s|ing)?|connectivity|specifications?|feeds?|market data|protocols?|migration"
        r"|ports?|gateways?|maintenance|certification|disaster recovery"
    ),
    "membership or reporting": r"membership|registration|reporting|disciplinary|webinars?|cat|finra",
}
_TOPIC_PATTERNS = {topic: re.compile(rf"\b(?:{words})\b") for topic, words in _TOPICS.items()}
_OTHER_MARKET = re.compile(r"\b(?:equities|futures|bonds|stock market)\b")


def plain(text: str) -> str:
    """The text as the patterns need it."""
    return " ".join((text if text.isascii() else clean(text)).lower().split())


def sure_sign(words: str) -> str:
    """The words by which a text speaks of widths, or ""."""
    found = _first(_SURE, words)
    if found:
        return found
    run_together = _RUN_TOGETHER.search(words.replace(" ", ""))
    return run_together[0] if run_together else ""


def hint(words: str) -> str:
    """Words that are used of widths, and of other things too, or ""."""
    return _first(_HINTS, words)


def _first(signs: _Signs, words: str) -> str:
    for stems, pattern in signs:
        found = pattern.search(words) if any(stem in words for stem in stems) else None
        if found:
            return found[0]
    return ""


def other_topic(words: str) -> str:
    """What else the words are about, or ""."""
    return next((topic for topic, pattern in _TOPIC_PATTERNS.items() if pattern.search(words)), "")


def other_market(words: str) -> str:
    """The kind of market that a text is for, if it never speaks of options, or ""."""
    found = None if "option" in words else _OTHER_MARKET.search(words)
    return found[0] if found else ""


def may_state_relief(text: str) -> bool:
    """Whether a short passage has an amount or a word for widths, and so can't be dropped unseen."""
    words = plain(text)
    return bool(re.search(_AMOUNT, words) or sure_sign(words) or hint(words))
