"""Reads which phases of trading a phrase names."""

import re

from widthdesk.importing.phrases import THE, sentence_pattern
from widthdesk.values.terms import ELECTRONIC, OPEN_OUTCRY, OPENING, PHASES

_NAMES = {
    OPENING: r"open(?:ing)?(?: rotations?)?(?![-\s]outcry)",
    OPEN_OUTCRY: r"open[-\s]outcry",
    ELECTRONIC: r"(?:intra-?day )?electronic",
}
_QUOTES = r"(?: (?:quotes|quotations|trading|(?:quote |quoting )?(?:widths|requirements)|quoting))?"
_IN = r"(?:for|to|in|at|during)"
_PHASE = rf"{THE}(?:{'|'.join(_NAMES.values())}){_QUOTES}"
PHASE_LIST = rf"(?:both )?{_PHASE}(?:(?:, {_PHASE})? (?:and|&)(?: {_IN})? {_PHASE})?"
_FLOOR_AND_SCREEN = (
    rf"(?:open[-\s]outcry{_QUOTES} and electronic|electronic{_QUOTES} and open[-\s]outcry){_QUOTES}"
)
_EITHER_WAY = rf"(?:- )?\(?(?:{_IN} )?(?:both )?{_FLOOR_AND_SCREEN}\)?"
_OPEN = rf"{THE}{_NAMES[OPENING]}"

_LISTED = sentence_pattern(rf"(?:only )?{_IN} {PHASE_LIST}(?: only)?")
# At the open, floor and electronic quotes alike are in the opening phase.
_AT_THE_OPEN = sentence_pattern(
    rf"(?=.*\b(?:only|both)\b)(?:only )?(?:{_IN} {_OPEN}(?: only)? {_EITHER_WAY}"
    rf"|{_IN} (?:both )?{_FLOOR_AND_SCREEN} (?:only )?(?:at|during) {_OPEN}(?: only)?)"
)
_ALL_DAY = sentence_pattern(
    rf"(?:{_IN} )?(?:all (?:trading )?(?:phases|day)|(?:throughout the|the entire|the whole) "
    r"(?:trading )?day)"
    rf"(?: {_EITHER_WAY})?"
)


def read_phases(text: str) -> list[str]:
    """The phases in a phrase like “for the opening only”. Empty unless all of it is understood."""
    if _LISTED.fullmatch(text):
        named = phases_in(text)
        # "Only" before all three suggests that the last two just describe the first.
        return [] if len(named) == len(PHASES) and "only" in text.lower() else named
    if _AT_THE_OPEN.fullmatch(text):
        return [OPENING]
    return list(PHASES) if _ALL_DAY.fullmatch(text) else []


def phases_in(phase_list: str) -> list[str]:
    """The phases in a text that has matched PHASE_LIST."""
    return [phase for phase in PHASES if re.search(_NAMES[phase], phase_list, re.IGNORECASE)]
