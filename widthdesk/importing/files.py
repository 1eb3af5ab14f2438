"""Reads a user's file by its content: YAML, the text or PDF of a circular or a notice, or a spreadsheet."""

import io
import re
from dataclasses import replace

from widthdesk.documents.yaml_format import load_yaml
from widthdesk.extras import require_extra
from widthdesk.importing.given import read_yaml_data
from widthdesk.importing.result import NOTHING_GIVEN, Given, Reading, refusal
from widthdesk.importing.text import MAX_CHARACTERS, check_length, read_text
from widthdesk.tablefiles import SeveralParts, TableError
from widthdesk.tablefiles.capped import is_short_text, run_capped
from widthdesk.tablefiles.decoding import text_blocks
from widthdesk.values.text import some_of

MAX_FILE_BYTES = 10 * 2**20
_REMEDY = "Give YAML, a circular's or notice's text, a PDF with a text layer, or a spreadsheet."
_CAP_REMEDY = "Paste its text, or save its table as CSV."
_ENCODING_REMEDY = "If names or notes look wrong, save it as UTF-8 and import it again."
_YAML = re.compile(r"""^ {0,8}["']?(?:format|tables)["']? ?:|\A\s*+\{\s*+["']?\w+["']? ?:""", re.MULTILINE)
# How a zip archive, an old office document, a gzip file and RTF begin.
_PACKED = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"{\\rtf")
_WORD_PROCESSOR = (b"word/document.xml", "WordDocument".encode("utf-16-le"), b"opendocument.text", b"{\\rtf")
_OUTLOOK = "__substg1.0_".encode("utf-16-le")


def read_file(content: bytes, given: Given = NOTHING_GIVEN) -> Reading:
    """Reads a circular or a notice from a file of any supported kind. Raises BadInput.

    YAML has to be free of errors. What is read from prose may have some.
    All but a short text is read in a child process, under a cap on memory and time.
    """
    check_size(len(content))
    if content.startswith(_PACKED):
        require_extra("files")
        read = _read_packed
    elif b"%PDF-" in content[:1024]:
        require_extra("pdf")
        read = _read_pdf
    elif is_short_text(content):
        return _read_plain(content, given)
    else:
        read = _read_plain
    try:
        return run_capped(read, content, replace(given, on_file=dict(given.on_file)), remedy=_CAP_REMEDY)
    except TableError as error:
        raise refusal(str(error)) from None


def _read_plain(content: bytes, given: Given) -> Reading:
    guesses: list[str] = []
    text = _decode(content, guesses)
    if not text.strip():
        raise refusal(f"The file is empty. {_REMEDY}")
    if _YAML.search(text):
        check_length(text, MAX_CHARACTERS)
        reading = read_yaml_data(load_yaml(text), text, given)
    else:
        reading = read_text(text, given)
    for guess in guesses:
        # The decoder's note goes on to suggest giving the encoding, which an import has no option for.
        first_sentence = guess.partition(". ")[0].rstrip(".")
        reading.remarks.append(f"{first_sentence}. {_ENCODING_REMEDY}")
    return reading


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise refusal(
            f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. Give a smaller one."
        )


def _read_pdf(content: bytes, given: Given) -> Reading:
    from widthdesk.importing.pdf import DamagedPdf, read_pdf

    try:
        return read_pdf(content, given)
    except DamagedPdf:
        raise refusal("The PDF is damaged. Download it again, or paste its text.") from None


def _read_packed(content: bytes, given: Given) -> Reading:
    """Reads a workbook or an archive as a list of classes, and refuses a word processor's document."""
    from widthdesk.importing.notices.read import read_workbook

    if _OUTLOOK in content:
        raise refusal("The file is a mail in Outlook's own format. Save it as .eml, or forward it.")
    if any(sign in content for sign in _WORD_PROCESSOR):
        raise refusal("The file is an office document, such as Word's. Save it as PDF or as plain text.")
    try:
        return read_workbook(content, given)
    except SeveralParts as error:
        raise refusal(
            f"The file has several lists ({some_of(error.parts)}). Save each on its own, and import that."
        ) from None
    except TableError as error:
        raise refusal(f"The file is an office document or an archive with no list to read. {error}") from None


def _decode(content: bytes, guesses: list[str]) -> str:
    """Decodes a text file, and adds to `guesses` a note on any encoding that had to be guessed."""
    # The decoder refuses what begins like markup or JSON. A circular may, so a line is put before it.
    padding = b"#\n" if re.match(rb"\s*[<{]", content) and b"\0" not in content[:8] else b""
    try:
        blocks = text_blocks(io.BytesIO(padding + content).read, None, guesses)
        text = b"".join(blocks)[len(padding) :].decode()
    except TableError:
        raise refusal(f"The file is neither text nor a PDF. {_REMEDY}") from None
    # Word ends a table cell with a bell, and a soft line with a vertical tab.
    text = re.sub("[\v\x85\u2028\u2029]", "\n", text).replace("\a", "\t").replace("\x1e", "-")
    return re.sub(r"[\x00-\x08\x0c\x0e-\x1f]", "", text)
