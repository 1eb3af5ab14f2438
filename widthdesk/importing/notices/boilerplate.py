"""Patterns for a notice's standard sentences that grant nothing, but say what becomes of earlier relief."""

from widthdesk.importing.courtesies import ADDRESS, STOP
from widthdesk.importing.grammar import DATE, phrase
from widthdesk.importing.wording import ANY_VENUE, CLASSES, DOCUMENT, THE_WIDTHS, WIDER_CONTINUES, WIDTHS
from widthdesk.values.text import first_full_match

_LIST = (
    rf"(?:an?|the) (?:(?:full|complete|current|updated) )?(?:{WIDTHS} )?list"
    rf"(?: of {CLASSES}(?: (?:with|(?:that (?:have|has) been )?granted) {THE_WIDTHS})?)?"
)
_EARLIER = r"(?:prior|previous|earlier|current|existing)"

# That the notice is the whole list.
REPLACES = phrase(
    rf"(?:(?:this|the following) (?:(?:{WIDTHS} )?list|{DOCUMENT}) (?:replaces|supersedes) "
    rf"(?:(?:the|any) {_EARLIER} (?:{WIDTHS} )?list|all {_EARLIER} (?:{WIDTHS}(?: lists)?|lists))"
    r"(?: in (?:full|its entirety))?"
    rf"|(?:any |all )?{CLASSES} (?:that (?:is|are) )?not (?:listed|shown|named)(?: below| above| here)? "
    rf"(?:will )?(?:(?:reverts?|returns?|(?:is|are|be) subject) to|has|have) the standard {WIDTHS}){STOP}"
)
KEEPS_WIDER = phrase(WIDER_CONTINUES + STOP)
UNCHANGED = phrase(rf"there (?:are no changes|is no change) (?:from|to) {_LIST}{STOP}")
PROMISES = [REPLACES, KEEPS_WIDER, UNCHANGED]
REMARKS = [
    phrase(source)
    for source in (
        rf"(?:please note (?:that )?)?(?:this is a new listing|these are new listings)(?: on {ANY_VENUE})?"
        rf"(?: (?:effective|as of) {DATE})?{STOP}",
        rf"{ANY_VENUE} may (?:in (?:its|their) discretion )?(?:amend|withdraw|change) "
        rf"(?:{THE_WIDTHS}|these requirements)(?: at any time| by (?:providing )?notice(?: to members)?)?"
        rf"{STOP}",
        rf"(?<=contact\sinformation:\s)(?:(?-i:[A-Z])\w++ ){{1,6}}(?:at )?{ADDRESS}",
        rf"the changes (?:from|to) {_LIST} are(?: as follows| (?:listed |shown )?below)?[.:]",
        rf"the following changes (?:have been|are|will be) made(?: to {_LIST})?[.:]",
        rf"there are no other changes(?: (?:from|to) {_LIST})?{STOP}",
    )
]


def is_standard(sentence: str) -> bool:
    return bool(first_full_match([*PROMISES, *REMARKS], sentence))
