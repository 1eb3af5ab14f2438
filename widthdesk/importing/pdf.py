"""Reads a PDF with a text layer: the exchange's, or one that widthdesk printed."""

import io
import re
import traceback
from collections.abc import Iterator, Sized
from contextlib import contextmanager
from itertools import islice
from typing import Any

from widthdesk.extras import require_extra

require_extra("pdf")

# ruff: noqa: E402
import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, resolve1
from pdfplumber.page import Page
from pdfplumber.pdf import PDF
from pdfplumber.utils.exceptions import PdfminerException

from widthdesk.documents.printing.pdf import ATTACHMENT, circular_pdf
from widthdesk.documents.printing.wording import Imprint
from widthdesk.documents.read import read_document
from widthdesk.documents.yaml_format import load_yaml
from widthdesk.exceptions import BadInput
from widthdesk.importing.given import read_yaml_data
from widthdesk.importing.pdf_layout import pages_to_text
from widthdesk.importing.result import NOTHING_GIVEN, Given, Reading, Unread, refusal
from widthdesk.importing.text import read_text
from widthdesk.values.trading_days import TradingCalendar

MAX_PAGES = 40
LEAST_CHARACTERS = 40
# Pictures that cover less of a page than this are taken for a logo.
PICTURE_SHARE = 0.1
_ENCRYPTED = "The PDF is encrypted. Save a copy without a password or restrictions, or paste its text."
# It depends on the printing desk's closures, which the attachment doesn't have.
_LAST_DAY = r"cycle \(last day \w+ \d+, \d+\)"
# Releases print these phrases differently. A PDF from an earlier release must still match its attachment.
_REWORDINGS = {
    _LAST_DAY: "cycle",
    r"Cboe has not issued": "CBOE has not issued",
    r"All other classes": "All classes",
    r"on condition of competitive markets": "on condition that markets stay competitive",
    r", for: Class Name DPM All classes": ". For all classes.",
    r"(, for|\. For this class|\. For these \S+ classes):( Class( Name)?( DPM)?)?": ", for:",
}


class DamagedPdf(Exception):
    """The file can't be parsed as a PDF."""


def read_pdf(content: bytes, given: Given = NOTHING_GIVEN) -> Reading:
    """Reads a PDF in this process, with no limit on time or memory. Raises BadInput or DamagedPdf."""
    with _parsing():
        pdf = pdfplumber.open(io.BytesIO(content))
        _check_readable(pdf)
        attached = _attached_yaml(pdf)
    with pdf:
        text = pages_to_text(pdf.pages)
        reading = _read_our_own(pdf, text, attached, given) if attached else read_text(text, given)
        for page in pdf.pages:
            if _has_picture(page):
                reason = (
                    f"Page {page.page_number} holds a picture, which can't be read. Check it in the original."
                )
                reading.unread.append(Unread("", reason))
        return reading


@contextmanager
def _parsing() -> Iterator[None]:
    """Turns the parser's errors into DamagedPdf, and lets our own errors through.

    On a damaged file the parser raises errors of any type, so the type alone doesn't tell whose fault it is.
    """
    try:
        yield
    except BadInput:
        raise
    except Exception as error:
        cause = error.args[0] if isinstance(error, PdfminerException) else error
        if isinstance(cause, PDFEncryptionError):
            raise refusal(_ENCRYPTED) from None
        if isinstance(cause, ImportError) or _is_misuse(error):
            raise
        raise DamagedPdf from error


def _is_misuse(error: Exception) -> bool:
    """Whether this module used a name or an argument that the installed library doesn't have."""
    innermost_frame, _ = list(traceback.walk_tb(error.__traceback__))[-1]
    is_raised_here = innermost_frame.f_globals["__name__"] == __name__
    return is_raised_here and isinstance(error, AttributeError | NameError | TypeError)


def _check_readable(pdf: PDF) -> None:
    """Parses every page, and refuses a PDF that is encrypted, too long or only a scan."""
    if pdf.doc.encryption:
        raise refusal(_ENCRYPTED)
    if len(list(islice(PDFPage.create_pages(pdf.doc), MAX_PAGES + 1))) > MAX_PAGES:
        raise refusal(f"The PDF has more than {MAX_PAGES} pages. Give only the circular's pages.")
    if sum(len(page.chars) for page in pdf.pages) < LEAST_CHARACTERS:
        raise refusal(
            "The PDF has no text layer: it is a scan or a picture. "
            "Run it through text recognition first, or paste or type its text."
        )


def _has_picture(page: Page) -> bool:
    """Whether the page has pictures that are larger than a logo."""
    area = sum(image["width"] * image["height"] for image in page.images)
    return area > PICTURE_SHARE * page.width * page.height


def _attached_yaml(pdf: PDF) -> str:
    """The YAML that widthdesk attaches to a PDF that it prints, or "" for any other PDF."""
    name_trees = _resolve(pdf.doc.catalog.get("Names", {}), dict)
    files = _resolve(name_trees.get("EmbeddedFiles", {}), dict)
    names_and_files = _resolve(files.get("Names", []), Sized)
    if len(names_and_files) != 2 or names_and_files[0] != ATTACHMENT.encode():
        return ""
    attachment = _resolve(names_and_files[1], dict)
    streams = _resolve(attachment["EF"], dict)
    return _resolve(streams["F"], PDFStream).get_data().decode()


def _resolve(reference: object, expected_type: type) -> Any:
    """The object that a reference in the PDF points to. Raises DamagedPdf if it is of another type."""
    target = resolve1(reference)
    if not isinstance(target, expected_type):
        raise DamagedPdf(f"Expected {expected_type.__name__}, but found {type(target).__name__}.")
    return target


def _read_our_own(pdf: PDF, text: str, attached: str, given: Given) -> Reading:
    """Reads the YAML attached to a PDF that widthdesk printed, and flags it if the pages say otherwise."""
    document = read_document(load_yaml(attached))
    reading = read_yaml_data(load_yaml(attached), text, given)
    author, subject, keywords = (
        str(pdf.metadata.get(name, "")) for name in ("Author", "Subject", "Keywords")
    )
    # Earlier releases printed a cycle without its last day, and the pages have to break alike.
    calendar = TradingCalendar({}) if re.search(_LAST_DAY, " ".join(text.split())) else None
    imprint = Imprint(author, subject, tuple(keywords.splitlines()) if document.list_action else (), calendar)
    with pdfplumber.open(io.BytesIO(circular_pdf(document, imprint))) as reprinted:
        if _comparable_words(pages_to_text(reprinted.pages)) != _comparable_words(text):
            reason = (
                "The pages differ from the YAML attached to this PDF, which was read. Compare every figure."
            )
            reading.unread.append(Unread("", reason))
    return reading


def _comparable_words(printed: str) -> str:
    words = " ".join(printed.split())
    for pattern, common in _REWORDINGS.items():
        words = re.sub(pattern, common, words)
    return words
