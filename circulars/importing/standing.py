"""Tells the standing remarks of these circulars from prose that a person has to read.

A remark is known by a cue and by a closed vocabulary. One word more, such as “except” or a symbol,
and the sentence goes to the reviewer.
"""

import re

from circulars.importing.grammar import DATE, FIGURE, pattern
from circulars.importing.sentences import Sentence, says_only, vocabulary

_REMARKS = [
    (r"rules allow", "allow basis requirements rules set"),
    (r"will announce", "announce below current forth holders members permit set trading via"),
    (r"effective immediately", "above below effective immediately"),
    (r"set forth", "all below current except following forth page provided set table"),
    (
        r"do not apply.*at-?\s?the-?\s?money.*in-?\s?the-?\s?money.*primary market.*wider",
        "above agent apply below calculated do forth indices market money primary quote security series set "
        "than underlying various where wider width",
    ),
    (
        r"as wide as.*primary market",
        "agent applicable calculated market may primary quote security series underlying wide width",
    ),
    (
        r"call.*below the offer.*higher.*put.*above the bid.*lower",
        "above all below call defined follows higher last lower money offer prices put sale security series "
        "strike underlying whichever",
    ),
    (
        r"contingency.*competitive",
        "above below competitive contingency disseminated granted instances many markets "
        "narrower relief than",
    ),
    (r"continue to monitor", "accordingly activity continue modify monitor respective securities underlying"),
    (
        r"updated to revise.*circuit breaker",
        "act apply breaker circuit nms overlying regulation requirements revise sale sho short stock subject "
        "under updated",
    ),
    (
        r"recommence once.*no longer",
        "above applicable breaker circuit effect forth longer nms no once recommence sale set short stock "
        "underlying",
    ),
    (
        r"market orders.*NBBO.*not within.*route to PAR.*booth",
        "acceptable apr booth discretion entered entry firm market nbbo orders par price range receipt route "
        "settings time under when within",
    ),
    (r"not open if.*not within", "acceptable if oepw open opening price range series settings under within"),
    (
        r"midpoint.*highest quote bid.*lowest quote offer.*half of the OEPW.*better",
        "acceptable active better calculation hal half highest if lowest midpoint minus nbbo "
        "o oepw offer plus "
        "price quote range where whichever",
    ),
    (r"based on the (?:following )?table", "all apr based below following oepw parameters settings table"),
]
_KNOWN = [
    (pattern(cue), len(re.findall(r"\bnot\b", cue)), vocabulary(f"not {words}")) for cue, words in _REMARKS
]
REFERENCES = pattern(r"\bpage \d+|\brule 201\b|\bcolumns? \d+(?:(?:,|,? or|,? and) \d+)*")
_CONTACT = pattern(r"^(?:any |for |please )?(?:questions|contact|(?:additional|more|further) information)\b")
_TOPIC = pattern(
    r"(?:regarding|about|concerning) (?:th(?:is|e) )?(?:bid.\s?ask )?(?:relief|differentials|circular)"
)
_ADDRESS = pattern(r"\S+@\S+|https?://\S+")
_RULING = pattern(
    rf"[$%]|\d\.\d|\b{FIGURE}\s?x\b|\b{DATE}|\b(?:wid(?:e|th)|narrow|tight|differential|spread|relief|tier|column|leap"
    r"|apr\b|oepw|effect|appl(?:y|ies)|except|exempt|exclu|doubl|tripl|twice|hal[fv]|times|cents?\b|dollar|percent"
    r"|suspend|rescind|revok|withdraw|waive|expir|replac|supersed|increas|decreas|reduc|parameter|requirement)"
)
_TRADING = pattern(
    r"\b(?:bids?|asks?|offers?|quot\w+|class(?:es)?|series|opening|rotation|outcry|electronic\w*|rows?|tables?"
    r"|limits?|ranges?|breakers?|above|below|foregoing|circular|amounts?|figures?|values?|settings?"
    r"|points?|(?-i:options?|puts|calls|strikes?))\b"
)
_SYMBOL = re.compile(r"\b(?!(?:CBOE|LLC|INC|IL|TPH|SEC|USA)\b)[A-Z]{2,6}\b")


def is_standing_remark(sentence: Sentence) -> bool:
    text = REFERENCES.sub("", sentence.text)
    denials = len(re.findall(r"(?i)\bnot\b", text))
    return any(cue.search(text) and denials == own and says_only(text, known) for cue, own, known in _KNOWN)


def only_says_whom_to_call(sentence: Sentence) -> bool:
    return bool(_CONTACT.match(sentence.text)) and not _SYMBOL.search(_ADDRESS.sub("", sentence.text))


def may_bear_on_a_width(sentence: Sentence) -> bool:
    """Errs toward yes: only whom to call, and prose with no word of the trade, is passed over."""
    text = _ADDRESS.sub("", sentence.text)
    if _CONTACT.match(text):
        text = _TOPIC.sub("", text)
        return bool(_RULING.search(text) or _TRADING.search(text))
    return bool(sentence.mark or _RULING.search(text) or _TRADING.search(text) or _SYMBOL.search(text))
