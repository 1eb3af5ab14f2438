"""The words by which a text shows that it may be about widths, or that it is about something else.

The patterns are for text in lower case, on one line, as `plain` gives it.
"""

import re
from typing import NamedTuple

from widthdesk.importing.cleaning import clean

_COUNT = r"(?:\d[\d.]{0,5}+|two|three|four|five|six|eight|ten|fifteen|twenty|thirty|forty|fifty)"
_DOLLARS = rf"(?:\$ ?\.?\d[\d.,]{{0,12}}+|\b{_COUNT}[ -](?:dollars?|points?|usd)\b)"
# Not as in a fund's name.
_MULTIPLE = rf"(?:\b{_COUNT}[ -]?(?:x|times|fold)\b(?! (?:long|short|inverse|daily|shares|etf))|\btwice\b)"
_AMOUNT = rf"(?:{_DOLLARS}|{_MULTIPLE})"
_BID_ASK = r"\bbids?\W{0,3}(?:(?:and|to) (?:\w+ )?)?(?:ask|offer)s?\b"
_QUOTES = rf"(?:\bquot(?:e|es|ed|ing|ations?)\b|{_BID_ASK}|\btwo.sided\b)"
_QUOTERS = rf"(?:{_QUOTES}|\bmarket.?mak|\bliquidity prov|\b(?:[plr]{{0,2}}mm|dpm|specialist)s?\b)"
_WIDTH = (
    r"(?<!band)(?<!band.)(?<!fixed.)(?<!field )(?<!column )(?<!strike )wi(?:dth|dht|tdh)s?\b"
    r"(?!=|: ?\d+(?:px|%))"
)
_DIFFERENTIAL = r"\bdif+e?r+[ea]n?[tc]i?a?ls?\b"
# Not as in “market-wide” or “a wide range”.
_WIDE = (
    r"\b(?=wide)(?<!market.)(?<!exchange.)(?<!industry.)(?<!firm.)(?<!system.)(?<!floor.)(?<!world.)"
    r"wide(?:r|st|n|ns|ned|ning)?\b(?! (?:range|variety|array|area|moat))"
)
_RELIEF = r"\b(?=rel)(?<!exemptive )(?<!action )(?<!tax )(?<!fee )rel(?:ie|ei)f\b"
_LOOSER = r"\b(?:relax|loosen|tighten|narrow|doubl|tripl|quadrupl|multipli(?:er|ed))\w*"
_SPREAD = (
    r"\b(?=spread)(?<!calendar )(?<!vertical )(?<!butterfly )(?<!box )"
    r"spreads?\b(?! (?:orders?|feed|book|strateg))"
)
_DISTANCE = r"\b(?:apart|gap|distance|difference|separat(?:ed|ion))\b"
_LIMIT = r"\b(?:max(?:imum)?|limits?|standard|normal|allowable|permitted)\b"
_EXCUSED = r"\b(?:waive|exempt|excus|suspend|lifted|accommodation|dispensation|leeway|tight|loose)\w*"
_TAKEN_BACK = r"\b(?:rescind|withdraw[ns]|disregard|retract|supersed|revok|in error|(?:is|been) cancell?ed)"


class _Sign(NamedTuple):
    """A pattern that counts by itself, or only with another near it in its sentence."""

    pattern: re.Pattern[str]
    near: re.Pattern[str] | None
    reach: int

    def find(self, words: str) -> str:
        """The words that show the sign, or ""."""
        for found in self.pattern.finditer(words):
            if self.near is None:
                return found[0]
            before = words[max(found.start() - self.reach, 0) : found.start()].rpartition(". ")[2]
            after = words[found.end() : found.end() + self.reach].partition(". ")[0]
            earlier = self.near.search(before)
            if earlier:
                return before[earlier.start() :] + found[0]
            later = self.near.search(after)
            if later:
                return found[0] + after[: later.end()]
        return ""


def _sign(pattern: str, near: str = "", reach: int = 120) -> _Sign:
    return _Sign(re.compile(pattern), re.compile(near) if near else None, reach)


# Each sign is listed under a stem that it needs, since looking for that is far quicker.
_Signs = list[tuple[str, _Sign]]
# These count under any title.
_SURE: _Signs = [
    ("wi", _sign(rf"(?=wi){_WIDTH}")),
    ("dif", _sign(_DIFFERENTIAL, rf"{_QUOTES}|\bbid|\bmax|{_RELIEF}|quarterly|{_WIDE}")),
    ("spread", _sign(_SPREAD, rf"{_QUOTES}|{_LIMIT}", 20)),
    ("rel", _sign(_RELIEF, rf"{_QUOTERS}|{_SPREAD}|{_AMOUNT}|\bintra.?day", 60)),
    ("wide", _sign(_WIDE, _QUOTERS)),
    ("wide", _sign(rf"(?:{_AMOUNT}|\b\d+|doubl\w+|tripl\w+)[ -]wide\b")),
    ("bid", _sign(_BID_ASK, _DISTANCE, 60)),
    ("max", _sign(rf"\bmax(?:imum|\.)? (?:valid )?{_BID_ASK}", _AMOUNT, 60)),
    ("apart", _sign(rf"{_AMOUNT} apart\b", _QUOTERS)),
    ("between", _sign(rf"{_AMOUNT} between (?:the )?{_BID_ASK}")),
    ("oepw", _sign(r"\boepw\b")),
    # Without its article, or before a number, it may be the month.
    ("apr", _sign(r"\b(?:the|an) aprs?\b(?!\.?[ -]?\d)", rf"{_AMOUNT}|{_LOOSER}|{_WIDE}", 60)),
    ("price range", _sign("(?:acceptable|permissible) price range")),
    ("collar", _sign("opening collar")),
]
# These count also in news of a class or of a day, since relief can come with that.
_LIKELY: _Signs = [
    ("dif", _sign(_DIFFERENTIAL)),
    ("rel", _sign(_RELIEF)),
    ("spread", _sign(_SPREAD, rf"{_QUOTERS}|{_AMOUNT}|{_LOOSER}|{_LIMIT}")),
    ("", _sign(_QUOTES, rf"{_LOOSER}|{_DISTANCE}|{_AMOUNT}", 80)),
    ("bid", _sign(r"\b(?:ask|offer)s?\b.{0,60}?(?:above|exceed|within|more than|over)", r"\bbids?\b")),
    ("apr", _sign(r"\bapr\b(?!\.?[ -]?\d)(?<!\d.apr)", rf"{_AMOUNT}|{_LOOSER}|{_WIDE}|{_LIMIT}|parameter")),
]
# These count only if the title names no other topic.
_FAINT: _Signs = [
    ("wide", _sign(_WIDE)),
    ("", _sign(_QUOTERS, rf"{_LOOSER}|{_DISTANCE}|{_AMOUNT}", 80)),
    ("", _sign(rf"{_QUOTES} (?:parameter|requirement|obligation|limit|tolerance|range|standard)s?")),
    ("", _sign(_AMOUNT, rf"{_LIMIT}|\ball (?:option )?(?:classes|symbols|series|issues)", 60)),
    ("", _sign(_EXCUSED, rf"{_QUOTERS}|\b(?:requirement|obligation)s?", 60)),
    ("", _sign(rf"(?<!best )(?<!best-)\b(?=b)(?:{_BID_ASK}|b/a\b)")),
    ("nbbo", _sign(r"\bnbbo\b", "market orders?|midpoint")),
    ("range", _sign(r"\b(?:opening|price) range")),
    ("list", _sign(r"\b(?:quarterly|modified) list\b")),
    ("$", _sign(_DOLLARS, r"\b(?:symbols?|added to|notice \d)", 60)),
    ("$", _sign(r"(?:\b[a-z]{1,5}\)?[ :-]{1,3}\$\d{1,3}(?:\.[05]0)?[,;]? (?:and )?){2}")),
    ("", _sign(_TAKEN_BACK, r"\b(?:notice|circular|alert|trader update)s?\b", 40)),
    ("", _sign(rf"{_TAKEN_BACK}|\bignore", r"\b(?:previous|earlier|prior|last) (?:message|e-?mail)", 40)),
]
# A PDF or a page can break a word anywhere.
_RUN_TOGETHER = re.compile("bid/?(?:ask|offer)(?:differential|spread)|quot(?:e|ing)(?:width|spread|relief)")

# Topics that relief can come with.
_NEWS = {
    "listings": r"(?:de-?)?listings?|(?:de-?|newly )listed|ipo|begin trading|penny|strikes?",
    "series": r"non.?tradable|closing.only|series in",
    "a corporate action": r"splits?|mergers?|dividends?|corporate actions?|symbol changes?|spin-?offs?",
    "a halt": r"halt(?:s|ed)?|resumptions?|suspensions?|circuit breakers?",
    "orders": r"complex|order types?|(?:price|trading) collars?|stock.option",
    "the calendar": r"holidays?|early clos\w+|trading hours",
}
_OTHER_TOPICS = {
    "fees": r"fees?|rebates?|pricing|price list|billing|invoices?|incentives?",
    "position limits": r"(?:position|exercise) limits?",
    "a regulator's business": r"rule (?:change|filing)s?|sec|commission|finra|disciplinary|exempti(?:on|ve)",
    "technology": (
        r"test(?:s|ing)?|connectivity|specifications?|feeds?|market data|protocols?|migration|ports?"
        r"|gateways?|maintenance|upgrades?|certification|disaster recovery"
    ),
    "membership or reports": r"membership|registration|report(?:s|ing)?|webinars?|press release",
}
_TOPICS = {topic: re.compile(rf"\b(?:{words})\b") for topic, words in (_OTHER_TOPICS | _NEWS).items()}
_OTHER_MARKET = re.compile(r"\b(?:equities|futures|bonds|stock market)\b")


def plain(text: str) -> str:
    """The text as the patterns need it."""
    return " ".join((text if text.isascii() else clean(text)).lower().split())


def sure_sign(words: str) -> str:
    """The words by which a text speaks of widths, or ""."""
    found = _first(_SURE, words)
    if found:
        return found
    run_together = _RUN_TOGETHER.search(words.replace(" ", "").replace("-", ""))
    return run_together[0] if run_together else ""


def hint(words: str, topic: str = "") -> str:
    """Words that may be about widths even in a text on this topic, or ""."""
    if not topic:
        return _first(_LIKELY, words) or _first(_FAINT, words)
    return _first(_LIKELY, words) if topic in _NEWS else ""


def _first(signs: _Signs, words: str) -> str:
    for stem, sign in signs:
        found = sign.find(words) if stem in words else ""
        if found:
            return found
    return ""


def other_topic(words: str) -> str:
    """What else the words are about, or ""."""
    return next((topic for topic, pattern in _TOPICS.items() if pattern.search(words)), "")


def other_market(words: str) -> str:
    """The kind of market that a text is for, if it never speaks of options, or ""."""
    found = None if "option" in words else _OTHER_MARKET.search(words)
    return found[0] if found else ""


def may_state_relief(text: str) -> bool:
    """Whether a short passage has an amount or a word for widths, and so can't be dropped unseen."""
    words = plain(text)
    return bool(re.search(_AMOUNT, words) or sure_sign(words) or hint(words))
