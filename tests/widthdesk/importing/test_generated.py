import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.circulars.samples import BAND_TEXT, WIDTH_TEXT, successor_data
from tests.widthdesk.importing.generated import circulars
from tests.widthdesk.importing.layouts import LAYOUTS, as_pdf
from widthdesk.documents.compare.documents import compare
from widthdesk.documents.read import read_document
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file
from widthdesk.importing.pdf import read_pdf
from widthdesk.importing.text import read_text


def for_examples(*strategies, short, long):
    """Like `given`, but makes two runs of the test: a short one, and one that is marked long."""

    def decorate(check):
        @pytest.mark.parametrize("count", [short, pytest.param(long, marks=pytest.mark.long)])
        def test(count):
            # Shrinking a whole circular takes minutes, so a failure is shown as found.
            with_settings = settings(max_examples=count, phases=[Phase.generate])
            with_settings(given(*strategies)(check))()

        return test

    return decorate


@for_examples(circulars, short=15, long=80)
def test_a_generated_circular_is_read_as_written_in_every_layout(circular):
    text, data = circular
    for name, layout in LAYOUTS.items():
        reading = read_text(layout(text))
        assert reading.unread == [], name
        assert read_document(reading.data) == read_document(data), name


@for_examples(circulars, st.sampled_from([(None, False), (260, False), (500, True)]), short=5, long=15)
def test_a_generated_circular_is_read_from_a_ruled_pdf(circular, paging):
    (text, data), (page_height, repeat_headings) = circular, paging
    reading = read_pdf(as_pdf(text, page_height=page_height, repeat_headings=repeat_headings))
    assert reading.unread == []
    assert read_document(reading.data) == read_document(data)


@for_examples(circulars, short=8, long=20)
def test_export_then_import_loses_nothing(circular):
    document = read_document(circular[1])
    again = read_document(read_file(document_to_yaml(document).encode()).data)
    assert again == document
    assert compare(document, again) == []


@for_examples(
    st.text(st.characters(min_codepoint=32, codec="utf-8") | st.sampled_from("\n\t:#-'\"{}"), max_size=30),
    short=15,
    long=60,
)
def test_any_note_survives_export_and_import(note):
    document = read_document(successor_data(notes=[note, "null"], subject=note))
    assert read_document(read_file(document_to_yaml(document).encode()).data) == document


@for_examples(
    st.sampled_from([WIDTH_TEXT, BAND_TEXT]),
    st.integers(0, 900),
    st.integers(0, 40),
    st.text(max_size=4),
    short=60,
    long=400,
)
def test_a_damaged_text_is_read_or_refused_and_never_crashes(text, place, cut, noise):
    try:
        assert read_file((text[:place] + noise + text[place + cut :]).encode()).data["tables"]
    except BadInput as error:
        assert error.errors
