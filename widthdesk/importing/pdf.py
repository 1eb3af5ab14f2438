"""A PDF with a text layer: the exchange's, or one that widthdesk printed."""

import io
import re
from itertools import islice

from widthdesk.extras import require_extra

require_extra("pdf")

# ruff: noqa: E402
import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1
from pdfplumber.page import Page
from pdfplumber.pdf import PDF
from pdfplumber.utils.exceptions import PdfminerException

from widthdesk.documents.printing.pdf import ATTACHMENT, circular_pdf
from widthdesk.documents.printing.wording import Imprint
from widthdesk.documents.read import read_document
from widthdesk.documents.yaml_format import load_yaml
from widthdesk.importing.given import read_yaml_data
from widthdesk.importing.pdf_layout import pages_to_text
from widthdesk.importing.result import NOTHING_GIVEN, Given, Reading, Unread, refusal
from widthdesk.importing.text import read_text

MAX_PAGES = 40
LEAST_CHARACTERS = 40
PICTURE_SHARE = 0.1
_ENCRYPTED = "The PDF is encrypted. Save a copy without a password or restrictions, or paste its text."
# Releases word these differently, and what one printed must read as whole in the next.
_REWORDINGS = {
    r"Cboe has not issued": "CBOE has not issued",
    r"All other classes": "All classes",
    r"on condition of competitive markets": "on condition that markets stay competitive",
    r", for: Class Name DPM All classes": ". For all classes.",
    r"(, for|\. For this class|\. For these \S+ classes):( Class( Name)?( DPM)?)?": ", for:",
}


def read_pdf(content: bytes, given: Given = NOTHING_GIVEN) -> Reading:
    """Raises BadInput."""
    with _open(content) as pdf:
        if pdf.doc.encryption:
            raise refusal(_ENCRYPTED)
        if len(list(islice(PDFPage.create_pages(pdf.doc), MAX_PAGES + 1))) > MAX_PAGES:
            raise refusal(f"The PDF has more than {MAX_PAGES} pages. Give only the circular's pages.")
        if sum(len(page.chars) for page in pdf.pages) < LEAST_CHARACTERS:
            raise refusal(
                "The PDF has no text layer: it is a scan or a picture. "
                "Run it through text recognition first, or paste or type its text."
            )
        text = pages_to_text(pdf.pages)
        attached = _attached_yaml(pdf)
        reading = _read_our_own(pdf, text, attached, given) if attached else read_text(text, given)
        reading.unread += [
            Unread(
                "", f"Page {page.page_number} holds a picture, which can't be read. Check it in the original."
            )
            for page in pdf.pages
            if _has_picture(page)
        ]
        return reading


def _open(content: bytes) -> PDF:
    try:
        return pdfplumber.open(io.BytesIO(content))
    except PdfminerException as error:
        if isinstance(error.args[0], PDFEncryptionError):
            raise refusal(_ENCRYPTED) from None
        raise


def _has_picture(page: Page) -> bool:
    """One that is larger than a logo."""
    return (
        sum(image["width"] * image["height"] for image in page.images)
        > PICTURE_SHARE * page.width * page.height
    )


def _attached_yaml(pdf: PDF) -> str:
    files = resolve1(resolve1(pdf.doc.catalog.get("Names", {})).get("EmbeddedFiles", {}))
    names = resolve1(files.get("Names", []))
    if len(names) != 2 or names[0] != ATTACHMENT.encode():
        return ""
    return resolve1(resolve1(resolve1(names[1])["EF"])["F"]).get_data().decode()


def _read_our_own(pdf: PDF, text: str, attached: str, given: Given) -> Reading:
    """The attached YAML counts only as far as printing it again gives the words on the pages."""
    document = read_document(load_yaml(attached))
    reading = read_yaml_data(load_yaml(attached), text, given)
    imprint = Imprint(*(str(pdf.metadata.get(field, "")) for field in ("Author", "Subject")))
    with _open(circular_pdf(document, imprint)) as again:
        if _words(pages_to_text(again.pages)) != _words(text):
            reason = (
                "The pages differ from the YAML attached to this PDF, which was read. Compare every figure."
            )
            reading.unread.append(Unread("", reason))
    return reading


def _words(printed: str) -> str:
    words = " ".join(printed.split())
    for pattern, common in _REWORDINGS.items():
        words = re.sub(pattern, common, words)
    return words
