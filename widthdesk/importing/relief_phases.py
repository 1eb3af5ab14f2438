"""Reads which phases a circular's relief covers, where naming a phase may only describe another."""

from widthdesk.importing.grammar import sentence_pattern
from widthdesk.importing.wording import INTRADAY, OPEN, OUTCRY, THE, phases_in
from widthdesk.values.terms import OPENING, PHASES

_QUOTES = r"(?: (?:quotes|quotations|trading|(?:quote |quoting )?(?:widths|requirements)|quoting))?"
_IN = r"(?:for|to|in|at|during)"
_PHASE = rf"{THE}(?:{OUTCRY}|{OPEN}|(?:{INTRADAY} )?electronic){_QUOTES}"
PHASE_LIST = rf"(?:both )?{_PHASE}(?:(?:, {_PHASE})? (?:and|&)(?: {_IN})? {_PHASE})?"
_FLOOR_AND_SCREEN = rf"(?:{OUTCRY}{_QUOTES} and electronic|electronic{_QUOTES} and {OUTCRY}){_QUOTES}"
_EITHER_WAY = rf"(?:- )?\(?(?:{_IN} )?(?:both )?{_FLOOR_AND_SCREEN}\)?"
_OPEN = rf"{THE}(?!{OUTCRY}){OPEN}"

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
        named = list(phases_in(text))
        # "Only" before all three suggests that the last two just describe the first.
        return [] if len(named) == len(PHASES) and "only" in text.lower() else named
    if _AT_THE_OPEN.fullmatch(text):
        return [OPENING]
    return list(PHASES) if _ALL_DAY.fullmatch(text) else []
