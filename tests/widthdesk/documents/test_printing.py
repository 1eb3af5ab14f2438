import io

import pdfplumber
import pytest

from tests.circulars.samples import bundled, printed_relief, successor_data
from widthdesk.documents.printing import pdf
from widthdesk.documents.printing.wording import Imprint
from widthdesk.documents.read import read_document
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.importing.pdf import read_pdf

IMPRINT = Imprint("Example Desk", "Version 1")


def text_of(document):
    with pdfplumber.open(io.BytesIO(pdf.circular_pdf(document, IMPRINT))) as opened:
        return " ".join(" ".join(page.extract_text().split()) for page in opened.pages)


def test_the_pdf_has_every_part_and_says_whose_it_is():
    text = text_of(bundled("RG13-018"))
    for words in [
        "Example Desk Restatement of circular RG13-018",
        "not the exchange's original",
        "Replaces RG12-102",
        "2x at the opening, near term and LEAPS, from January 31, 2013 through the February 2013 cycle",
        "KYAK Kayak Software Corporation",
        "under $2 $0.50 2x column 1 up to $200 $10.00",
        "Each relief request needs an explanation.",
    ]:
        assert words in text


def test_markup_in_a_note_stays_text():
    note = '<img src="missing.png"/> <b>R&D'
    assert note in text_of(read_document(successor_data(notes=[note])))


def test_a_circular_with_many_columns_tiers_and_classes_runs_over_pages():
    symbols = [f"X{first}{second}" for first in "ABCDEFGHIJKL" for second in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
    data = successor_data(relief=[printed_relief() | {"classes": symbols[:60]}])
    tiers = {"tiers": [*({"through": edge, "width": edge} for edge in range(1, 50)), {"width": 77}]}
    data["tables"]["width"]["columns"].append({"classes": symbols, "rows": {"A": tiers, "B": tiers}})
    text = text_of(read_document(data))
    assert symbols[-1] in text
    assert text.count("over $49 $77.00") == 2


@pytest.mark.parametrize("number", ["RG12-095", "RG13-018"])
def test_our_own_pdf_imports_whole(number):
    reading = read_pdf(pdf.circular_pdf(bundled(number), IMPRINT))
    assert (read_document(reading.data), reading.unread) == (bundled(number), [])


def test_a_pdf_whose_pages_differ_from_its_attachment_is_flagged(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(
            pdf, "document_to_yaml", lambda document: document_to_yaml(document).replace("0.80", "0.90")
        )
        content = pdf.circular_pdf(bundled("RG13-018"), IMPRINT)
    (unread,) = read_pdf(content).unread
    assert "The pages differ" in unread.reason


def test_letters_that_the_type_lacks_are_owned_up_to_and_survive_an_import():
    assert pdf.MISSING_LETTERS not in text_of(read_document(successor_data(notes=["Société “Générale”"])))
    document = read_document(successor_data(notes=["Łódź 株式"]))
    assert pdf.MISSING_LETTERS in text_of(document)
    reading = read_pdf(pdf.circular_pdf(document, IMPRINT))
    assert (reading.data["notes"], reading.unread) == (["Łódź 株式"], [])
