"""A tier table as people type it or exchanges print it: a range of bids and a width on each line."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from widthdesk.exceptions import BadValue
from widthdesk.values.money import dollars, parse_price
from widthdesk.values.text import quoted
from widthdesk.values.tiers import MAX_TIERS, ZERO, Tier, TierTable, parse_width

# The words that make a price an edge, by the edge's name in the circular format.
BEFORE_PRICE = {
    "from": r"at least|not? less than|(?:more|greater) than or equal to|equal to or (?:more|greater) than|>=",
    "through": (
        r"(?:does|do) not exceed|not exceeding|not? (?:more|greater) than|not (?:over|above)|at most"
        r"|up to(?: and including)?|less than or equal to|equal to or less than|<="
    ),
    "above": r"(?:more|greater|higher) than|over|above|exceeds?|in excess of|>",
    "below": r"(?:less|lower) than|under|below|<",
}
AFTER_PRICE = {
    "from": r"(?:or|and) (?:more|greater|higher|above|over|up)",
    "through": r"(?:or|and) (?:less|lower|below|under)",
}
LONGEST_LINE = 200
# A printed gap is a step of price: at most a dime, or among higher bids a twentieth, up to a dollar.
DIME, DOLLAR, STEPS = Decimal("0.10"), Decimal(1), 20

_PRICE = r"\$? ?[\d.,]*\d"
_LOW = (
    rf"(?:(?P<above>{BEFORE_PRICE['above']})|(?P<at_least>{BEFORE_PRICE['from']})|(?P<start>from|between))?"
    rf" ?(?P<low>{_PRICE})(?P<and_up> ?\+| {AFTER_PRICE['from']})?"
)
_HIGH = (
    rf"(?:(?P<below>{BEFORE_PRICE['below']})|(?P<at_most>{BEFORE_PRICE['through']}|through))?"
    rf" ?(?P<high>{_PRICE})(?P<or_less> {AFTER_PRICE['through']})?"
)
_RANGES = [
    re.compile(rf"(?:(?:if |where |for )?(?:the )?bids?(?: price)?(?: is| of)? )?(?:{source})")
    for source in (
        rf"{_LOW}(?: ?(?:-+|to|but|(?(start)and|and(?= [a-z<]))|\t|(?= ?[a-z<])) ?{_HIGH})?",
        rf"(?P<to>to )?{_HIGH}",
        rf"(?P<at_least>(?P<at_most>exactly)) (?P<low>(?P<high>{_PRICE}))",
    )
]
_LINE = re.compile(
    r"(?P<bids>[^:]+?)\s*(?::|[\s=](?=\$? ?[\d.,]+(?: wide)?$)(?<!\$ ))\s*(?P<width>.+?)(?: wide)?"
)
# What a tier that is printed as a sentence has in place of a colon.
MAY_BE = (
    r",? (?:then )?the (?:maximum )?(?:bid[-/]ask |quote )?(?:spread|width|differential) "
    r"(?:may be|is|will be)(?: up to)? "
)
_ANY_BID = re.compile(r"rest|(?:any|all)(?: other)? bids?|otherwise")
_HEADING = re.compile(
    r"(?:[\s:/()$-]|(?:bids?|ask|offer|prices?|range|from|to|low|high|options?|premium|tiers?|if|the|is|of"
    r"|max\.?|maximum|valid|allowed|allowable|legal|quotes?|widths?|spreads?|differentials?)(?!\w))++"
)
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
        "≥": ">=",
        "≤": "<=",
        "|": "\t",
        "&": "and",
    }
)


@dataclass
class _Row:
    """A line's tier. An edge is `worded` if more than “to” or a dash says that it is included."""

    line: str
    width: Decimal
    low: Decimal | None = None
    low_included: bool = True
    low_worded: bool = False
    high: Decimal | None = None
    high_included: bool = True
    high_worded: bool = False


def parse_tiers(text: str) -> TierTable:
    """Reads tiers, listed upwards or downwards. A bid in a printed gap belongs to the tier below.

    Raises BadValue.
    """
    pieces = re.split(r"[;•\r\n]|, (?!but )", re.sub(MAY_BE, ": ", text, flags=re.IGNORECASE))
    lines = [piece.strip().removesuffix(".") for piece in pieces if piece.strip("-=|:+ \t\xa0")]
    while lines and _HEADING.fullmatch(_tidy(lines[0])):
        del lines[0]
    if not lines:
        raise BadValue("There is no tier. Write one on each line, like “under $2: $1”.")
    if len(lines) > MAX_TIERS:
        raise BadValue(f"{len(lines):,} tiers are too many. Give at most {MAX_TIERS}.")
    rows = [_read_row(line) for line in lines]
    downwards = _run_downwards(rows[0], rows[-1])
    if downwards:
        rows.reverse()
    for lower, upper in pairwise(rows):
        if downwards and lower.high is None and upper.low is not None:
            lower.high, lower.high_included = upper.low, not upper.low_included
        _join(lower, upper)
    _open_ends(rows[0], rows[-1])
    return TierTable(tuple(map(_tier, rows)))


def _run_downwards(first: _Row, last: _Row) -> bool:
    """Whether the tiers are listed from the highest bid to the lowest."""
    if not first.low:
        return False
    if first.high is None:
        return True
    last_edge = last.low or last.high
    return last_edge is not None and 0 < last_edge < first.low


def _tidy(line: str) -> str:
    """A line in lower case, with plain signs, single spaces, and one tab between cells."""
    cells = (
        " ".join(cell.split()) for cell in line[: LONGEST_LINE + 1].lower().translate(_SIGNS).split("\t")
    )
    return re.sub(r"([<>]) =", r"\1=", "\t".join(cell for cell in cells if cell))


def _read_row(line: str) -> _Row:
    parts = _LINE.fullmatch(_tidy(line)) if len(line) <= LONGEST_LINE else None
    # Only two bare prices are told apart by their tab.
    bids = re.sub(r"(?<!\d)\t|\t(?![$\d.])", " ", parts["bids"]) if parts else ""
    found = _find_range(bids)
    if not (parts and (found or _ANY_BID.fullmatch(bids))):
        raise BadValue(f"{quoted(line)} is not a tier. Write it like “under $2: $1” or “over $5: $3”.")
    try:
        row = _Row(line, parse_width(parts["width"]))
        if found.get("low"):
            row.low, row.low_included = parse_price(found["low"]), not found.get("above")
            row.low_worded = bool(found["at_least"] or found["and_up"])
        if found.get("high"):
            row.high, row.high_included = parse_price(found["high"]), not found.get("below")
            row.high_worded = bool(found["at_most"] or found["or_less"])
    except BadValue as error:
        raise BadValue(f"In the tier {quoted(line)}: {error}") from None
    return row


def _find_range(bids: str) -> dict[str, str]:
    """The named parts of a range of bids. Empty if the text is no range, as a price on its own isn't."""
    for pattern in _RANGES:
        match = pattern.fullmatch(bids)
        if match and len([part for part in match.groupdict().values() if part]) > 1:
            return match.groupdict()
    return {}


def _join(lower: _Row, upper: _Row) -> None:
    """Makes two tiers meet. The upper one's edge counts, unless only the lower one's is worded."""
    both = f"{quoted(lower.line)} and {quoted(upper.line)}"
    if lower.high is None:
        raise BadValue(f"There is an overlap between {both}. Give the first an upper edge.")
    edge = dollars(lower.high)
    if upper.low is None:
        upper.low, upper.low_included = lower.high, not lower.high_included
    elif upper.low < lower.high:
        raise BadValue(
            f"There is an overlap between {both}. Start the second where the first ends, at {edge}."
        )
    elif not _is_step(lower.high, upper.low):
        raise BadValue(f"There is a gap between {both}. Add a tier for the bids past {edge}.")
    elif upper.low == lower.high and lower.high_included and upper.low_included:
        # “Up to $5” beside “$5 to $10” may mean either.
        if lower.high_worded == upper.low_worded or re.search(r"(?i)up to (?!and)", lower.line):
            raise BadValue(
                f"There is an overlap: a bid of {edge} is in both {both}. "
                f"End the first “under {edge}”, or start the second “over {edge}”."
            )
        upper.low_included = upper.low_worded
    lower.high, lower.high_included = upper.low, not upper.low_included


def _is_step(low: Decimal, high: Decimal) -> bool:
    """Whether the gap between two prices is only one step of price."""
    return high - low <= max(DIME, min(DOLLAR, high / STEPS))


def _open_ends(lowest: _Row, highest: _Row) -> None:
    """Starts the lowest tier from zero, and checks that the highest has no end."""
    if lowest.low and not _is_step(ZERO, lowest.low):
        raise BadValue(
            f"There is a gap: the lowest tier, {quoted(lowest.line)}, starts at {dollars(lowest.low)}. "
            "Add a tier for the bids below it."
        )
    if highest.high is not None:
        raise BadValue(
            f"There is a gap: no tier covers bids past {quoted(highest.line)}. "
            "Leave the highest tier without an upper edge."
        )
    lowest.low, lowest.low_included = None, True


def _tier(row: _Row) -> Tier:
    tier = Tier(row.width, row.low, row.low_included, row.high, row.high_included)
    if tier.is_empty:
        raise BadValue(f"The tier {quoted(row.line)} holds no bid. List the tiers from lowest to highest.")
    if row.high is not None and row.low == row.high and not (row.low_worded and row.high_worded):
        raise BadValue(f"The tier {quoted(row.line)} holds a single price. Join it to a tier beside it.")
    return tier
