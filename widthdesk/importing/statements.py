"""Reads sentences that state a fact about the circular. Each reader returns whether it understood one."""

import re
from decimal import Decimal

from widthdesk.documents.parts import WIDTH
from widthdesk.importing.grammar import (
    CYCLE,
    FIGURE,
    NUMBER,
    PRICE,
    figure,
    read_cycle,
    read_date,
    sentence_pattern,
)
from widthdesk.importing.names import is_name
from widthdesk.importing.phrases import (
    BANDS,
    BREAKER,
    BY_CLASS,
    CIRCULAR,
    DAY,
    RELIEF,
    THIS_CIRCULAR,
    UNDER_A_BREAKER,
    UNDERLYING,
    WIDTHS,
)
from widthdesk.importing.relief_phases import PHASE_LIST
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence
from widthdesk.importing.wording import CLASSES, EXPIRY, THE, WIDER_CONTINUES
from widthdesk.values.dates import long_date
from widthdesk.values.text import first_full_match

_OTHER_CIRCULAR = rf"(?:{CIRCULAR})?(?P<number>{NUMBER})"
_EFFECTIVE = rf"effective (?:on |as of )?{DAY}"
_REPLACEMENT = (
    rf"{THIS_CIRCULAR} (?:(?:updates|amends|supersedes|replaces) and )?(?:replaces|supersedes) "
    rf"{_OTHER_CIRCULAR}(?: in its entirety)?"
    rf"(?: which contains information (?:on|about) (?:{BANDS}|{WIDTHS}))?"
)
_REPLACES = [
    sentence_pattern(rf"{_REPLACEMENT}(?: {_EFFECTIVE})?"),
    sentence_pattern(rf"{_EFFECTIVE} {_REPLACEMENT}"),
]

_REQUESTS = rf"(?:{RELIEF} requests|requests(?: for {RELIEF})?){BY_CLASS}"
_WHERE_REQUESTS_GO = [
    sentence_pattern(
        rf"(?:{_EFFECTIVE} )?{_REQUESTS} (?:should|must) be (?:directed|sent|submitted) to {THE}"
        rf"(?P<body>.+?)"
    ),
    sentence_pattern(rf"(?:{_EFFECTIVE} )?{THE}(?P<body>.+?) will (?:continue to )?accept {_REQUESTS}"),
]
_EXPLANATION = sentence_pattern(
    rf"{_REQUESTS} (?:must|should) include an explanation(?: (?:as to|of) why {THE}{RELIEF} is needed)?"
)

_EARLIER_RELIEF = sentence_pattern(
    rf"{WIDER_CONTINUES}|a list of {THE}{CLASSES} (?:that (?:have been|were) )?granted {RELIEF} {EXPIRY} "
    r"(?:can be found|is) at <?https?://\S+"
)
_CYCLE = re.compile(rf"through (?:the )?({CYCLE}) expiration", re.IGNORECASE)

_TIMES_WIDER = sentence_pattern(
    rf"{WIDTHS} (?:may be|are) (?P<multiple>{FIGURE})\s?(?:x|times) (?:wider|as wide)"
    rf"(?: for {THE}{CLASSES} overlying {UNDERLYING})? (?:while|when) {UNDERLYING} is {UNDER_A_BREAKER}"
)
_XYZ = r"(?:XYZ|ABC)"
_EXAMPLE = sentence_pattern(
    rf"for example (?:when|if) {BREAKER} is triggered(?: in {UNDERLYING}(?: {_XYZ})?)? the "
    rf"(?P<usual>{PRICE}) "
    rf"(?:{PHASE_LIST} )?{WIDTHS}(?: (?:if|where) the bid(?: in an? {_XYZ} (?:option )?series)? "
    rf"(?:is less than|does not exceed) {PRICE})? (?:will change|changes) to (?P<wider>{PRICE})"
    rf"(?: (?:and )?then reverts? (?:back )?to (?P=usual) (?:once|when) {BREAKER} is no longer in effect)?"
)
_SEE_ALSO = sentence_pattern(
    rf"(?:please )?(?:also )?(?:refer to|see) (?:also )?{_OTHER_CIRCULAR} for (?:information (?:on|about) )?"
    r"(?:the )?modified (?P<kind>APR|OEPW) (?:parameters|settings) (?:that|which) apply "
    r"(?P<when>on (?:[a-z-]++ ){1,4}days)"
)


def read_replacement(scan: Scan, sentence: Sentence) -> bool:
    """Reads which circular this one replaces, and from when."""
    match = first_full_match(_REPLACES, sentence.text)
    if not match or "replaces" in scan.data:
        return False
    scan.data["replaces"] = match["number"]
    if not match["day"]:
        return True
    day = str(read_date(match["day"], scan.issued))
    return scan.data.setdefault("effective", day) == day


def read_where_requests_go(scan: Scan, sentence: Sentence) -> bool:
    """Reads who takes requests for relief, and whether they need an explanation."""
    if _EXPLANATION.fullmatch(sentence.text):
        scan.data.setdefault("notes", []).append("Each relief request needs an explanation.")
        return True
    match = first_full_match(_WHERE_REQUESTS_GO, sentence.text)
    if not match or not is_name(match["body"]):
        return False
    body = scan.data["relief_requests_to"] = match["body"].rstrip(".")
    if match["day"]:
        day = long_date(read_date(match["day"], scan.issued))
        scan.data.setdefault("notes", []).append(f"{body} takes relief requests from {day}.")
    return True


def read_earlier_relief(scan: Scan, sentence: Sentence) -> bool:
    """Reads a sentence on earlier relief.

    Earlier relief goes on where it is wider. A cycle tells of relief for classes that aren't named.
    """
    if not _EARLIER_RELIEF.fullmatch(sentence.text):
        return False
    cycles = [str(read_cycle(words, scan.issued)) for words in _CYCLE.findall(sentence.text)]
    scan.data["unlisted_relief_through"] = max([*cycles, scan.data.get("unlisted_relief_through", "")])
    # A sentence with two different cycles would move the end of that relief, so a person must read it.
    return len(set(cycles)) < 2


def read_breaker_note(scan: Scan, sentence: Sentence) -> bool:
    """Reads a sentence or an example that repeats the breaker column, and checks that the two agree."""
    cells: list[Data] = []
    for column in scan.columns(WIDTH):
        if column.get("breaker"):
            cells += column["rows"].values()
    multiples = {Decimal(cell["multiple"]) for cell in cells if cell}
    example = _EXAMPLE.fullmatch(sentence.text)
    if example:
        usual = Decimal(figure(example["usual"]))
        wider = Decimal(figure(example["wider"]))
        if wider not in {usual * multiple for multiple in multiples}:
            scan.remark("The circuit breaker example doesn't agree with the table. The table was followed.")
        return bool(cells)
    match = _TIMES_WIDER.fullmatch(sentence.text)
    if not match:
        return False
    if multiples != {Decimal(figure(match["multiple"]))}:
        scan.flag(sentence.start, sentence.end, "The width table has no breaker column with this multiple.")
    return True


def read_see_also(scan: Scan, sentence: Sentence) -> bool:
    """Reads a pointer to another circular that changes a band on some days, as a caveat of that table."""
    match = _SEE_ALSO.fullmatch(sentence.text)
    if not match:
        return False
    kind = match["kind"].lower()
    if not scan.columns(kind):
        return False
    when = re.sub(r"^on (.+?)s? settlement days$", r"on days when \1s settle", match["when"])
    caveat = f"{match['number']} changes the {kind.upper()} {when}. It is not on file."
    scan.data["tables"][kind].setdefault("caveats", []).append(caveat)
    return True
