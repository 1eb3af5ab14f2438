"""The phrases that only a standing circular has. Those that notices have too are in `wording.py`."""

from widthdesk.importing.grammar import DATE
from widthdesk.importing.wording import AT_THE_OPEN, BAND, DOCUMENT, NUMBER_SIGN, THE

EXCHANGE = rf"{THE}(?:cboe|exchange)"
CIRCULAR = rf"{DOCUMENT} {NUMBER_SIGN}"
THIS_CIRCULAR = rf"(?:this|the) {DOCUMENT}"
BID_ASK = r"(?:bid[-/\s]ask )?"
RELIEF = rf"{BID_ASK}relief"
# Not “modified”, which these circulars say of relief.
WIDTHS = (
    rf"(?:the |these )?(?:(?:current|new|revised|above|below) )?{BID_ASK}"
    r"(?:differential|(?:quote |quoting )?width)(?:s| requirements?)?"
)
BANDS = (
    rf"(?:the |these )?(?:(?:current|new|revised|modified) )?{BAND}(?: and {BAND})?(?: parameters| settings)?"
)
BY_CLASS = r"(?: on a class[-\s]by[-\s]class basis)?"
TABLE = r"the (?:following table|table (?:above|below))"
PLACE = rf"(?:above|below|on page \d+(?: of {THIS_CIRCULAR})?|in {TABLE})"
SET_OUT = rf"(?:(?:set (?:forth|out)|specified|shown|given) {PLACE}|based on {TABLE})"
UNDERLYING = r"(?:the|an?) (?:underlying )?(?:nms )?(?:stock|security)"
BREAKER = r"(?:the|a) (?:short[-\s]sale )?circuit breaker"
UNDER_A_BREAKER = (
    rf"subject to {BREAKER}(?: under rule 201(?: of regulation sho)?(?: under {EXCHANGE} act)?)?"
)
DAY = rf"{AT_THE_OPEN}(?:on )?(?P<day>{DATE})"
