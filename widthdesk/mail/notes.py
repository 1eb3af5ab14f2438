"""Tells whether the words that someone put above a notice may change it."""

import re

from widthdesk.importing.grammar import MONTH, one_line

_FIGURE = re.compile(r"\$ ?\d[\d,]*+(?:\.\d++)?|\b\d++(?:\.\d++)? ?x\b")
_CHANGE = re.compile(
    r"\b(?:disregard|ignore|correct(?:ed|ion)|rescind|cancel|withdr[ae]w|retract|supersed|revok|in error"
    r"|mistake|typo|wrong|instead|should (?:read|be|have)|no longer|postpone|not apply|applies|except\b"
    rf"|{MONTH} \d\d?\b)"
)
# Firms add these to every mail, and they speak of errors.
_DISCLAIMER = re.compile(r"confidential|intended (?:recipient|solely|only)|received? this")


def figures(text: str) -> set[str]:
    """The dollar figures and multiples in a text, each in one spelling."""
    return {re.sub(r"[ ,]|\.0+$", "", figure) for figure in _FIGURE.findall(one_line(text).lower())}


def may_change(note: str, text: str) -> bool:
    """Whether a note has a figure, a day or a word that takes something back, which its notice lacks."""
    words = one_line(text).lower()
    sentences = re.split(r"(?<=\w{4}\.) |\n", "\n".join(map(one_line, note.lower().split("\n\n"))))
    own = [each for each in sentences if each not in words]
    if figures(" ".join(own)) - figures(text):
        return True
    said = " ".join(each for each in own if not _DISCLAIMER.search(each))
    return bool(set(_CHANGE.findall(said)) - set(_CHANGE.findall(words)))
