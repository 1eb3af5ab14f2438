import io

import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from tests.circulars.samples import BUNDLE_FOLDER, NUMBERS, WIDTH_TEXT, bundled
from tests.support import ROOT
from tests.widthdesk.importing.layouts import as_pdf
from widthdesk.documents.read import read_document
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file
from widthdesk.importing.pdf import read_pdf
from widthdesk.importing.text import read_text
from widthdesk.tablefiles import capped


def drawn(pages, picture=False, lines=()):
    content = io.BytesIO()
    canvas = Canvas(content)
    for _ in range(pages):
        if picture:
            canvas.drawImage(ImageReader(Image.new("L", (8, 8))), 0, 0, 500, 400)
        for at, line in enumerate(lines):
            canvas.drawString(20, 720 - 14 * at, line)
        canvas.showPage()
    canvas.save()
    return content.getvalue()


@pytest.mark.parametrize("number", NUMBERS)
def test_a_bundled_file_and_its_export_are_the_same_circular(number):
    exported = document_to_yaml(bundled(number))
    assert read_document(read_file(exported.encode("utf-16")).data) == bundled(number)
    tiers = [
        line for line in (BUNDLE_FOLDER / f"{number}.yaml").read_text().splitlines() if "width: " in line
    ]
    assert set(tiers) <= set(exported.splitlines())


def test_the_example_in_the_docs_is_a_circular():
    example = (ROOT / "docs" / "circular-format.md").read_text().split("```")[1].removeprefix("yaml")
    assert read_file(example.encode()).data["number"] == "DESK-7"


def test_a_pdf_with_a_ruled_table_is_read_like_its_text():
    reading = read_file(as_pdf(WIDTH_TEXT))
    assert (reading.data, reading.unread) == (read_text(WIDTH_TEXT).data, [])
    assert "1\tIBM\t3.0*\t3.0*\tExample Machines" in reading.source


def test_a_raised_digit_in_a_pdf_does_not_join_the_figure_before_it():
    reading = read_pdf(as_pdf(WIDTH_TEXT.replace("*", "<sup>1</sup>")))
    assert (reading.data["relief"][0]["terms"][0]["multiple"], reading.unread) == ("3", [])


def test_a_picture_beside_the_text_is_listed():
    table = [
        "Circular X-1",
        "Date: May 1, 2014",
        "All classes",
        "Opening and open outcry $1",
        "Electronic $5",
    ]
    (unread,) = read_pdf(drawn(1, picture=True, lines=table)).unread
    assert "Page 1 holds a picture" in unread.reason


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: drawn(1, picture=True), "no text layer"),
        (lambda: drawn(41), "more than 40 pages"),
        (lambda: as_pdf(WIDTH_TEXT, encrypt="secret"), "encrypted"),
        (lambda: as_pdf(WIDTH_TEXT, encrypt=StandardEncryption("", "owner")), "encrypted"),
        (lambda: as_pdf("The minutes of a meeting, at which no width was discussed."), "not a circular"),
    ],
)
def test_an_unusable_pdf_is_refused(make, message):
    with pytest.raises(BadInput, match=message):
        read_pdf(make())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.4 and no more", "damaged"),
        (b"PK\x03\x04", "office document"),
        (bytes(range(256)) * 9, "neither text nor a PDF"),
        (b"Regulatory Circular RG14-001\nDate: May 1, 2014\nFees rise to $0.50.", "not a circular"),
        (b"x" * (10 * 2**20 + 1), "limit of 10 MB"),
        (b"a\n" * 10_001, "more than 10,000 lines"),
        (b"word\n" * 50_000, "past the limit of 200,000"),
        (WIDTH_TEXT.encode() + b"\nGOOG is exempt.\n" * 301, "too many to review"),
        (b"format: 4\nnumber: X1", "This release reads formats 1 to 3"),
        (b"format: 1\nnumber: &a X1\nreplaces: *a", "aliases are not read"),
        (b"format: !!python/object/apply:os.getcwd []", "not a single value"),
        (b"format: 1\nnumber: [", "at line"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_is_refused(content, message):
    with pytest.raises(BadInput, match=message):
        read_file(content)


def test_a_pdf_that_takes_too_long_is_refused(monkeypatch):
    monkeypatch.setattr(capped, "MAX_SECONDS", 0.01)
    with pytest.raises(BadInput, match="not read within the limit"):
        read_file(as_pdf(WIDTH_TEXT))
