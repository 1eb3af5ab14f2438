"""The phrases of a notice, from which its patterns are built."""

import re

from widthdesk.importing.grammar import AND, DATE, FIGURE, MONTH, NUMBER, PRICE, SYMBOL
from widthdesk.importing.phrases import RULING_WORD, THE
from widthdesk.values.terms import ELECTRONIC, OPEN_OUTCRY, OPENING, REOPENING

# Every word of every pattern. `flow.py` joins two fragments that make up one of these.
VOCABULARY: set[str] = set()


def phrase(source: str) -> re.Pattern[str]:
    """Compiles a pattern that ends where a word does, and adds its words to VOCABULARY.

    Letter case, commas and line breaks make no difference to it.
    """
    words = re.findall(r"[a-z]{2,}", re.sub(r"\\.|\?P<\w+>", " ", source))
    VOCABULARY.update(words, (word.removesuffix("s") for word in words if len(word) > 3))
    spaced = source.replace(" ", r",?\s")
    return re.compile(rf"(?:{spaced})(?:(?<!\w)|(?!\w))", re.IGNORECASE)


HYPHEN = r"(?:\s?[-/]\s?|\s)"
URL = r"(?:https?://|www\.)(?:\S|(?<=-)\n(?-i:(?=[a-z])))*[^\s.,;]"
LABEL = (
    r"(?:to|from|date|re|subject|time|note|reason|markets(?: impacted)?|services|update|resources"
    r"|contact(?: information)?)\s?:"
)
FILE = r"the (?:attached )?(?:file|spreadsheet)(?: [\w-]{1,80}+\.(?:xlsx?|csv|pdf))?"

_WIDTH_NOUN = (
    rf"(?:(?<=valid\s)width quotes?|differentials?|widths?|spreads?|relief|bid{HYPHEN}(?:ask|offer))"
)
_BEFORE_WIDTH = (
    rf"(?:maximum|max\.?|valid(?: and priority)?|allowable|permitted|market{HYPHEN}makers?'?|quotes?|quoting"
    r"|quotation|quarterly|monthly|weekly(?= quote| bid))"
)
WIDTHS = (
    rf"(?:{_BEFORE_WIDTH} ){{0,6}}(?:{_WIDTH_NOUN}|quote parameters?)"
    rf"(?: (?:{_WIDTH_NOUN}|parameters?|requirements?|obligations?)){{0,4}}"
)
WIDENED = r"(?:modified|expanded|extended|widened|wider|revised|updated|new|temporary)"
THE_WIDTHS = rf"(?:(?:the|these|this|such|below|above|{WIDENED}) ){{0,3}}{WIDTHS}"
CLASSES = r"(?:(?:options?|underlying) )?(?:symbols?|class(?:es)?|issues?|tickers?|products?)"

COUNTS = {
    "two": 2,
    "three": 3,
    "four": 4,
    "five": 5,
    "six": 6,
    "seven": 7,
    "eight": 8,
    "nine": 9,
    "ten": 10,
    "twenty": 20,
}
MULTIPLES = {"twice": 2, "double": 2, "triple": 3, "quadruple": 4}
MULTIPLIED = r"(?:doubled?|tripled?|quadrupled?)"
MULTIPLE = (
    rf"(?:(?:{FIGURE}|(?:{'|'.join(COUNTS)})(?: \({FIGURE}\))?)\s?(?:x|times)|twice|{MULTIPLIED}"
    rf"|(?:{'|'.join(COUNTS)})(?= \({FIGURE}x))(?: \({FIGURE}x\))?"
)
# An amount that is given both ways, as in “$20 (4X)”.
PRICE_AND_MULTIPLE = rf"(?P<price>{PRICE})(?:{HYPHEN}wide)? \((?P<multiple>{FIGURE})[x\xd7]\)"
AMOUNT = (
    rf"(?:(?:{PRICE}(?:(?:{HYPHEN}wide)? \({FIGURE}x\))?|{MULTIPLE})(?:{HYPHEN}wide)?|no limit|unlimited)"
)
_WAS = rf"(?:previously|formerly|was|(?:up |down )?from):?\s?{AMOUNT}"
PREVIOUS = rf"(?:[\[(]\s?{_WAS}\s?[\])]|{_WAS})"

PHASE_NAMES = {
    rf"re{HYPHEN}?openings?(?: process| rotations?)?": (REOPENING,),
    rf"open{HYPHEN}outcry": (OPEN_OUTCRY,),
    r"(?:electronic\sopening|open(?:ing)?)(?: process| rotations?)?": (OPENING,),
    rf"electronic\sintra{HYPHEN}?day|(?:intra{HYPHEN}?day )?electronic(?:ally)?": (ELECTRONIC,),
    rf"intra{HYPHEN}?day": (OPEN_OUTCRY, ELECTRONIC),
}
_PHASE = rf"(?:(?:at|during|in|for|on|to) )?(?:an? |the )?(?:{'|'.join(PHASE_NAMES)})(?: trading| quotes)?"
PHASE_LIST = rf"(?:both )?{_PHASE}(?:(?:{AND}|\s?/\s?){_PHASE}){{0,3}}"
NEAR_SERIES = rf"(?:(?:near|short){HYPHEN}term|(?:non|excluding|except(?: for)?){HYPHEN}leaps)"
LEAPS_SERIES = rf"(?:leaps?|long{HYPHEN}(?:term|dated))"

# Words that may bear on a width. A name can be any words, so it is accepted only if it has none of these.
_RULING = re.compile(
    rf"\b(?:{RULING_WORD}|previous(?:ly)?|former(?:ly)?|terminat(?:ed|ion)|(?:reduc|decreas|delist|revert)\w+"
    r"|re-?opening|added|modified|draft|symbols?|standard(?= width| quote))\b",
    re.IGNORECASE,
)
_HARMLESS = re.compile(r"(?i:series) [A-Z]\b|^(?i:electronic)(?= \w)")
NOT_A_SYMBOL = r"(?:the|and|leaps|puts|calls|not|only|except|others?|none|tbd|totals?|weeklys?|etfs|n/a)\b"
CLASS_SYMBOL = rf"(?!{NOT_A_SYMBOL}|{LABEL}|[a-z]{{7}}){SYMBOL}(?!@)"
_NAME_WORD = r"(?!(?:through|effective|beginning)\s)(?-i:[a-z]{0,3}[A-Z0-9&])[\w&.'/+!-]{0,40}+"
NAME = rf"(?![\d.]++\s){_NAME_WORD}(?: (?:{_NAME_WORD}|(?-i:of|and|the|de|plc)\b\.?|-(?=\s))){{0,15}}+"

VENUE_ENDING = (
    r"(?:options|exchanges?|markets?(?! makers| participants)|llc|inc\b(?:\.(?=,|\s(?-i:[a-z(])))?)"
)
_VENUE_WORD = (
    rf"(?!(?:{VENUE_ENDING}|the|this|and|for|please|all|market|regulatory|regulation|trading|rules?|notice|circular"
    rf"|alert|effective|beginning|through|members|participants|quotes?|widths?|relief|bid"
    rf"|option|weekly|monthly|quarterly|open(?:ing)?|intra{HYPHEN}?day)\b"
    rf"|{MONTH}\s\d|\w+day\b|{LABEL})"
    r"(?-i:[A-Z])[a-z0-9]{1,20}+"
)
VENUE = (
    rf"{_VENUE_WORD}(?:[^\S\n]{_VENUE_WORD}|\n{_VENUE_WORD}(?=\.| (?:rule|{VENUE_ENDING}))){{0,2}}"
    rf'(?: {VENUE_ENDING}(?!\w)\.??){{0,3}}(?: \({THE}"?\w+(?: options)?"?\))?'
)
VENUES = rf"{THE}{VENUE}(?:{AND}{THE}{VENUE}){{0,9}}"
ANY_VENUE = rf"(?:the exchanges?|{VENUES})"
DEPARTMENT = r"(?:regulatory|regulation)(?: department)?"

_RULE = (
    rf"(?:(?:{VENUE}|{THE}exchange) )?rules? \d[\w-]*+(?:\.\d[\w-]*+)?(?:(?: and |\s)?\(\w{{1,4}}\)){{0,8}}"
)
RULES = rf"(?P<rule>{_RULE}(?:{AND}{_RULE}){{0,5}})"
DOCUMENT = r"(?:(?:options|regulatory|information|trading) ){0,2}(?:circular|notice|alert|bulletin)"
DOCUMENT_NUMBER = rf"(?:(?:no\.?|number):?\s|#\s?)?(?P<number>{NUMBER}(?:\s-\s\d{{1,3}}\b)?)"
DAY = rf"(?:{THE}(?:trade|trading) (?:dates?|days?) (?:of )?)?(?:{DATE}|today(?: {DATE})?)"


ANY_AMOUNT = phrase(rf"(?<!\w){AMOUNT}")

_LEGAL_ENDING = r"(?:inc(?:orporated)?|corp(?:oration)?|ltd|limited|llc|plc|l\.?p|n\.v|s\.a|etf)\b"
_RUN_TOGETHER = re.compile(
    rf"\S\s{_LEGAL_ENDING}\.?,?\s(?!{_LEGAL_ENDING}|(?:class|cl|series|of|ad[rs]|american depositary|common"
    r"|ordinary|sponsored|new$|trust|shares|fund|bond|holdings?|group|[a-c]$)\b)\w",
    re.IGNORECASE,
)
TWO_NAMES = "This may be two names, of which the first lacks its symbol. Check that no class is lost."


def is_two_names(name: str) -> bool:
    """Whether a name has a legal ending such as “Inc.” in its middle, and so may be two companies'."""
    return bool(_RUN_TOGETHER.search(name))


def is_name(text: str) -> bool:
    """Whether the text can be taken as just a name, since none of its words may bear on a width."""
    return not _RULING.search(_HARMLESS.sub("", text))
