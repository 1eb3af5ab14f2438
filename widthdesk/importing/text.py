"""Reads a circular's own text into the plain data of the circular format.

A sentence, heading or row is read only if a pattern accounts for all of it. All else goes to the reviewer.
"""

import re
from contextlib import suppress

from widthdesk.documents.parts import BANDS, CHAIN_TABLES, WIDTH, WIDTHS
from widthdesk.documents.read import FIELDS
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.importing import statements
from widthdesk.importing.band_tables import read_band_tables
from widthdesk.importing.boilerplate import is_boilerplate
from widthdesk.importing.given import fill_ends, fill_exchanges, fill_list
from widthdesk.importing.header import read_header
from widthdesk.importing.headings import BREAKER_COLUMN
from widthdesk.importing.relief_table import read_relief_tables
from widthdesk.importing.relief_terms import ReliefTerms
from widthdesk.importing.result import (
    NOT_UNDERSTOOD,
    NOTHING_GIVEN,
    Given,
    Reading,
    check_reviewable,
    refusal,
)
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence, split_sentences
from widthdesk.importing.start_dates import StartDates
from widthdesk.importing.warnings import remark_on_doubts
from widthdesk.importing.width_table import read_width_table
from widthdesk.values.text import listed

MAX_CHARACTERS = 1_000_000
# Only a notice's list of classes makes a text longer than these.
CIRCULAR_CHARACTERS = 200_000
CIRCULAR_LINES = 10_000
LONGEST_SENTENCE = 2000


def read_text(source: str, given: Given = NOTHING_GIVEN) -> Reading:
    """Reads a text as a circular if it has a standing table, and otherwise as a notice. Raises BadInput."""
    # Its patterns take a while to compile, which no other command should wait for.
    from widthdesk.importing.notices.read import may_be_notice, read_notice

    try:
        check_length(source, CIRCULAR_CHARACTERS)
        if source.count("\n") > CIRCULAR_LINES:
            raise refusal(f"The text has more than {CIRCULAR_LINES:,} lines. Give one circular at a time.")
    except BadInput:
        if not may_be_notice(source):
            raise
        check_length(source, MAX_CHARACTERS)
        return read_notice(source, given)
    circular = _read_circular(source, given)
    if circular and circular.unread:
        # A notice's phases can look like a table's rows. If it reads as a notice with every line
        # understood, it is one: that never happens to a real table.
        with suppress(BadInput):
            notice = read_notice(source, given)
            if notice.data["relief"] and not any(unread.line for unread in notice.unread):
                return notice
    return circular or read_notice(source, given)


def check_length(text: str, limit: int) -> None:
    if len(text) > limit:
        raise refusal(
            f"The text has {len(text):,} characters, past the limit of {limit:,}. Give one document."
        )


def _read_circular(source: str, given: Given) -> Reading | None:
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
    ]
    sentences = split_sentences(scan.text)
    for sentence in sentences:
        reason = NOT_UNDERSTOOD
        try:
            if len(sentence.text) <= LONGEST_SENTENCE and (
                is_boilerplate(sentence.text) or any(read(scan, sentence) for read in readers)
            ):
                continue
        except BadValue as error:
            reason = str(error)
        scan.flag(sentence.start, sentence.end, reason, sentence.text)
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
