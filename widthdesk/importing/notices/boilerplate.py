"""Patterns for a notice's standard sentences, which grant nothing."""

from widthdesk.importing.grammar import AND, DATE, NUMBER
from widthdesk.importing.notices.wording import (
    ANY_VENUE,
    CLASSES,
    DOCUMENT,
    HYPHEN,
    RULES,
    THE_WIDTHS,
    URL,
    VENUE,
    WIDTHS,
    phrase,
)
from widthdesk.importing.phrases import THE

_STOP = r"(?:\.(?!\S)|\Z|(?=\n(?-i:[A-Z])))"
_ADDRESS = r"\(?(?:[\w.+-]{1,64}+@[\w-]++(?:\.[\w-]++)+|(?:\+?1[-\s])?\(?\d{3}\)?[-.\s]?\d{3}[-.\s]\d{4})\)?"
_NAME = r"(?: (?:(?:the|desk|of|at|by|via|phone|e-?mail|us)\b|(?-i:[A-Z])\w++)(?!@)){0,8}+"
_WHOM = rf"{_NAME}(?: {_ADDRESS})?(?: (?:or|and){_NAME}(?: {_ADDRESS})?){{0,4}}"
_ABOUT = rf"(?: (?:regarding|about|concerning|on) (?:this (?:information|update|{DOCUMENT})|{THE_WIDTHS}))?"
_QUESTIONS = rf"(?:any )?(?:questions|inquiries)(?: or (?:comments|concerns))?{_ABOUT}"
_DETAILS = rf"(?:additional|more|further) (?:details|information){_ABOUT}"
_SENT_TO = r"(?:(?:should|may|can|must) be (?:directed|addressed|sent)|go) to"
_REQUESTS = rf"requests(?: for {WIDTHS})?(?: on a class{HYPHEN}by{HYPHEN}class basis)?"
_MEDIA = r"(?:facebook|linkedin|rss|twitter)"
_PERIOD = r"(?:an|the|that|its) (?:expiration(?: period| cycle)?|end)"

_REMARKS = [
    rf"(?:(?:for|with|if you have) (?:{_QUESTIONS}|{_DETAILS}) )?(?:please )?(?:contact|call|e-?mail){_WHOM}"
    rf"(?: (?:for|with) (?:{_QUESTIONS}|{_DETAILS}))?",
    rf"(?:(?:please )?(?:direct|send) {_QUESTIONS} to|(?:{_QUESTIONS}|{_REQUESTS}) {_SENT_TO}){_WHOM}",
    rf"{_REQUESTS} (?:must|should) (?:include an explanation (?:as to|of)|explain|say) why {THE_WIDTHS} is "
    r"(?:needed|required)",
    rf"please (?:review|read) (?:the information (?:provided )?(?:herein|above|below)|this {DOCUMENT})",
    rf"(?:please note (?:that )?)?(?:this is a new listing|these are new listings)(?: on {ANY_VENUE})?"
    rf"(?: (?:effective|as of) {DATE})?",
    rf"{ANY_VENUE} may (?:in (?:its|their) discretion )?(?:amend|withdraw|change) "
    rf"(?:{THE_WIDTHS}|these requirements)(?: at any time| by (?:providing )?notice(?: to members)?)?",
    rf"(?:please )?follow (?:us|{VENUE}) on {_MEDIA}(?: (?:and )?{_MEDIA}){{0,4}}",
]

_LIST = (
    rf"(?:an?|the) (?:(?:full|complete|current|updated) )?(?:{WIDTHS} )?list"
    rf"(?: of {CLASSES}(?: (?:with|(?:that (?:have|has) been )?granted) {THE_WIDTHS})?)?"
)
_WEB_PAGE = r"(?:the |our )?(?:(?:(?-i:[A-Z])[\w']++|and) ){0,12}web\s?(?:pages?|site)"
_WHERE = rf"(?:here|(?:at|on) (?:{URL}|{_WEB_PAGE}))"
_CITED = rf"(?:{VENUE} )?(?:{DOCUMENT}|(?-i:[A-Z]{{2,3}})) {NUMBER}"
_SEE = rf"(?:for (?:{_DETAILS}(?: and {_LIST})?|{_LIST}) )?(?:please )?(?:see|refer to|visit)"
_POINTERS = [
    rf"{_SEE} (?:{_LIST}(?: available)? )?(?:{_WHERE}|{URL}){_STOP}",
    rf"{_SEE} (?:the following {DOCUMENT}s?:|(?={_CITED}))(?:(?:{AND}|\s)?{_CITED})*+",
    rf"{_LIST} (?:(?:can|may) be found|(?:is|are) (?:available|posted)) {_WHERE}{_STOP}",
    URL,
]

_EARLIER = r"(?:prior|previous|earlier|current|existing)"
_REPLACES = [
    rf"(?:this|the following) (?:(?:{WIDTHS} )?list|{DOCUMENT}) (?:replaces|supersedes) "
    rf"(?:(?:the|any) {_EARLIER} (?:{WIDTHS} )?list|all {_EARLIER} (?:{WIDTHS}(?: lists)?|lists))"
    r"(?: in (?:full|its entirety))?",
    rf"(?:any |all )?{CLASSES} (?:that (?:is|are) )?not (?:listed|shown|named)(?: below| above| here)? "
    rf"(?:will )?(?:(?:reverts?|returns?|(?:is|are|be) subject) to|has|have) the standard {WIDTHS}",
]
_KEEPS_WIDER = [
    rf"if an? (?:particular )?{CLASSES} (?:was|has been) granted {WIDTHS}(?: through {_PERIOD})? "
    rf"(?:and {THE_WIDTHS}|that) is (?:greater|wider) than {THE_WIDTHS} (?:that|the) {WIDTHS}(?: granted)? "
    rf"(?:will continue|continues) through {_PERIOD}",
    rf"(?:any )?(?:wider|greater) {WIDTHS}(?: (?:already|previously) granted)? "
    rf"(?:will )?(?:continues?|remains? in effect) (?:through|until) {_PERIOD}",
]

_CONTACT = rf"(?<=contact\sinformation:\s)\w++{_NAME} {_ADDRESS}"

_AROUND_CHANGES = [
    rf"the changes (?:from|to) {_LIST} are(?: as follows| (?:listed |shown )?below)?[.:]",
    rf"the following changes (?:have been|are|will be) made(?: to {_LIST})?[.:]",
    rf"there are no other changes(?: (?:from|to) {_LIST})?{_STOP}",
]

REMARKS = [*(phrase(source + _STOP) for source in _REMARKS), *map(phrase, [_CONTACT, *_AROUND_CHANGES])]
# These say that another document has more.
POINTERS = [phrase(source) for source in _POINTERS]
# These say that the notice is the whole list, that wider relief runs on, and that nothing changes.
REPLACES = [phrase(source + _STOP) for source in _REPLACES]
KEEPS_WIDER = [phrase(source + _STOP) for source in _KEEPS_WIDER]
UNCHANGED = phrase(rf"there (?:are no changes|is no change) (?:from|to) {_LIST}{_STOP}")
CITATION = phrase(rf"{_SEE} {THE}{RULES}{_STOP}")
