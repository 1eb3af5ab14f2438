import pytest

from tests.circulars.samples import BAND_TEXT, WIDTH_TEXT
from widthdesk.importing.pdf import read_pdf
from widthdesk.importing.text import read_text


def as_html(paragraph):
    if "\t" not in paragraph:
        return "<p>" + paragraph.replace("\n", "<br>")
    return "<table border=1><tr><td>" + paragraph.replace("\t", "<td>").replace("\n", "<tr><td>") + "</table>"


@pytest.mark.browser
def test_a_browsers_head_and_foot_do_not_break_a_table_that_spans_pages(page):
    rows = "".join(f"\n{at + 2}\t{chr(65 + at)}Q\t2.0*\t2.0*\tExample Holdings" for at in range(26))
    text = WIDTH_TEXT.replace("Example Machines", "Example Machines" + rows).rstrip("\n")
    page.set_content("<title>Notice</title>" + "".join(map(as_html, text.split("\n\n"))))
    margin = dict.fromkeys(("top", "bottom", "left", "right"), "2cm")
    reading = read_pdf(page.pdf(display_header_footer=True, landscape=True, margin=margin))
    assert reading.unread == []
    assert [len(entry["classes"]) for entry in reading.data["relief"]] == [1, 26]
    assert reading.data == read_text(text).data


def test_a_sentence_goes_on_after_a_page_break_before_a_bracket():
    reading = read_text(f"{WIDTH_TEXT}\nWidths are halved for puts\n\n(whichever is lower).")
    assert [unread.text for unread in reading.unread] == ["Widths are halved for puts (whichever is lower)."]


def test_a_list_of_classes_goes_on_after_a_page_break():
    reading = read_text(BAND_TEXT.replace("NDX and OEX is", "NDX,\n\nOEX is"))
    assert (reading.data, reading.unread) == (read_text(BAND_TEXT).data, [])
