"""Numbers as files spell them: with either decimal mark, thousands marks and dollar signs."""

import re
import unicodedata
from collections.abc import Mapping

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted

# 1,250 or 1.250, whose mark may be for decimals or for thousands.
EITHER_MARK = re.compile(r"\W*[1-9][0-9]{0,2}[.,][0-9]{3}\W*")
_ENDS_WITH_COMMA = re.compile(r"[^,]*,[0-9]+[^.,]*")
_ENDS_WITH_POINT = re.compile(r"[^.]*\.[0-9]+[^.,]*")
_COMMA_DECIMAL = re.compile(r"(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+([eE][-+]?\d+)?")
_POINT_GROUPS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2},\d{3}")


def settle_decimal_comma(counts: Mapping[str, int]) -> bool | None:
    """Whether a file's numbers have decimal commas. `counts` says how often each text occurs.

    None if they show neither mark, or mostly commas with some points.
    """
    commas = points = 0
    for text, count in counts.items():
        if EITHER_MARK.fullmatch(text):
            continue
        if _ENDS_WITH_COMMA.fullmatch(text):
            commas += count
        elif _ENDS_WITH_POINT.fullmatch(text):
            points += count
    if points and points >= commas:
        return False
    if commas and not points:
        return True
    return None


def without_currency(text: str) -> str:
    """A number without the sign of dollars before or after it."""
    # NFKC would make a digit of a footnote's mark, and so 101 of 10¹.
    if not any(char.isdigit() and not char.isdecimal() for char in text):
        text = unicodedata.normalize("NFKC", text)
    return re.sub(r"^(US ?\$|USD|\$)|(US ?\$|USD|\$)$", "", text).strip()


def with_decimal_point(number: str, decimal_comma: bool | None) -> str:
    """A number as `parse_price` reads it. Raises BadValue if its comma may be either mark."""
    bare = re.sub(r"(?<=\d)[ '’](?=\d{3}(\D|$))", "", number).removeprefix("+")
    if decimal_comma is None and _AMBIGUOUS.fullmatch(bare):
        raise BadValue(f"{quoted(number)} is ambiguous. Say whether the file has decimal commas.")
    has_decimal_comma = decimal_comma is not False and _COMMA_DECIMAL.fullmatch(bare)
    if has_decimal_comma or (decimal_comma and _POINT_GROUPS.fullmatch(bare)):
        return bare.replace(".", "").replace(",", ".")
    return bare
