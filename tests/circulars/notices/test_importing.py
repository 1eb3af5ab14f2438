import io
import json
from collections import Counter

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management.base import CommandError

from circulars.models import Draft, ReferenceProposal
from circulars.originals import Upload, original_of
from core.rulebooks import current_rulebook
from tests.asking import run, width
from tests.circulars.samples import publish_draft
from tests.exchanges import flat_circular, put_on_file
from tests.support import SHARED, needs_shared

pytestmark = pytest.mark.django_db
PAGE = "/desk/circulars/import/"
ROWS = [
    ["Symbol", "Name", "Width"],
    ["IBM", "Another name", "$10"],
    ["ZZA", "Example Mining", "$20"],
    ["ZZB", "ProShares UltraShort Example", "$20"],
]
LIST = "\n".join(map(",".join, ROWS))
GIVEN = {"number": "q-1", "issued": "2026-01-05", "through": "2026-03-31"}
FLAGS = [f"--{name}={value}" for name, value in GIVEN.items()]


@pytest.fixture
def desk(exchange_desk, client, clerk):
    put_on_file(*(flat_circular(code, issued="2025-01-02") for code in ("BOX", "EMERALD", "MIAX")))
    client.force_login(clerk)
    return exchange_desk


@pytest.fixture
def list_file(tmp_path):
    (tmp_path / "list.csv").write_text(LIST)
    return tmp_path / "list.csv"


def pending():
    return Draft.objects.filter(status="pending")


@pytest.mark.parametrize("named", [["--exchange=miax,EMERALD"], ["--exchange=MIAX", "--exchange=EMERALD"]])
def test_the_first_exchange_owns_a_list_and_its_relief_covers_all(desk, approver, list_file, named):
    run("import_circular", list_file, *named, *FLAGS)
    draft = pending().get()
    assert (draft.exchange, draft.number, original_of(draft).get().name) == ("MIAX", "Q-1", "list.csv")
    publish_draft(approver, draft.pk, draft.version)
    assert [width("ZZA", "2026-03-31", exchange=code) for code in ("MIAX", "EMERALD", "BOX")] == [
        "20.00",
        "20.00",
        "5.00",
    ]
    assert width("ZZA", "2026-04-01", exchange="MIAX") == "5.00"
    assert "ZZA" not in current_rulebook().classes


@pytest.mark.parametrize("way", ["command", "page"])
def test_the_clerk_says_what_a_sheet_does_to_the_list_and_from_when(desk, client, list_file, way):
    if way == "command":
        run("import_circular", list_file, "--exchange=BOX", "--list=replace", "--starts=2026-01-12", *FLAGS)
    else:
        client.post(
            PAGE, {"text": LIST, "exchanges": ["BOX"], "list": "replace", "starts": "2026-01-12"} | GIVEN
        )
    data = pending().get().data
    assert (data["list"], data["effective"], data["through"]) == ("replace", "2026-01-12", "2026-03-31")


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--list=renew", "--list.*renew.*roll_over"),
        ("--starts=soon", "--starts.*soon"),
        ("--exchange=MIAX,NOPE", "NOPE.* not an exchange on file"),
        ("--issued=soon", "--issued.*soon"),
        ("--through=x", "--through"),
    ],
)
def test_a_bad_flag_is_refused(desk, list_file, flag, message):
    with pytest.raises(CommandError, match=message):
        run("import_circular", list_file, flag)
    assert not pending()


def test_the_page_ticks_only_the_exchange_that_it_is_opened_for_and_that_one_owns_the_notice(desk, client):
    assert " checked" not in client.get(PAGE).text
    assert client.get(f"{PAGE}?exchange=MIAX").context["form"]["exchanges"].value() == ["MIAX"]
    assert client.post(PAGE, {"text": LIST, "exchanges": ["NOPE"]} | GIVEN).status_code == 400
    client.post(f"{PAGE}?exchange=MIAX", {"text": LIST, "exchanges": ["EMERALD", "MIAX"]} | GIVEN)
    draft = pending().get()
    assert (draft.exchange, draft.data["relief"][0]["exchanges"]) == ("MIAX", ["MIAX", "EMERALD"])
    assert not original_of(draft)


def test_a_workbook_is_read_and_kept_under_its_own_ending(desk, client):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        for at, row in enumerate(ROWS):
            sheet.write_row(at, 0, row)
    file = SimpleUploadedFile("list.exe", content.getvalue())
    client.post(PAGE, {"file": file, "exchanges": ["BOX"]} | GIVEN)
    assert original_of(pending().get()).get().name == "list.xlsx"
    assert "ZZA" in pending().get().source


@pytest.mark.parametrize(
    ("content", "ending"),
    [
        (b"\xd0\xcf\x11\xe0.." + "Workbook".encode("utf-16-le"), ".xls"),
        (b"PK\x03\x04..word/document.xml..xl/workbook.xml", ".docx"),
        (b"PK\x03\x04..mimetypeapplication/vnd.oasis.opendocument.spreadsheet", ".ods"),
        (b"%PDF-1.4", ".pdf"),
        (b"Symbol,Width", ".csv"),
    ],
)
def test_an_originals_ending_follows_its_content(content, ending):
    assert Upload("list.CSV", content).safe_name == f"list{ending}"


@pytest.mark.parametrize("way", ["command", "form", "button"])
def test_unknown_classes_are_added_but_what_could_change_a_width_is_only_proposed(
    desk, client, list_file, way
):
    ibm = current_rulebook().classes["IBM"]
    if way == "command":
        run("import_circular", list_file, "--exchange=BOX", "--add-classes", *FLAGS)
    else:
        sent = {"text": LIST, "exchanges": ["BOX"], "add_classes": way == "form"} | GIVEN
        address = client.post(PAGE, sent).url
    if way == "button":
        assert "Add 2 classes to the directory" in client.get(address).text
        assert "1 new" in client.post(f"{address}add-classes/", follow=True).text
    classes = current_rulebook().classes
    assert (classes["ZZA"][0].name, classes["IBM"], "ZZB" in classes) == ("Example Mining", ibm, False)
    assert list(ReferenceProposal.objects.values_list("symbol", "status")) == [("ZZB", "pending")]


def test_the_import_and_the_adding_succeed_or_fail_together(desk, client, list_file):
    with pytest.raises(CommandError, match="No class can be added while the draft has mistakes"):
        run("import_circular", list_file, "--exchange=BOX", "--add-classes")
    assert not pending()
    run("import_circular", list_file, "--exchange=BOX", *FLAGS)
    refused = client.post(PAGE, {"text": LIST, "exchanges": ["BOX"], "add_classes": True} | GIVEN)
    assert "already has a draft" in refused.text
    assert "ZZA" not in current_rulebook().classes


def import_shared(desk, name):
    """With what the file's name says, for the notices that don't state it."""
    venue, _, day = name.partition("-")
    flags = ["--number", name] * (venue != "box")
    if venue == "nyse":
        for code, exchange in [("ARCA", "NYSE Arca Options"), ("AMEX", "NYSE American Options")]:
            desk.post(desk.clerk, "exchanges/", {"code": code, "name": exchange, "time_zone": "ET"})
            desk.publish(flat_circular(code, issued="2025-01-02"))
        flags += ["--issued", day, *["--through", "2026-06-18"] * (day not in ("2026-03-20", "2026-04-08"))]
    exchanges = {"box": "BOX", "miax": "MIAX,EMERALD", "nyse": "ARCA,AMEX"}[venue]
    file = SHARED / "files" / "notices" / f"{name}.txt"
    printed = json.loads("".join(run("import_circular", file, "--json", "--exchange", exchanges, *flags)))
    return pending().get(), printed, exchanges.split(",")


@needs_shared
@pytest.mark.parametrize(
    ("name", "widths"),
    [
        ("box-2026-054", {"2026-06-10": {"MUU": 5}, "2026-06-11": {"MUU": 40}, "2026-06-22": {"MUU": 5}}),
        (
            "box-2026-058",
            {"2026-06-16": {"RBC": 5}, "2026-06-18": {"BELFB": 10, "FLEX": 10, "VMI": 10, "RBC": 20}},
        ),
        (
            "miax-2026-01-27",
            {"2026-01-27": {"AGX": 5}, "2026-03-31": {"AGQ": 20, "AGX": 20, "JNUG": 20, "NUGT": 20}},
        ),
        ("nyse-2025-12-23", {"2026-01-05": {"AGQ": 10}}),
        ("nyse-2026-02-23", {"2026-02-24": {"PALL": 10, "AGQ": 20}}),
        ("nyse-2026-02-25", {"2026-02-26": {"GLW": 10, "MXEA": 20, "MXEF": 10}}),
        ("nyse-2026-04-07", {"2026-04-08": {"PWR": 10, "AGX": 20, "CAT": 20}}),
    ],
)
def test_a_real_notice_gives_its_widths(desk, approver, name, widths):
    draft, _, exchanges = import_shared(desk, name)
    publish_draft(approver, draft.pk, draft.version)
    for code in exchanges:
        for day, by_symbol in widths.items():
            found = {symbol: width(symbol, day, exchange=code) for symbol in by_symbol}
            assert found == {symbol: f"{dollars}.00" for symbol, dollars in by_symbol.items()}


@needs_shared
def test_boxs_quarterly_list_gives_221_classes_their_widths(desk, approver):
    draft, printed, _ = import_shared(desk, "box-2026-060")
    publish_draft(approver, draft.pk, draft.version)
    symbols = {each["symbol"] for entry in printed["relief"] for each in entry["classes"]}
    widths = Counter(width(symbol, "2026-09-18", exchange="BOX") for symbol in symbols)
    assert widths == {"10.00": 132, "20.00": 83, "40.00": 6}
    assert (width("MSTU", "2026-09-18", exchange="BOX"), width("AMD", "2026-09-21", exchange="BOX")) == (
        "5.00",
        "5.00",
    )


@needs_shared
def test_miaxs_stormy_day_stacks_on_its_earlier_notice(desk, approver):
    for name in ("miax-2026-01-27", "miax-2026-03-03"):
        draft, _, _ = import_shared(desk, name)
        publish_draft(approver, draft.pk, draft.version)
    asked = [("AGX", "2026-03-03"), ("IBM", "2026-03-03"), ("AGX", "2026-03-04")]
    assert [width(*each, exchange="MIAX") for each in asked] == ["40.00", "10.00", "20.00"]


@needs_shared
def test_the_nyses_sentence_on_the_auction_is_for_the_clerk(desk, approver):
    draft, printed, _ = import_shared(desk, "nyse-2026-04-08")
    (passage,) = printed["unread"]
    assert "auction" in passage["text"].lower()
    resolution = {"version": draft.version, "passage": 0, "resolution": "We hold no auction width"}
    resolved = desk.post(desk.clerk, f"circulars/{draft.number}/resolve/?exchange=ARCA", resolution)
    publish_draft(approver, draft.pk, resolved["version"])
    assert [width("IBM", day, exchange="AMEX") for day in ("2026-04-08", "2026-04-09")] == ["10.00", "5.00"]


@needs_shared
def test_with_no_exchange_ticked_the_text_decides(desk, client):
    text = (SHARED / "files" / "notices" / "box-2026-054.txt").read_text()
    client.post(PAGE, {"text": text})
    assert pending().get().exchange == "BOX"
