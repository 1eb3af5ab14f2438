"""Tells the name of a company, a desk or a person from words that may bear on a width.

A name can be any words in capitals, so it is accepted only if none of them is a ruling word.
"""

import re

from widthdesk.importing.grammar import DATE, phrase

RULING_WORD = (
    r"all|any|each|every(?:thing|one)?|others?|remaining|only|not?|through|until|unless|except|excluding"
    r"|effective|relief|wide|widths?|differentials?|double[ds]?|triple[ds]?|twice|half|halved"
    r"|(?:re-?)?opening|rotation|outcry|electronic|intra-?day|standard(?=\swidth|\squote)"
    r"|options?|classes|symbols?|series|stocks|equities|funds|etfs|indexes|indices|leaps?|calls|puts|weekly\w*"
    r"|minis?|added|modified|withdrawn|rescinded|revoked|removed|deleted|cancell?ed|suspended|expire[sd]"
    r"|end(?:s|ed)|terminat(?:ed|ion)|(?:reduc|decreas|delist|revert|supersed|postpon|retract)\w+|pending|denied"
    r"|proposed|draft|disregard|previous(?:ly)?|former(?:ly)?"
    rf"|today|tomorrow|(?:mon|tues|wednes|thurs|fri)days?|{DATE}|\d+\.\d+"
)
_RULING = phrase(rf"\b(?:{RULING_WORD})")
# Ruling words as the names of companies and funds have them.
_HARMLESS = phrase(
    r"series (?-i:[A-Z\d])|^electronic(?= \w)|option (?:care|income)|all[-\s](?:world|country|cap|american)"
    r"|mini-\w+ index|\w+\.com"
)

_LEGAL_ENDING = r"(?:inc(?:orporated)?|corp(?:oration)?|ltd|limited|llc|plc|l\.?p|n\.?v|s\.?a|etf)\b"
_LOWER_CASE = rf"(?:{_LEGAL_ENDING}|(?:of|and|the|for|de|co|com|company|holdings?|group|ag|se)\b)\.?"
# A word with a capital or a digit in it, or with full stops, like “e.l.f.”.
NAME_WORD = (
    r"(?!(?:through|effective|beginning)\s)(?-i:[a-z]{0,3}[^\W_a-z]|&|[a-z]++\.[a-z])[\w&.'/+!-]{0,40}+"
)
SHARE_KIND = r"\((?:ad[rs]s?|the|reit|plc|etf|ord|com)\)"
_PLACE_OR_FORM = r"\((?:u\.?s\.?a?|u\.?k|de|del|md|ny|bvi|china|n\.?v|s\.?a|new|inc|ltd|corp|intl|[abc])\.?\)"
# What a name has in brackets. If that looks like a symbol it may be one, so only a few such count, and
# only if the name goes on.
_BRACKET = (
    rf"(?:(?:{SHARE_KIND}|{_PLACE_OR_FORM})(?=\s?\((?-i:[A-Z])| {_LOWER_CASE})"
    r"|\((?-i:(?![A-Z./]{1,5}+\d?\b(?!\s(?:[A-Z]|CO|AD[RS])\b))[A-Z][A-Za-z.&'\s-]{1,30}+)\))"
)
NAME = rf"(?![\d.]++\s){NAME_WORD}(?: (?:{NAME_WORD}|{_LOWER_CASE}|-(?=\s))|\s?{_BRACKET}\.?){{0,15}}+"
_NAME = phrase(NAME)

_RUN_TOGETHER = re.compile(
    rf"\S\s{_LEGAL_ENDING}\.?,?\s(?!{_LEGAL_ENDING}|(?:class|cl|series|ser|of|ad[rs]|american deposit[ao]ry"
    r"|com|common|ord|ordinary|(?:un)?sponsored|spons?|(?:new york|ny) reg(?:istry)?|trust|shares|shs|units"
    r"|fund|bond|holdings?|hldgs?|group|company|partnership|(?:new|del|delaware|de|md|ny|[a-c])$)\b)\w",
    re.IGNORECASE,
)
TWO_NAMES = "This may be two names, of which the first lacks its symbol. Check that no class is lost."


def has_ruling_word(text: str) -> bool:
    return bool(_RULING.search(_HARMLESS.sub("", text)))


def is_name(text: str) -> bool:
    """Whether all of a text can be taken as just a name."""
    return bool(_NAME.fullmatch(text)) and not has_ruling_word(text)


def is_two_names(name: str) -> bool:
    """Whether a name has a legal ending such as “Inc.” in its middle, and so may be two companies'."""
    return bool(_RUN_TOGETHER.search(name))
