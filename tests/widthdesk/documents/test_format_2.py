import pytest

from tests.circulars.samples import NUMBERS, bundled, bundled_data
from tests.circulars.shapes import DAYS, FIVE, SHAPES, a_notice, bands, circular, relief, with_rows
from tests.exchanges import QUOTED
from widthdesk.documents.read import read_document
from widthdesk.documents.write import document_to_data
from widthdesk.documents.yaml_format import document_to_yaml, load_yaml
from widthdesk.exceptions import BadInput

ROWS, TERM = "tables.width.phases", "relief.0.terms.0"


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_comes_back_from_yaml(shape):
    document = read_document(SHAPES[shape])
    text = document_to_yaml(document)
    version = 3 if "percentage" in shape else 2
    assert text.startswith(f"format: {version}\nexchange: MIAX\n")
    assert read_document(load_yaml(text)) == document


@pytest.mark.parametrize("number", NUMBERS)
def test_a_circular_that_format_1_holds_is_written_in_it_and_is_cboes(number):
    data = document_to_data(bundled(number))
    assert (data["format"], "exchange" in data, read_document(data).exchange) == (1, False, "CBOE")


@pytest.mark.parametrize(
    "fields",
    [
        {"source": "https://example.com/"},
        {"through": "2013-12-31"},
        {"days": ["2013-02-13"], "relief": []},
        {"underlying_exception": False},
        {"tables": SHAPES["one row"]["tables"]},
        {"relief": [relief({"phases": ["reopening"], **FIVE})]},
        {"relief": [relief({"phases": QUOTED, "no_limit": True})]},
        {"relief": [relief({"phases": QUOTED, "multiple": 2, "stacks": True})]},
        {"relief": [relief({"table": "apr", **FIVE})]},
        {"relief": [relief(classes=[], all_classes=True, except_classes=["SPX"])]},
        {"relief": [relief(exchanges=["C2"])]},
    ],
)
def test_any_newer_field_makes_it_format_2(fields):
    data = document_to_data(read_document(bundled_data("RG13-018") | fields))
    assert (data["format"], data["exchange"]) == (2, "CBOE")


@pytest.mark.parametrize(
    ("data", "path", "message"),
    [
        (circular(format=4), "format", "reads formats 1 to 3"),
        (circular(exchange="all"), "exchange", "stands for every exchange"),
        (circular(source="javascript:alert(1)"), "source", "not a web address"),
        (circular(through="2026-01-01"), "through", "before it takes effect"),
        (circular(days=["soon"]), "days.0", "not a date"),
        (circular(days=DAYS, through="2026-03-01"), "days", "leaves out March 18, 2026"),
        (circular(days=DAYS, relief=[relief()]), "relief", "Move it to a notice"),
        (with_rows(A=(QUOTED, FIVE), B=(["opening"], FIVE)), f"{ROWS}.B", "Row A already serves opening"),
        (with_rows(A=([], FIVE)), f"{ROWS}.A", "at least one"),
        (with_rows(**{"a.b": (QUOTED, FIVE)}), ROWS, "not a row's name"),
        (with_rows(A=(QUOTED, FIVE | {"no_limit": True})), "tables.width.columns.0.rows.A", "exactly one"),
        (bands(), "tables.apr", "required"),
        (bands("oepw", column={"classes": ["SPX"]}), "tables.oepw.columns", "one column as the default"),
        (bands("oepw", underlying_exception=False), "underlying_exception", "Only a bid-ask circular"),
        (bands("oepw", relief=[relief()]), "relief", "Move it to a bid-ask circular"),
        (a_notice(relief(), replaces="N-0"), "replaces", "only grants relief"),
        (a_notice(relief(), tables=SHAPES["one row"]["tables"]), "tables", "only grants relief"),
        (a_notice(relief()) | {"relief": []}, "relief", "A notice needs relief"),
        (a_notice(relief(), through="2026-03-01"), "relief.0.through", "past the notice's last day"),
        (a_notice(relief(except_classes=["SPX"])), "relief.0.except_classes", "Only relief for all classes"),
        (a_notice(relief({"phases": QUOTED, "stacks": True, **FIVE})), f"{TERM}.stacks", "Only a multiple"),
        (a_notice(relief({"table": "oepw", "phases": QUOTED, **FIVE})), f"{TERM}.phases", "has no phases"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_error_is_told_under_its_path(data, path, message):
    with pytest.raises(BadInput) as raised:
        read_document(data)
    assert list(raised.value.errors) == [path]
    assert message in raised.value.errors[path][0]
