"""A damaged PDF is told apart from a fault in widthdesk or its installation."""

import pdfplumber
import pytest
from pdfminer.pdfpage import PDFPage
from pdfplumber.utils import text as pdfplumber_text

from tests.circulars.samples import WIDTH_TEXT
from tests.widthdesk.importing.layouts import as_pdf
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file
from widthdesk.importing.pdf import DamagedPdf, read_pdf


@pytest.fixture(scope="module")
def good_pdf():
    return as_pdf(WIDTH_TEXT)


def test_a_missing_library_is_named_and_logged(good_pdf, tmp_path, monkeypatch, caplog):
    (tmp_path / "pdfplumber.py").write_text("import a_part_of_pdfplumber")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    with pytest.raises(BadInput, match=r"its installation .*No module named 'a_part_of_pdfplumber'"):
        read_file(good_pdf)
    assert [(record.levelname, "Traceback" in record.message) for record in caplog.records] == [
        ("ERROR", True)
    ]


def test_a_name_that_the_library_lacks_is_not_damage(good_pdf, monkeypatch):
    monkeypatch.delattr(PDFPage, "create_pages")
    with pytest.raises(AttributeError, match="create_pages"):
        read_pdf(good_pdf)


@pytest.mark.parametrize(("module", "name"), [(pdfplumber, "open"), (pdfplumber_text, "WordExtractor")])
def test_an_argument_that_the_library_lacks_is_not_damage(good_pdf, monkeypatch, module, name):
    monkeypatch.setattr(module, name, lambda: None)
    with pytest.raises(TypeError, match="argument"):
        read_pdf(good_pdf)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param(b"/Root", b"/Rxxt", id="no catalog"),
        pytest.param(b"/MediaBox [ 0 0", b"/MediaBox [ () ", id="a page size that is no number"),
        pytest.param(b"/PageMode /UseNone", b"/Names 12345678901", id="attachments that are a number"),
    ],
)
def test_damage_is_reported_as_damage(good_pdf, old, new):
    with pytest.raises(DamagedPdf):
        read_pdf(good_pdf.replace(old, new))
