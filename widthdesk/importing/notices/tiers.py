"""Finds the tiers in a notice's flow of words, where no line break need end one."""

import re

from widthdesk.importing.grammar import FIGURE, one_line, phrase
from widthdesk.importing.notices.notice import StatedAmount
from widthdesk.importing.wording import WIDTHS
from widthdesk.values.pasted_tiers import AFTER_PRICE, MAY_BE, parse_tiers

# These only tell where a tier ends. What they mean together is for `parse_tiers` to accept or refuse.
_WORD = (
    r"(?:(?:if|where|for|the|bids?|price|is|of|from|between|to|through|and|or|but|at|least|most|not?|less"
    r"|lower|more|greater|higher|than|equal|under|below|over|above|up|including)\b|[<>=+-])\s?"
)
_PRICE = rf"(?:\$\s?)?{FIGURE}(?![\w%])"
_AND_ON = rf"(?:\s?\+|\s(?:{'|'.join(AFTER_PRICE.values())}))"
_TIER = (
    rf"(?>(?:{_WORD}){{0,10}}+{_PRICE}(?:{_AND_ON}|,?\s?(?:{_WORD}){{1,8}}+{_PRICE}{_AND_ON}?)?"
    rf"(?:{MAY_BE}|:\s?|\s){_PRICE}(?: wide)?)"
)
_ONE_TIER = phrase(rf"(?:-\s)?(?P<tier>{_TIER})")
TIERS = phrase(
    rf"(?:bid(?: price| range)? {WIDTHS} )?(?:{_TIER}[.,;]?\s){{1,100}}{_TIER}(?:\.|\Z|(?=\n|\s(?-i:[A-Z])))"
)


def read_tiers(found: re.Match[str]) -> StatedAmount:
    """Reads what has matched TIERS. Raises BadValue."""
    lines = (one_line(each["tier"]) for each in _ONE_TIER.finditer(found[0]))
    return StatedAmount("tiers", parse_tiers("\n".join(lines)))
