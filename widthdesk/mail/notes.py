"""Tells whether the words that someone put above a notice may change it."""

import re

from widthdesk.importing.grammar import MONTH, one_line
from widthdesk.mail.width_words import plain, sure_sign

_FIGURE = re.compile(r"\$ ?\d[\d,]*+(?:\.\d++)?|\b\d++(?:\.\d++)? ?x\b")
_SYMBOL = re.compile(r"\b(?!FYI|FWD?\b|RE\b)[A-Z]{2,5}\b")
_CHANGE = re.compile(
    r"\b(?:disregard|ignore|correct(?:ed|ion)|rescind|cancel|withdr[ae]w|retract|supersed|revok|in error"
    r"|mistake|typo|wrong|instead|should (?:read|be|have)|no longer|postpone|not apply|applies|except\b"
    rf"|{MONTH} \d\d?\b)"
)
# Firms add these to every mail, and they speak of errors.
_DISCLAIMER = re.compile(r"(?i)confidential|intended (?:recipient|solely|only)|received? this")


def figures(text: str) -> set[str]:
    """The dollar figures and multiples in a text, each in one spelling."""
    return {re.sub(r"[ ,]|\.0+$", "", figure) for figure in _FIGURE.findall(one_line(text).lower())}


def may_change(note: str, text: str) -> bool:
    """Whether a note has a figure, a class, a day or a word that takes back, which its notice lacks."""
    if figures(note) - figures(text):
        return True
    sentences = re.split(r"(?<=\w{4}\.) |\n", "\n".join(map(one_line, note.split("\n\n"))))
    said = [each for each in sentences if not _DISCLAIMER.search(each)]
    if set(_CHANGE.findall(" ".join(said).lower())) - set(_CHANGE.findall(one_line(text).lower())):
        return True
    # A signature has capitals too, so only those in a notice, or in a sentence on widths, count as classes.
    is_notice = figures(note) or sum(bool(sure_sign(plain(each))) for each in said) > 1
    about_widths = " ".join(each for each in said if is_notice or sure_sign(plain(each)))
    return bool(set(_SYMBOL.findall(about_widths)) - set(_SYMBOL.findall(text)))
