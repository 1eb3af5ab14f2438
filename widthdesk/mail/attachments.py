"""Gets the words of a file, for sorting. What it says is read by `widthdesk.importing`."""

import html
import io
import re
import zipfile
from collections.abc import Callable

from widthdesk.importing.files import check_size
from widthdesk.importing.result import refusal
from widthdesk.mail import mime
from widthdesk.mail.limits import MAX_BODY_BYTES
from widthdesk.mail.read import is_page, read_page
from widthdesk.mail.width_words import plain, sure_sign
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.capped import run_capped

_REMEDY = "Open it, and paste its text."
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# The files within a workbook or a word processor's document that hold its text.
_WITH_TEXT = re.compile(
    r"xl/(?:sharedStrings|worksheets/[^/]+)\.xml|word/document\.xml|content\.xml|.*\.(?:csv|txt)"
)
_END_OF_TEXT = re.compile(r"</(?:si|c|w:p|text:p)>")


def file_words(content: bytes) -> str:
    """The text of a file, in no exact layout. Raises BadInput if it has none that can be read."""
    check_size(len(content))
    if content.startswith(b"PK\x03\x04"):
        text = _capped(_archive_words, content)
    elif content.startswith(_OLD_OFFICE):
        text = _capped(_old_workbook_words, content)
    elif b"%PDF-" in content[:1024]:
        text = _capped(_pdf_words, content)
    elif is_page(content):
        page = read_page(content)
        text = f"{page.source}\n{page.left_out}"
    elif len(re.findall(rb"[\x01-\x08\x0e-\x19]", content[:1024])) > 10:
        raise refusal(f"The file is not text, a PDF or a spreadsheet. {_REMEDY}")
    else:
        text = mime.decode(content[:MAX_BODY_BYTES], None)
    if not text.strip():
        raise refusal(f"The file has no text: it may be a scan or a picture. {_REMEDY}")
    return text


def _capped(words_of: Callable[[bytes], str], content: bytes) -> str:
    try:
        return run_capped(words_of, content, remedy=_REMEDY)
    except TableError as error:
        raise refusal(str(error)) from None


def _pdf_words(content: bytes) -> str:
    import pdfplumber

    from widthdesk.importing.pdf import LEAST_CHARACTERS, MAX_PAGES

    try:
        with pdfplumber.open(io.BytesIO(content), pages=list(range(1, MAX_PAGES + 1))) as pdf:
            text = "\n".join(page.extract_text() for page in pdf.pages)
    except Exception as error:  # On a damaged file the parser raises errors of any type.
        raise refusal(f"The PDF is damaged or encrypted. {_REMEDY}") from error
    return text[:MAX_BODY_BYTES] if len(text) >= LEAST_CHARACTERS else ""


def _old_workbook_words(content: bytes) -> str:
    import xlrd

    try:
        sheets = xlrd.open_workbook(file_contents=content).sheets()
        rows = [" ".join(str(cell.value) for cell in row) for sheet in sheets for row in sheet.get_rows()]
    except Exception as error:  # So does this one.
        raise refusal(
            f"The file is an office document that is no workbook, or is damaged. {_REMEDY}"
        ) from error
    return "\n".join(rows)[:MAX_BODY_BYTES]


def _archive_words(content: bytes) -> str:
    markup = ""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = archive.namelist()
            for name in sorted(filter(_WITH_TEXT.fullmatch, names)):
                with archive.open(name) as member:
                    markup += member.read(max(MAX_BODY_BYTES - len(markup), 0)).decode(errors="replace")
    except Exception as error:  # And this one.
        raise refusal(f"The file is damaged or encrypted. {_REMEDY}") from error
    text = html.unescape(re.sub("<[^<>]*+>", "", _END_OF_TEXT.sub("\n", markup)))
    is_document = "[Content_Types].xml" in names or "mimetype" in names
    has_more = any(not (_WITH_TEXT.fullmatch(name) or name.endswith("/")) for name in names)
    if has_more and not is_document and not sure_sign(plain(text)):
        raise refusal("The archive holds files that are not text. Unpack it, and receive those.")
    return text
