"""Reads a notice's text or spreadsheet into the plain data of the circular format."""

import re
import textwrap

from widthdesk.documents.parts import NOTICES
from widthdesk.documents.read import DRAFT_FORMAT, FORMAT_VERSION
from widthdesk.importing.given import NO_DATE, NO_NUMBER, fill_exchanges, fill_heading
from widthdesk.importing.grammar import one_line
from widthdesk.importing.notices.columns import kind_of
from widthdesk.importing.notices.flow import missing_pages
from widthdesk.importing.notices.notice import Notice
from widthdesk.importing.notices.passages import Passages
from widthdesk.importing.notices.relief import read_relief
from widthdesk.importing.notices.sheet import delimited_rows, read_sheet
from widthdesk.importing.notices.venues import read_exchanges
from widthdesk.importing.result import Data, Given, Reading, refusal
from widthdesk.importing.wording import ANY_AMOUNT
from widthdesk.tablefiles import Row, open_table
from widthdesk.tablefiles.lists import MOST_BYTES, MOST_ROWS
from widthdesk.values.text import listed, quoted, some_of

LONGEST_FIELD = 200
_WIDTH_WORDS = re.compile(
    r"(?i)\b(?:widths?|differentials?|spreads?|relief|multipl(?:e|ier)|oepw|apr)\b|\$\s?\d"
)
_TOPICS = {
    "fees": r"fees?|rebates?|pricing",
    "listings": r"(?:de)?listings?|delisted",
    "a corporate action": r"splits?|mergers?|dividends?",
    "position limits": r"position limits?",
    "a halt": r"halt(?:s|ed)?",
}


def may_be_notice(source: str) -> bool:
    """Whether the text has any word for widths, or a dollar figure."""
    return bool(_WIDTH_WORDS.search(source))


def read_notice(source: str, given: Given) -> Reading:
    """Reads a notice's text, or a list's rows. Raises BadInput if it is neither."""
    notice = Notice(given, Reading({}, source, is_original=True), given.reference_day)
    passages = Passages(notice)
    rows = delimited_rows(source)
    if rows:
        read_sheet(rows, passages)
    elif may_be_notice(source):
        passages.read(source)
    if not notice.speaks_of_widths:
        _check_is_notice(notice)
    pages = [str(page) for page in missing_pages(source)]
    if pages:
        notice.flag_document(f"Not all of its pages are here: it lacks {some_of(pages)}.")
    return _finish(passages)


def read_workbook(content: bytes, given: Given) -> Reading:
    """Reads a workbook that lists classes and widths. Raises TableError or BadInput."""
    with open_table(content, kind_of, max_bytes=MOST_BYTES) as table:
        rows = [*table.preamble, Row(table.header_line, table.header)]
        for row in table.rows():
            rows.append(row)
            if row.line > MOST_ROWS:
                raise refusal(
                    f"The spreadsheet has more than {MOST_ROWS:,} rows: it reaches row {row.line:,}. "
                    "Delete stray cells, and give one list of classes."
                )
    # The source that the reviewer sees has each row on the line with the row's number.
    lines = {row.line: "\t".join(one_line(cell) for cell in row.cells) for row in rows}
    source = "\n".join(lines.get(number, "") for number in range(1, rows[-1].line + 1))
    notice = Notice(given, Reading({}, source, is_original=True), given.reference_day)
    for note in table.notes:
        notice.flag_document(f"{note} Check that nothing is lost by that.")
    passages = Passages(notice)
    read_sheet(rows, passages)
    return _finish(passages)


def _finish(passages: Passages) -> Reading:
    """Turns what was gathered from the passages into the notice's data."""
    passages.lists.finish()
    notice = passages.notice
    reading = notice.reading
    fill_heading(reading, notice.given)
    for name, reason in (("number", NO_NUMBER), ("issued", NO_DATE)):
        if name not in reading.data:
            notice.flag_document(reason)
    exchanges = read_exchanges(notice)
    reading.data = {"format": DRAFT_FORMAT, "chain": NOTICES, **reading.data, **_text_fields(notice)}
    reading.data |= read_relief(notice, exchanges)
    fill_exchanges(reading.data, exchanges)
    if reading.data.get("exchanges") == [exchanges[0]]:
        del reading.data["exchanges"]
    if _needs_latest_format(reading.data):
        reading.data["format"] = FORMAT_VERSION
    reading.unread.sort(key=lambda unread: unread.line)
    return reading


def _needs_latest_format(data: Data) -> bool:
    """Whether a notice says anything of the list, or of figures that are not on file."""
    if data.keys() & {"list", "unlisted_relief_through"}:
        return True
    return any(entry.keys() & {"previous", "unstated"} for entry in data["relief"])


def _text_fields(notice: Notice) -> dict[str, str]:
    """The notice's subject, issuer and rule, where it has them, cut to fit their fields."""
    statements = [*notice.general, *notice.grants, *notice.removed]
    titles = (each.passage.text for each in statements if each.is_title)
    grantors = (listed(each.facts["agents"]) for each in statements if "agents" in each.facts)
    fields = {
        "subject": next(titles, ""),
        "issuer": notice.reading.data.get("issuer", next(grantors, "")),
        "relief_rule": notice.reading.data.get("relief_rule", ""),
    }
    return {
        name: textwrap.shorten(text, LONGEST_FIELD, placeholder="…") for name, text in fields.items() if text
    }


def _check_is_notice(notice: Notice) -> None:
    """Refuses a text in which no sentence on widths was understood, unless it still looks like a notice."""
    source = notice.reading.source
    unread = notice.reading.unread
    about_widths = [each for each in unread if re.search(r"(?i)width|differential|relief", each.text)]
    topics = [topic for topic, words in _TOPICS.items() if re.search(rf"(?i)\b(?:{words})\b", source)]
    if any(ANY_AMOUNT.search(each.text) for each in about_widths) or (about_widths and notice.grants):
        return
    if notice.grants and not (unread or topics):
        notice.remark("It has no heading. Its figures are taken to be quote widths.")
        return
    first_line_cells = re.split(r"[,;\t]", source.partition("\n")[0])
    if re.match(r"\s*\"?[A-Z]{1,6}\"?[,;\t]\s?\"?[\d.]+\b", source):
        cause = "its rows have no header to say what their figures are. Add one, like Symbol and Width"
    elif about_widths and any(kind_of(cell) for cell in first_line_cells[1:50]):
        cause = "it has no column of symbols. Head one Symbol"
    elif about_widths:
        cause = (
            "it has no table of bid-ask differentials, APR or OEPW, and no figure of relief was understood, "
            f"as on line {about_widths[0].line}: {quoted(about_widths[0].text)}. Give its whole text"
        )
    else:
        about = f"seems to be about {topics[0]}, and " if topics else ""
        cause = f"it {about}says nothing of quote widths. Check that this is the right document"
    raise refusal(f"This is not a circular or a notice that can be read: {cause}.")
