"""The phrases that circulars and notices have in common, from which both readers build their patterns."""

from widthdesk.importing.grammar import AND, CYCLE, DATE, FIGURE, MONTH, NUMBER, PRICE, SYMBOL, phrase
from widthdesk.values.terms import ALL_PHASES, ELECTRONIC, OPEN_OUTCRY, OPENING, REOPENING

THE = r"(?:the )?"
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
BAND = r"(?:apr|oepw|acceptable price range(?: \(apr\))?|opening exchange prescribed width(?: \(oepw\))?)"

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
MULTIPLIED = r"(?:doubled?|tripled?|quadrupled?)"
MULTIPLE = (
    rf"(?:(?:{FIGURE}|(?:{'|'.join(COUNTS)})(?: \({FIGURE}\))?)\s?(?:x|times)|twice|{MULTIPLIED}"
    rf"|(?:{'|'.join(COUNTS)})(?= \({FIGURE}x))(?: \({FIGURE}x\))?"
)
# An amount that is given both ways, as in “$20 (4X)”.
PRICE_AND_MULTIPLE = rf"(?P<price>{PRICE})(?:{HYPHEN}wide)? \((?P<multiple>{FIGURE})[x\xd7]\)"
AMOUNT = (
    rf"(?:(?:{PRICE}(?:(?:{HYPHEN}wide)? \({FIGURE}x\))?|{MULTIPLE})(?:{HYPHEN}?wide)?|no limit|unlimited)"
)
_WAS = rf"(?:previous(?:ly)?|formerly|was|(?:up |down )?from)(?::| -)?\s?{AMOUNT}"
PREVIOUS = rf"(?:[\[(]\s?)?{_WAS}(?:\s?[\])])?"

OPEN = r"open(?:ing)?(?: process| rotations?)?"
OUTCRY = rf"open{HYPHEN}outcry"
INTRADAY = rf"intra{HYPHEN}?day"
PHASE_NAMES = {
    rf"re{HYPHEN}?openings?(?: process| rotations?)?": (REOPENING,),
    OUTCRY: (OPEN_OUTCRY,),
    rf"(?:electronic\s(?=opening))?{OPEN}": (OPENING,),
    rf"electronic\s{INTRADAY}|(?:{INTRADAY} )?electronic(?:ally)?": (ELECTRONIC,),
    INTRADAY: (OPEN_OUTCRY, ELECTRONIC),
}
_PHASE = rf"(?:(?:at|during|in|for|on|to) )?(?:an? |the )?(?:{'|'.join(PHASE_NAMES)})(?: trading| quotes)?"
PHASE_LIST = rf"(?:both )?{_PHASE}(?:(?:{AND}|\s?/\s?){_PHASE}){{0,3}}"
NEAR_SERIES = rf"(?:(?:near|short){HYPHEN}term|(?:non|excluding|except(?: for)?){HYPHEN}leaps)"
LEAPS_SERIES = rf"(?:leaps?|long{HYPHEN}(?:term|dated))"

NOT_A_SYMBOL = r"(?:the|and|leaps|puts|calls|not|only|except|others?|none|tbd|totals?|weeklys?|etfs|n/a)\b"
CLASS_SYMBOL = rf"(?!{NOT_A_SYMBOL}|{LABEL}|[a-z]{{7}}){SYMBOL}(?!@)"

VENUE_ENDING = (
    r"(?:options|exchanges?|markets?(?! makers| participants)|llc|inc\b(?:\.(?=,|\s(?-i:[a-z(])))?)"
)
_VENUE_WORD = (
    rf"(?!(?:{VENUE_ENDING}|the|this|and|for|please|all|market|regulatory|regulation|trading|rules?|notice|circular"
    rf"|alert|effective|beginning|through|members|participants|quotes?|widths?|relief|bid"
    r"|not|only|except|puts|calls|withdrawn|will|shall|has|have|is|are"
    rf"|option|weekly|monthly|quarterly|open(?:ing)?|{INTRADAY})\b"
    rf"|{MONTH}\s\d|\w+days?\b|{LABEL})"
    r"(?-i:[A-Z])[a-z0-9]{1,20}+"
)
VENUE = (
    rf"{_VENUE_WORD}(?:[^\S\n]{_VENUE_WORD}|\n{_VENUE_WORD}(?=\.| (?:rule|{VENUE_ENDING}))){{0,2}}"
    rf'(?: (?!(?<=\n){LABEL}){VENUE_ENDING}(?!\w)\.??){{0,3}}(?: \({THE}"?\w+(?: options)?"?\))?'
)
VENUES = rf"{THE}{VENUE}(?:{AND}{THE}{VENUE}){{0,9}}"
ANY_VENUE = rf"(?:the exchanges?|{VENUES})"
_MEMBER = (
    rf"(?:(?:market )?participants|members(?: firms|hip)?|market{HYPHEN}makers|traders|tphs"
    r"|(?:\w+ )?(?:permit )?holders)"
)
MEMBERS = rf"(?:all )?(?:{VENUES} )??{_MEMBER}(?:{AND}{_MEMBER})?"
DEPARTMENT = r"(?:regulatory|regulation)(?: department)?"

_RULE = (
    rf"(?:(?:{VENUE}|{THE}exchange) )?rules? \d[\w-]*+(?:\.\d[\w-]*+)?(?:(?: and |\s)?\(\w{{1,4}}\)){{0,8}}"
)
RULES = rf"(?P<rule>{_RULE}(?:{AND}{_RULE}){{0,5}})"
DOCUMENT = r"(?:(?:options|regulatory|information|trading) ){0,2}(?:circular|notice|alert|bulletin)"
NUMBER_SIGN = r"(?:(?:no\.?|number):?\s|#\s?)?"
DOCUMENT_NUMBER = rf"{NUMBER_SIGN}(?P<number>{NUMBER}(?:\s-\s\d{{1,3}}\b)?)"
DAY = rf"(?:{THE}(?:trade|trading) (?:dates?|days?) (?:of )?)?(?:{DATE}|today(?: {DATE})?)"
AT_THE_OPEN = r"(?:(?:(?:at|with) )?the open(?:ing)?(?: of (?:business|trading))? )?"
_THE_CLOSE = r"the close(?: of (?:business|trading))? on"
THROUGH = rf"(?:(?:(?:through|to) and including|through|thru)(?: {_THE_CLOSE})?|until {_THE_CLOSE})"
UNLESS_WITHDRAWN = (
    rf"unless (?:sooner )?(?:withdrawn|rescinded)(?: by {ANY_VENUE})?"
    r"(?: (?:before|prior to) (?:that (?:time|date)|then)| earlier| sooner)?"
)
EXPIRY = rf"(?:through|until) (?:{THE}{CYCLE}|an|the|that|its) (?:expiration(?: period| cycle)?|end)"
_IF_WIDER = (
    rf"if an? (?:particular )?{CLASSES} (?:was|has been) granted {WIDTHS}(?: {EXPIRY})? "
    rf"(?:and (?:that )?{THE_WIDTHS}|that) is (?:greater|wider) than (?:the current )?{THE_WIDTHS} "
    rf"(?:that|the) {WIDTHS}(?: granted)?"
)
_ANY_WIDER = rf"(?:any )?(?:wider|greater) {WIDTHS}(?: (?:already|previously) granted)?"
WIDER_CONTINUES = (
    rf"(?:(?:please )?note (?:that )?)?(?:{_IF_WIDER}|{_ANY_WIDER}) "
    rf"(?:will )?(?:continues?|remains? in effect) {EXPIRY}"
)

ANY_AMOUNT = phrase(rf"(?<!\w){AMOUNT}")
_PHASE_NAME = phrase("|".join(f"({name})" for name in PHASE_NAMES))


def phases_in(text: str) -> tuple[str, ...]:
    """The phases that a text names, in their usual order."""
    meanings = list(PHASE_NAMES.values())
    named: set[str] = set()
    for name in _PHASE_NAME.finditer(text):
        # The pattern has one group for each name, in the same order.
        assert name.lastindex
        named.update(meanings[name.lastindex - 1])
    return tuple(phase for phase in ALL_PHASES if phase in named)
