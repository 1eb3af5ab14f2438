"""The phrases that patterns for whole sentences are built from."""

import re

from widthdesk.importing.grammar import DATE

THE = r"(?:the )?"
EXCHANGE = rf"{THE}(?:cboe|exchange)"
MEMBERS = r"(?:all )?(?:members|membership|(?:trading )?permit holders|tphs|market[-\s]makers)"
THIS_CIRCULAR = r"(?:this|the) (?:regulatory |information )?circular"
BID_ASK = r"(?:bid[-/\s]ask )?"
RELIEF = rf"{BID_ASK}relief"
# Not “modified”, which these circulars say of relief.
WIDTHS = (
    rf"(?:the |these )?(?:(?:current|new|revised|above|below) )?{BID_ASK}"
    r"(?:differential|(?:quote |quoting )?width)(?:s| requirements?)?"
)
BAND = r"(?:apr|oepw|acceptable price range(?: \(apr\))?|opening exchange prescribed width(?: \(oepw\))?)"
BANDS = (
    rf"(?:the |these )?(?:(?:current|new|revised|modified) )?{BAND}(?: and {BAND})?(?: parameters| settings)?"
)
CLASSES = r"(?:options? )?class(?:es|\(es\))?"
BY_CLASS = r"(?: on a class[-\s]by[-\s]class basis)?"
TABLE = r"the (?:following table|table (?:above|below))"
PLACE = rf"(?:above|below|on page \d+(?: of {THIS_CIRCULAR})?|in {TABLE})"
SET_OUT = rf"(?:(?:set (?:forth|out)|specified|shown|given) {PLACE}|based on {TABLE})"
UNDERLYING = r"(?:the|an?) (?:underlying )?(?:nms )?(?:stock|security)"
BREAKER = r"(?:the|a) (?:short[-\s]sale )?circuit breaker"
UNDER_A_BREAKER = (
    rf"subject to {BREAKER}(?: under rule 201(?: of regulation sho)?(?: under {EXCHANGE} act)?)?"
)
DAY = rf"(?:(?:at |with )?the open(?:ing)?(?: of (?:business|trading))? (?:on )?)?(?P<day>{DATE})"

# Words that may bear on a width. A name can be any words, so it is accepted only if it has none of these.
RULING_WORD = (
    r"all|any|each|every\w*|others?|remaining|only|not?|through|until|unless|except|excluding|effective"
    r"|relief|wide|widths?|differentials?|double[ds]?|triple[ds]?|twice|half|halved"
    r"|opening|rotation|outcry|electronic|intraday"
    r"|options?|classes|series|stocks|equities|funds|etfs|indexes|indices|leaps?|calls|puts|weekly\w*|minis?"
    r"|withdrawn|rescinded|revoked|removed|deleted|cancell?ed|suspended|expire[sd]|end(?:s|ed)|pending|denied"
    rf"|proposed|today|tomorrow|(?:mon|tues|wednes|thurs|fri)days?|{DATE}|\d+\.\d+"
)
_LETTERS = r"[\w&.'/+!-]"
NAME_WORD = rf"(?!{_LETTERS}*?\b(?:{RULING_WORD})\b)(?={_LETTERS}*?(?-i:[^\Wa-z]|&)){_LETTERS}++"
NAME = rf"{NAME_WORD}(?: (?:(?-i:of|and|the|for|de) )*+(?>{NAME_WORD}|(?-i:plc|com)\b\.?)){{0,15}}"


def sentence_pattern(source: str) -> re.Pattern[str]:
    """A pattern to `fullmatch` a sentence with. Letter case, commas and the full stop make no difference."""
    return re.compile(rf"(?:{source.replace(' ', ',? ')})[.:]?", re.IGNORECASE)
