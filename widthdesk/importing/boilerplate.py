"""Recognises a circular's standard sentences, which add nothing to the result."""

from widthdesk.importing import courtesies
from widthdesk.importing.grammar import sentence_pattern
from widthdesk.importing.phrases import (
    BANDS,
    BREAKER,
    BY_CLASS,
    EXCHANGE,
    RELIEF,
    SET_OUT,
    THIS_CIRCULAR,
    UNDER_A_BREAKER,
    UNDERLYING,
    WIDTHS,
)
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence
from widthdesk.importing.wording import CLASSES, MEMBERS, THE
from widthdesk.values.text import first_full_match

_TABLES_FOLLOW = (
    rf"(?:except as (?:provided|noted) below )?(?:{WIDTHS}|{BANDS})(?: for all {CLASSES})? (?:is|are) "
    rf"{SET_OUT}"
)
_ABOUT_THE_CIRCULAR = [
    _TABLES_FOLLOW,
    rf"{EXCHANGE}(?:'s)? rules (?:allow|permit) it to (?:set|establish) {WIDTHS}{BY_CLASS}",
    rf"{EXCHANGE} (?:will announce|announces) {WIDTHS}(?: to (?:its )?{MEMBERS})? (?:via|by) "
    r"(?:regulatory )?circular"
    rf"(?: and {_TABLES_FOLLOW})?",
]

_PRIMARY_WIDTH = rf"{THE}(?:quote )?width (?:on|in) {THE}primary market (?:of|for) {UNDERLYING}"
_CALCULATED = (
    rf"(?:{THE}(?:quote )?width )?calculated by {EXCHANGE}(?: or its agent)?"
    r"(?: for (?:various )?ind(?:ices|exes))?"
)
_UNDERLYING_WIDTH = rf"{_PRIMARY_WIDTH}(?: or {_CALCULATED})?(?: as applicable)?"
_THE_MONEY = r"[-\s]the[-\s]money(?: series)?"
_STRIKES = r"(?: options|s) (?:all )?strike(?: prices|s)"
_OR_LAST = rf"or {THE}last sale (?:in|of) {UNDERLYING}"
_IN_THE_MONEY = [
    rf"{WIDTHS} (?:do|will) not apply to at{_THE_MONEY} (?:or|and) in{_THE_MONEY} (?:where|when|if) "
    rf"{_UNDERLYING_WIDTH} "
    rf"is (?:wider|greater) than {WIDTHS}(?: {SET_OUT})?",
    rf"for (?:these|such) series {WIDTHS} (?:may|can) be as wide as {_UNDERLYING_WIDTH}",
    rf'"?in{_THE_MONEY}"? (?:is|are) defined as(?: follows)?:? '
    rf"for call{_STRIKES} below the (?:offer|ask) {_OR_LAST} \(whichever is higher\);? (?:and )?"
    rf"for put{_STRIKES} above the bid {_OR_LAST} \(whichever is lower\)",
]

_THESE = rf"(?:these|the|the respective) (?:{CLASSES}|options)"
_ABOUT_RELIEF = [
    rf"{EXCHANGE} (?:has )?granted (?:this|the) {RELIEF} (?:with|on) the (?:contingency|condition) that "
    rf"{THE}(?:disseminated )?markets(?: in {_THESE})? (?:will be|are|remain) competitive"
    rf"(?: and (?:in many (?:instances|cases)|often) (?:will be )?narrower than the {RELIEF}(?: granted)?"
    r"(?: above| below)?)?",
    rf"{EXCHANGE} will (?:continue to )?monitor {THE}(?:activity|trading) in {THE}underlying "
    r"(?:securities|stocks)"
    rf"(?: of {_THESE})?(?: and (?:will|may) (?:modify|adjust) {WIDTHS}(?: in {_THESE})? accordingly)?",
]

_ABOUT_BREAKERS = [
    rf"{THIS_CIRCULAR} (?:has been|is) (?:updated|amended) to (?:revise|change) {WIDTHS} "
    r"(?:that apply in|for) "
    rf"{THE}{CLASSES} overlying {UNDERLYING} (?:that (?:is|are) )?{UNDER_A_BREAKER}",
    rf"{WIDTHS} (?:(?:shall )?set (?:forth|out) )?in columns? \d+(?: (?:or |and )?\d+)*(?: above)?"
    r"(?: as applicable)? "
    rf"(?:shall|will) (?:recommence|resume) (?:once|when) {BREAKER} is no longer in effect"
    rf"(?: for {UNDERLYING})?",
]

_UNDER_BANDS = rf"(?:under {BANDS} )?"
_RANGE = r"(?:an|the|this) acceptable (?:price )?range"
_FIRM = r"the (?:entry|entering) firm's"
_ABOUT_BANDS = [
    rf"{_UNDER_BANDS}market orders (?:entered|received) (?:when|while) the nbbo(?: at {THE}time of receipt)? "
    rf"is (?:not within|outside) {_RANGE} (?:will )?route to par or(?: at {_FIRM} discretion)? to {_FIRM} "
    r"booth",
    rf"{_UNDER_BANDS}a series (?:will|does) not open if (?:the|its) opening price is "
    rf"(?:not within|outside) {_RANGE}",
    rf"(?:the calculation (?:for|of) )?{_RANGE} (?:will be|is) the midpoint (?:of|between) the "
    r"(?:highest|best) (?:quote )?bid "
    rf"and {THE}(?:lowest|best) (?:quote )?offer plus(?:/| or | and )minus half (?:of )?the oepw"
    r"(?: and (?:where|when|if) hal-o is active the nbbo(?: if any)? whichever is better)?",
]

_REMARKS = [
    sentence_pattern(source)
    for source in (
        *_ABOUT_THE_CIRCULAR,
        *_IN_THE_MONEY,
        *_ABOUT_RELIEF,
        *_ABOUT_BREAKERS,
        *_ABOUT_BANDS,
    )
]


def read_boilerplate(scan: Scan, sentence: Sentence) -> bool:
    """Returns whether a sentence is one of the standard ones, or a courtesy."""
    text = sentence.text
    greeting = courtesies.greeting_at(text)
    if courtesies.is_small_print(text) or (greeting and greeting[0] == text):
        scan.remark(courtesies.PASSED_OVER)
        return True
    standard = courtesies.standard_sentence_at(text)
    # A circular is meant to be whole, so one that points to another document is for the reviewer.
    if standard and standard[0] == text and not courtesies.points_elsewhere(text):
        return True
    return bool(first_full_match(_REMARKS, text))
