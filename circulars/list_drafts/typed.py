"""Reads the widths that a clerk types into the list's grid, or pastes as a sheet."""

import re
from typing import NamedTuple

from core.typed_classes import parse_class
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.importing.cleaning import clean
from widthdesk.importing.notices.read import read_notice
from widthdesk.importing.notices.sheet import delimited_rows
from widthdesk.importing.result import Data, Given
from widthdesk.importing.text import MAX_CHARACTERS, check_length
from widthdesk.values.amounts.by_bid import NoLimit, flat
from widthdesk.values.amounts.kinds import RELIEF_KINDS, AnyAmount
from widthdesk.values.terms import ALL, PHASES, WIDTH, Term, parse_terms
from widthdesk.values.text import quoted
from widthdesk.values.tiers import parse_width

MOST_ERRORS = 10
# A line of a list with no header: a symbol, perhaps with its share class, and then its figure.
_BARE_LINE = re.compile(r"\s*([^\s,;|]+(?: [A-Z])?)[\s,;|]+")
_WORD_AND_LETTER = re.compile(r"\b[A-Z]+ [A-Z]\b")


class Typed(NamedTuple):
    """What a class is to have: an `amount` in the phases that the list has, or else exactly `terms`."""

    amount: AnyAmount | None = None
    terms: tuple[Term, ...] = ()
    name: str = ""


def parse_box(text: str) -> Typed:
    """Reads a box of the grid, where a bare figure is a width. Raises BadValue."""
    if not any(character.isdigit() for character in text) and not NoLimit.parse(text):
        raise BadValue(f"{quoted(text)} is not a width. Write one like 20, 2x or no limit.")
    for kind in RELIEF_KINDS:
        amount = kind.parse(text)
        if amount is not None:
            return Typed(amount)
    return Typed(flat(parse_width(text)))


def read_pasted(text: str, given: Given) -> dict[str, Typed]:
    """Reads a sheet of classes and widths as the importer does. It needs no header if it has only those.

    The sheet's dates are not used. Raises BadInput unless all of it is understood.
    """
    check_length(text, MAX_CHARACTERS)
    source = clean("\n".join(text.splitlines()))
    added_lines = 0
    if delimited_rows(source) is None:
        lines = [_BARE_LINE.sub(r"\1\t", line.rstrip(",;"), count=1) for line in source.split("\n")]
        source = "\n".join(["Symbol\tWidth", *lines])
        added_lines = 1
    reading = read_notice(source, given)
    errors = []
    for unread in reading.unread:
        if unread.line:
            errors.append(f"Line {unread.line - added_lines}, {quoted(unread.text)}: {unread.reason}")
    if len(errors) > MOST_ERRORS:
        errors[MOST_ERRORS:] = [f"And {len(errors) - MOST_ERRORS:,} more."]
    if errors:
        remedy = "Correct each, or leave out the lines and columns that don't matter."
        raise BadInput({"sheet": [*errors, f"{remedy} Give one class on each line."]})
    # What is unread in no line is the notice's heading or period, which the form gives.
    if not reading.data.get("relief"):
        raise BadValue("It has no class with a figure. Give a symbol and its width on each line.")

    if reading.data.get("removed"):
        raise BadValue("It lists classes to remove. Leave those rows out, and tick the classes in the grid.")
    found: dict[str, Typed] = {}
    for entry in reading.data["relief"]:
        typed = _typed(entry)
        for named in entry["classes"]:
            if named["symbol"] in found:
                raise BadValue(f"{named['symbol']} is in it twice, with different terms or days. Keep one.")
            found[named["symbol"]] = typed._replace(name=named.get("name", ""))
    for spaced in _WORD_AND_LETTER.findall(source):
        # The importer has no directory, and so joins IBM F as it does BRK B.
        if spaced.replace(" ", "") in found:
            parse_class(spaced)
    return found


def _typed(entry: Data) -> Typed:
    if not (entry.get("classes") and entry.get("terms")):
        raise BadValue("Each row needs one class and its figure. Write any other relief in the editor.")
    terms = parse_terms(entry["terms"])
    if any(term.table != WIDTH for term in terms):
        raise BadValue("It has figures for the APR or OEPW, which are lists of their own. Leave those out.")
    only = terms[0]
    # The importer gives every phase to a figure that names none.
    if len(terms) == 1 and only.series == ALL and set(PHASES) <= set(only.phases) and not only.stacks:
        return Typed(only.value)
    return Typed(terms=terms)
