"""Sentences that state a fact about the circular. Each reader tells whether it understood all of one."""

import re
from decimal import Decimal

from circulars.document.parts import WIDTH
from circulars.importing.grammar import (
    CIRCULAR,
    CYCLE,
    DATE,
    FIGURE,
    NUMBER,
    PRICE,
    figure,
    pattern,
    read_cycle,
    read_date,
)
from circulars.importing.scan import Scan
from circulars.importing.sentences import Sentence, says_only, vocabulary
from circulars.importing.standing import REFERENCES
from core.dates import long_date

_REPLACES = pattern(rf"\b(?:replaces|supersedes) (?:{CIRCULAR})?(?P<number>{NUMBER})(?:\.\d$)?")
_EFFECTIVE = pattern(rf"effective (?:on |as of )?(?P<date>{DATE})")
_ABOUT_REPLACING = vocabulary(
    "acceptable amends apr contains entirety information oepw opening parameters prescribed price range "
    "supersedes updates width"
)
_BODY = r"(?P<body>(?-i:[A-Z][\w/&-]*(?:\s(?:and\s)?[A-Z][\w/&-]*){0,8}))"
_REQUESTS = [
    pattern(rf"(?:directed|sent|submitted) to (?:the )?{_BODY}"),
    pattern(rf"^(?:the )?{_BODY} will (?:continue to )?accept"),
]
_ABOUT_REQUESTS = vocabulary("basis relief requests should")
_EXPLANATION = vocabulary("explanation include must needed relief requests why")
_EARLIER_RELIEF = pattern(rf"through (?:the )?(?P<cycle>{CYCLE}) expiration")
_ABOUT_EARLIER_RELIEF = vocabulary(
    "above below can continue cycle expiration found granted greater if list particular period relief than "
    "through was"
)
_TIMES_WIDER = pattern(rf"(?P<multiple>{FIGURE})\s?(?:x|times) wider")
_ABOUT_BREAKERS = vocabulary(
    "act breaker circuit may nms overlying regulation sale sho short stock subject under underlying while"
)
_EXAMPLE = pattern(rf"^for example\b.*circuit breaker.*?(?P<usual>{PRICE}).*change to (?P<wider>{PRICE})")
_ABOUT_THE_EXAMPLE = vocabulary(
    "back breaker change circuit does effect electronic exceed example if intraday less "
    "longer no not once open "
    "opening outcry quoting requirement revert rotation series stock than then triggered "
    "underlying when width"
)
_SEE_ALSO = pattern(
    rf"(?:please )?(?:also )?(?:refer to|see) (?:also )?(?:{CIRCULAR})?(?P<number>{NUMBER}) "
    r"for (?:information on )?"
    r"(?:the )?modified (?P<kind>APR|OEPW) (?:parameters|settings) (?:that|which) apply "
    r"(?P<when>[a-z\s-]{1,200})\.?"
)


def read_replacement(scan: Scan, sentence: Sentence) -> bool:
    if not (match := _REPLACES.search(sentence.text)) or "replaces" in scan.data:
        return False
    scan.data["replaces"] = match["number"]
    rest = sentence.text.replace(match[0], "")
    effective = _EFFECTIVE.search(rest)
    if not says_only(_EFFECTIVE.sub("", rest, count=1), _ABOUT_REPLACING):
        return False
    if effective:
        day = str(read_date(effective["date"], scan.issued))
        return scan.data.setdefault("effective", day) == day
    return True


def read_where_requests_go(scan: Scan, sentence: Sentence) -> bool:
    text = sentence.text
    if "requests" not in text.lower():
        return False
    if "explanation" in text and says_only(text, _EXPLANATION):
        scan.data.setdefault("notes", []).append("Each relief request needs an explanation.")
        return True
    match = next(filter(None, (form.search(text) for form in _REQUESTS)), None)
    if not match or not says_only(_EFFECTIVE.sub("", text.replace(match[0], "")), _ABOUT_REQUESTS):
        return False
    scan.data["relief_requests_to"] = match["body"]
    if since := _EFFECTIVE.search(text):
        day = long_date(read_date(since["date"], scan.issued))
        scan.data.setdefault("notes", []).append(f"{match['body']} takes relief requests from {day}.")
    return True


def read_earlier_relief(scan: Scan, sentence: Sentence) -> bool:
    """Earlier relief goes on where it is wider. A cycle tells of relief for classes that aren't named."""
    text = re.sub(r"<?https?://.*", "", sentence.text) if " found at " in sentence.text else sentence.text
    if not re.search(r"relief is greater.*will continue|list of.*granted relief", text):
        return False
    if "$" in sentence.text or not says_only(_EARLIER_RELIEF.sub("", text), _ABOUT_EARLIER_RELIEF):
        return False
    for match in _EARLIER_RELIEF.finditer(text):
        cycle = str(read_cycle(match["cycle"], scan.issued))
        scan.data["unlisted_relief_through"] = max(cycle, scan.data.get("unlisted_relief_through", ""))
    return True


def read_breaker_note(scan: Scan, sentence: Sentence) -> bool:
    """The note only repeats the breaker column, so it has to agree with it."""
    text = REFERENCES.sub("", sentence.text)
    cells = [cell for c in scan.columns(WIDTH) if c.get("breaker") for cell in c["rows"].values()]
    multiples = {Decimal(cell["multiple"]) for cell in cells if cell}
    if example := _EXAMPLE.search(text):
        if not says_only(re.sub(rf"{PRICE}|\b(?:XYZ|ABC)\b", "", text), _ABOUT_THE_EXAMPLE):
            return False
        usual, wider = (Decimal(figure(example[name])) for name in ("usual", "wider"))
        if wider not in {usual * multiple for multiple in multiples}:
            scan.remark("The circuit breaker example doesn't agree with the table. The table was followed.")
        return bool(cells)
    match = _TIMES_WIDER.search(text)
    if not match or not says_only(text.replace(match[0], ""), _ABOUT_BREAKERS):
        return False
    if multiples != {Decimal(figure(match["multiple"]))}:
        scan.flag(sentence.start, sentence.end, "The width table has no breaker column with this multiple.")
    return True


def read_see_also(scan: Scan, sentence: Sentence) -> bool:
    match = _SEE_ALSO.fullmatch(sentence.text)
    if not match or not scan.columns(kind := match["kind"].lower()):
        return False
    when = re.sub(r"^on (.+?)s? settlement days$", r"on days when \1s settle", match["when"])
    caveat = f"{match['number']} changes the {kind.upper()} {when}. It is not on file."
    scan.data["tables"][kind].setdefault("caveats", []).append(caveat)
    return True
