"""Reads a circular's own text into the plain data of the circular format.

A sentence, heading or row is read only if a pattern accounts for all of it. All else goes to the reviewer.
"""

import re

from widthdesk.documents.parts import BANDS, CHAIN_TABLES, WIDTH, WIDTHS
from widthdesk.documents.read import FIELDS
from widthdesk.exceptions import BadValue
from widthdesk.importing import statements
from widthdesk.importing.band_tables import read_band_tables
from widthdesk.importing.boilerplate import read_boilerplate
from widthdesk.importing.given import fill_ends, fill_exchanges, fill_list
from widthdesk.importing.header import read_header
from widthdesk.importing.headings import BREAKER_COLUMN
from widthdesk.importing.relief_table import read_relief_tables
from widthdesk.importing.relief_terms import ReliefTerms
from widthdesk.importing.result import (
    NOT_UNDERSTOOD,
    Given,
    Reading,
    check_reviewable,
)
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence, split_sentences
from widthdesk.importing.slips import mend
from widthdesk.importing.start_dates import StartDates
from widthdesk.importing.warnings import remark_on_doubts
from widthdesk.importing.width_table import read_width_table
from widthdesk.values.text import listed

LONGEST_SENTENCE = 2000


def read_circular(source: str, given: Given) -> Reading | None:
    """Reads the text as a circular. Returns None if it has no standing table."""
    scan = Scan(source)
    read_header(scan, given)
    read_width_table(scan)
    if not scan.columns(WIDTH):
        read_band_tables(scan)
    if "tables" not in scan.data:
        return None
    chain = WIDTHS if scan.columns(WIDTH) else BANDS
    scan.data.update(format=1, chain=chain)
    for kind in CHAIN_TABLES[chain]:
        if kind not in scan.data["tables"]:
            scan.flag_document(f"No {kind.upper()} table was found. Enter it.")
    relief_tables = read_relief_tables(scan) if chain == WIDTHS else []
    _read_prose(scan, ReliefTerms(relief_tables))
    reading = scan.reading
    check_reviewable(reading)
    fill_list(reading, given)
    fill_ends(reading, given)
    fill_exchanges(reading.data, given.exchanges or (_default_exchange(scan, given),))
    reading.data = {name: reading.data[name] for name in FIELDS if reading.data.get(name)}
    reading.unread.sort(key=lambda unread: unread.line)
    return reading


def _default_exchange(scan: Scan, given: Given) -> str:
    """The default exchange's code. Flags a circular that names only other exchanges on file."""
    words = set(re.findall(r"[A-Z][\w-]*", scan.reading.source))
    named = sorted(words & given.on_file.keys())
    if named and given.default_exchange not in words:
        scan.flag_document(
            f"It names {listed(named)}, but was entered for {given.default_exchange}. "
            "If that is wrong, import it again with --exchange."
        )
    return given.default_exchange


def _read_prose(scan: Scan, relief: ReliefTerms) -> None:
    """Offers each sentence outside the tables to the readers, and flags those that none understands."""
    dates = StartDates()
    readers = [
        statements.read_replacement,
        statements.read_where_requests_go,
        statements.read_earlier_relief,
        statements.read_breaker_note,
        statements.read_see_also,
        relief.read,
        dates.read,
        read_boilerplate,
    ]
    sentences = split_sentences(scan.text)
    for sentence in sentences:
        written = sentence.text
        sentence.text = mend(written, scan.remark)
        reason = NOT_UNDERSTOOD
        try:
            if len(sentence.text) <= LONGEST_SENTENCE and any(read(scan, sentence) for read in readers):
                continue
        except BadValue as error:
            reason = str(error)
        scan.flag(sentence.start, sentence.end, reason, written)
    relief.apply(scan)
    dates.apply(scan)
    remark_on_doubts(scan, sentences)
    _check_heading_marks(scan, sentences, dates)


def _check_heading_marks(scan: Scan, sentences: list[Sentence], dates: StartDates) -> None:
    """Flags each mark in a heading whose footnote neither dates a class nor describes the breaker."""
    dated = {symbol for start in dates.starts for symbol in start.symbols}
    footnotes = {sentence.mark for sentence in sentences if sentence.start > scan.first_marked}
    for mark, names in scan.marked.items():
        explained = set(dated)
        if mark in footnotes:
            explained.add(BREAKER_COLUMN)
        lost = ", ".join(name for name in names if name not in explained)
        if lost:
            scan.flag_document(
                f"{lost} has the mark {mark}, but its footnote was not found or not read. Check it."
            )
