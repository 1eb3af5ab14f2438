"""Which phases a note on relief names."""

from circulars.importing.grammar import pattern
from circulars.importing.sentences import says_only, vocabulary
from circulars.importing.standing import REFERENCES
from circulars.terms import ELECTRONIC, OPEN_OUTCRY, OPENING, PHASES

_NAMES = {
    OPEN_OUTCRY: pattern(r"open[-\s]+outcry"),
    OPENING: pattern(r"\bopen(?:ing)?\b(?: rotations?)?"),
    ELECTRONIC: pattern(r"(?:intra-?day )?electronic"),
}
_FLOOR_AND_SCREEN = r"(?:open outcry and electronic|electronic and open outcry)"
# At the open, floor and electronic quotes alike are in the opening phase.
_OPEN_ONLY = pattern(rf"open(?:ing)?(?: rotations?)? only,? for (?:both )?{_FLOOR_AND_SCREEN} quot\w+")
_ALL_DAY = pattern(r"all (?:trading )?(?:phases|day)|(?:throughout the|the entire) (?:trading )?day")
_QUOTES = "both quotations quotes quoting requirement requirements trading width widths"
_ABOUT_PHASES = vocabulary(
    f"{_QUOTES} above applies below current during granted multiple only prior relief specified time "
    "unless withdrawn"
)
_UNCHANGED = pattern(r"(?:apply|applies|remains?|are|is) (?:unchanged|the same|unaffected)")


def read_phases(text: str) -> list[str]:
    """Empty unless the whole sentence is understood."""
    if "relief" not in text.lower():
        return []
    if _ALL_DAY.search(text):
        rest = REFERENCES.sub("", pattern(_FLOOR_AND_SCREEN).sub("", _ALL_DAY.sub("", text)))
        return list(PHASES) if says_only(rest, _ABOUT_PHASES) else []
    if _OPEN_ONLY.search(text):
        return _named(_OPEN_ONLY.sub("opening", text))
    # "The open for electronic quotes" may be one phase or two.
    if pattern(r"\bopen(?:ing)?(?: rotations?)?(?: only)?,? (?:for|in|on) (?!page)").search(text):
        return []
    return _named(text)


def read_unchanged_phases(text: str) -> list[str]:
    return _named(_UNCHANGED.sub("", text)) if _UNCHANGED.search(text) else []


def _named(text: str) -> list[str]:
    found = set()
    for phase, name in _NAMES.items():
        text, count = name.subn("", text)
        if count:
            found.add(phase)
    return [p for p in PHASES if p in found] if says_only(REFERENCES.sub("", text), _ABOUT_PHASES) else []
