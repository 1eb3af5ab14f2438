"""The exchange's five texts, where they are at hand, against the bundled YAML."""

import re
from dataclasses import replace
from functools import cache
from random import Random

import pytest

from tests.circulars.samples import NUMBERS, bundled
from tests.support import SHARED, needs_shared
from tests.widthdesk.importing.layouts import LAYOUTS, as_pdf
from widthdesk.documents.read import read_document
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file
from widthdesk.importing.pdf import read_pdf
from widthdesk.importing.text import read_text

ORIGINALS = SHARED / "circulars"
pytestmark = [needs_shared, pytest.mark.parametrize("number", NUMBERS)]


def original(number):
    return (ORIGINALS / f"{number}.txt").read_text(encoding="utf-8")


@cache
def original_tables(number):
    return read_text(original(number)).data["tables"]


def facts(document, names=True):
    """Notes are in our own words. Without tabs, a name can't be told from a DPM."""
    relief = [r if names else replace(r, classes=[c.symbol for c in r.classes]) for r in document.relief]
    return replace(document, notes=(), relief_assumption="", relief=relief)


def test_the_original_comes_out_as_bundled(number):
    reading = read_file((ORIGINALS / f"{number}.txt").read_bytes())
    assert reading.unread == []
    assert facts(read_document(reading.data)) == facts(bundled(number))


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if name != "as it is"])
def test_its_layout_makes_no_difference(number, layout):
    reading = read_text(LAYOUTS[layout](original(number)))
    assert reading.unread == []
    assert facts(read_document(reading.data), names=False) == facts(bundled(number), names=False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_its_encoding_and_line_ends_make_no_difference(number, encoding):
    reading = read_file(original(number).replace("\n", "\r\n").encode(encoding, "replace"))
    assert reading.unread == []
    assert facts(read_document(reading.data)) == facts(bundled(number))


@pytest.mark.parametrize(
    "options", [{}, {"page_height": 230}, {"ruled": False, "page_height": 2000}], ids=str
)
def test_it_is_read_from_a_pdf(number, options):
    reading = read_pdf(as_pdf(original(number), **options))
    assert reading.unread == []
    names = "ruled" not in options
    assert facts(read_document(reading.data), names) == facts(bundled(number), names)


@pytest.mark.parametrize("places", [2, pytest.param(40, marks=pytest.mark.long)])
@pytest.mark.parametrize("word", ["not", "except", "withdrawn", "Fridays", "50%"])
def test_one_word_more_anywhere_is_never_passed_over(number, word, places):
    text, tables = original(number), original_tables(number)
    gaps = [gap.start() for gap in re.finditer(r"(?<=\S) (?=\S)", text)]
    for place in Random(word).sample(gaps, places):
        changed = f"{text[:place]} {word}{text[place:]}"
        try:
            reading = read_text(changed)
            # “Not more than” is an edge too.
            assert reading.unread or reading.data["tables"] != tables, changed[place - 40 : place + 40]
        except BadInput as refusal:
            assert "not a circular" in str(refusal)
