"""A circular's own text to the plain data of the format.

A sentence, heading or row is read only if a pattern accounts for all of it. All else goes to the reviewer.
"""

from widthdesk.documents.parts import BANDS, CHAIN_TABLES, WIDTH, WIDTHS
from widthdesk.documents.read import FIELDS, FORMAT_VERSION
from widthdesk.exceptions import BadValue
from widthdesk.importing import statements
from widthdesk.importing.band_tables import read_band_tables
from widthdesk.importing.boilerplate import is_standing_remark
from widthdesk.importing.header import read_header
from widthdesk.importing.headings import BREAKER_COLUMN
from widthdesk.importing.relief_table import read_relief_tables
from widthdesk.importing.relief_terms import ReliefTerms
from widthdesk.importing.result import Reading, refusal
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence, split_sentences
from widthdesk.importing.start_dates import StartDates
from widthdesk.importing.warnings import remark_on_doubts
from widthdesk.importing.width_table import read_width_table

MAX_LINES = 10_000
MAX_UNREAD = 300
LONGEST_SENTENCE = 2000


def read_text(source: str) -> Reading:
    """Raises BadInput if the text is no circular."""
    if source.count("\n") > MAX_LINES:
        raise refusal(f"The text has more than {MAX_LINES:,} lines. Give one circular at a time.")
    scan = Scan(source)
    read_header(scan)
    read_width_table(scan)
    if not scan.columns(WIDTH):
        read_band_tables(scan)
    if "tables" not in scan.data:
        raise refusal(
            "This is not a circular that can be read: it has no table of bid-ask differentials, APR or OEPW. "
            "Give the circular's whole text, its PDF, or YAML."
        )
    chain = WIDTHS if scan.columns(WIDTH) else BANDS
    scan.data.update(format=FORMAT_VERSION, chain=chain)
    for kind in CHAIN_TABLES[chain]:
        if kind not in scan.data["tables"]:
            scan.miss(f"No {kind.upper()} table was found. Enter it.")
    _read_prose(scan, ReliefTerms(read_relief_tables(scan) if chain == WIDTHS else []))
    reading = scan.reading
    if len(reading.unread) > MAX_UNREAD:
        raise refusal(
            f"More than {MAX_UNREAD} passages were not understood, which is too many to review. "
            "Give one circular at a time, with nothing else in the file."
        )
    reading.data = {name: reading.data[name] for name in FIELDS if reading.data.get(name)}
    reading.unread.sort(key=lambda unread: unread.line)
    return reading


def _read_prose(scan: Scan, relief: ReliefTerms) -> None:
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
        reason = "This was not understood, and may bear on a width."
        try:
            if len(sentence.text) <= LONGEST_SENTENCE and (
                is_standing_remark(sentence.text) or any(read(scan, sentence) for read in readers)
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
    """A heading's footnote can only date its classes, or describe the breaker."""
    dated = {symbol for start in dates.starts for symbol in start.symbols}
    footnotes = {sentence.mark for sentence in sentences if sentence.start > scan.first_marked}
    for mark, names in scan.marked.items():
        explained = dated | ({BREAKER_COLUMN} if mark in footnotes else set())
        if lost := ", ".join(name for name in names if name not in explained):
            scan.miss(f"{lost} has the mark {mark}, but its footnote was not found or not read. Check it.")
