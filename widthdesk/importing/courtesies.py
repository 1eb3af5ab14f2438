"""Recognises what circulars and notices say that grants nothing: whom to ask, where to look, and farewells.

Each kind is told by its words, in any order, so that a new wording needs no pattern of its own.
"""

import re

from widthdesk.importing.grammar import DATE, NUMBER, phrase
from widthdesk.importing.names import NAME_WORD, RULING_WORD, has_ruling_word
from widthdesk.importing.wording import CLASSES, DOCUMENT, HYPHEN, RULES, THE, URL, VENUE, WIDTHS

PASSED_OVER = "A greeting, a signature or small print was passed over."
STOP = r"(?:\.{1,2}(?!\S)|\Z|(?=\n(?-i:[A-Z])))"
_PHONE = r"(?:\+?1[-.\s])?\(?\d{3}\)?[-.\s]?\d{3}[-.\s]\d{4}(?: (?:option|ext\.?) \d+(?:, \d)?)?"
ADDRESS = rf"[(<]?(?:[\w.+-]{{1,64}}+@[\w-]++(?:\.[\w-]++)+|{_PHONE}|{URL})[)>]?"
_CITED = rf"(?:{VENUE} )?(?:{DOCUMENT}|(?-i:[A-Z]{{2,3}})) {NUMBER}"

# All that a standard sentence can be made of. There is no figure, date, phase or negation among it, and no
# verb that says what a width is.
_PIECES = [
    ADDRESS,
    rf"(?:(?:the following )?{DOCUMENT}s?:?\s)?{_CITED}|the following {DOCUMENT}s?:",
    RULES,
    rf"(?:list of|list|of) {THE}{CLASSES}(?: (?:that|which|have|has|been|are|is|with|granted)\b)*+",
    r"(?:(?:is|are|can|may|should|must|be) )*+(?:available|found|posted|attached|directed|addressed|sent|go)",
    r"(?:(?:must|should) )?(?:include|explain|say)|(?:is )?(?:needed|required)|if you(?: have)?",
    rf"class{HYPHEN}by{HYPHEN}class(?: basis)?",
    r"information (?:provided )?(?:herein|above|below)|(?:contact|additional) information:",
    rf"(?:lists|shows|gives|contains) the {CLASSES}(?: and their)?",
    rf"(?:(?:modified|expanded|extended) )?{WIDTHS}|(?:this|these) (?:changes?|{DOCUMENT})",
    r"the|an?|any|this|these|our|your|us|and|or|for|of|on|at|to|by|via|with|as|why|about|regarding|concerning"
    r"|please|additional|more|further|full|complete|current|update[ds]?|details?|information|list|requests?"
    r"|explanation|questions?|inquiries|comments|concerns|contact|call|e-?mail|phone|direct|send|see|refer"
    r"|visit|review|read|follow|here|web|(?:web)?(?:pages?|sites?)|file|spreadsheet|desk|department|team"
    r"|options(?=\s(?-i:[A-Z])|\sweb|\sat\b)|(?-i:Options)",
    # A name, but not a class that something is for, nor a line of symbols.
    rf"(?<!\bfor\s)(?<!\bin\s)(?!(?:{RULING_WORD})\b)(?!(?<=\n)(?-i:[A-Z,\s]++)$)(?-i:[A-Z])[\w&'/-]*+",
]
_PIECE = rf"(?>(?:{'|'.join(_PIECES)})(?:(?<!\w)|(?!\w)))"
_OPENER = (
    r"for|if|with|please|any|questions|inquiries|contact|call|e-?mail|direct|send|see|refer|visit|follow"
    r"|requests|(?:(?:an?|the) )?(?:additional|more|further|full|complete|current|updated|list|attached)"
)
_STANDARD = phrase(rf"(?=(?:{_OPENER})\b)(?:,?\s?{_PIECE}){{1,60}}{STOP}|{URL}")
_POINTS = phrase(rf"\b(?:see|refer|visit|attached|list[\s\S]*\b(?:available|found|posted))|^{URL}")
_ASKS = phrase(
    r"\b(?:contact|call|e-?mail|questions?|inquiries|details|explanation|explain|why|review|read|follow"
    r"|requests[\s\S]*(?:directed|addressed|sent|go)|information:)"
)

_GREETING = (
    r"(?:dear|hello|hi|greetings|good (?:morning|afternoon|evening|day))"
    r"(?:[^\S\n](?:all|[\w&'/-]++)){0,6}?(?:[,:!.]|(?=\n)|\Z)"
)
_FAREWELL = (
    r"(?:(?:best|kind|warm|with) ){0,2}(?:regards|wishes)|(?:yours )?sincerely|thanks|best(?=,)"
    r"|thank you(?: for your (?:attention|cooperation|business))?"
)
_GREETS = phrase(rf"{_GREETING}|(?:{_FAREWELL})(?:[,!.]|(?=\n)|\Z)")
_SMALL_PRINT = phrase(
    r"\b(?:(?:un)?subscri\w+|opt[-\s]out|mailing list|preferences|browser|do not reply|receiving this"
    r"|received this|(?:was|been) sent to|confidential\w*|privileged|recipients?|addressees?|sender|privacy"
    r"|virus\w*|disclaimer|liability|liable|warrant(?:y|ies)|solicitation|unauthori[sz]ed|strictly prohibited"
    r"|affiliates|information(?:al)? purposes|(?:legal|investment) advice|copyright|rights reserved"
    r"|trademarks?|terms of use)|©"
)
# What no signature or small print has, unless it also says something of a width.
_SUBSTANCE = phrase(
    r"[$%]|\b(?:\d+\s?x|wide[rn]?\w*|widths?|differentials?|spreads?|relief|multipl\w+|quot\w+|bids?|oepw|apr"
    r"|(?:re-?)?opening|intra-?day|outcry|symbols?|class(?:es)?|series|puts|calls|leaps?|columns?|rows?"
    r"|tables?|(?:withdraw|rescind|revok|supersed|postpon|delay|retract|suspend|expir|replac|narrow|reduc"
    r"|decreas|increas|doubl|tripl|halv)\w+|cancell?ed|void|correct(?:ion|ed)|disregard|ignore|effective|test"
    rf"|appl(?:y|ies)|previous|earlier|today|tomorrow|(?:mon|tues|wednes|thurs|fri)days?|{DATE})"
)
_SIGNATURE = phrase(rf"(?:(?>{ADDRESS}|{NAME_WORD}|(?:of|and|the|at)\b|-)[\s,:]*+){{1,30}}")
# A line of symbols, or one that adds some, as in “Also AAA”.
_SYMBOLS = re.compile(r"(?i:(?:also|and|plus|add(?:ed|ing)?|including):?\s)?[A-Z][A-Z,\s]*")


def standard_sentence_at(text: str, place: int = 0) -> re.Match[str] | None:
    """The sentence at the place, if it only says whom to ask or where to look. Its `rule` is any it cites."""
    found = _STANDARD.match(text, place)
    return found if found and (points_elsewhere(found[0]) or _ASKS.search(found[0])) else None


def points_elsewhere(sentence: str) -> bool:
    """Whether a standard sentence says that another document has more."""
    return bool(_POINTS.search(sentence))


def greeting_at(text: str, place: int = 0) -> re.Match[str] | None:
    """The greeting or the farewell at the place."""
    found = _GREETS.match(text, place)
    return found if found and not has_ruling_word(re.sub(r"(?i)\b(?:all|options)\b", "", found[0])) else None


def is_small_print(sentence: str) -> bool:
    """Whether a sentence is a legal notice or is about a subscription, and says nothing of a width."""
    return bool(_SMALL_PRINT.search(sentence)) and not _SUBSTANCE.search(sentence)


def is_signature(line: str) -> bool:
    """Whether a line has only names, titles and addresses."""
    if not _SIGNATURE.fullmatch(line) or _SYMBOLS.fullmatch(line) or _SUBSTANCE.search(line):
        return False
    return not has_ruling_word(re.sub(rf"(?i)\boptions\b|{_PHONE}", "", line))
