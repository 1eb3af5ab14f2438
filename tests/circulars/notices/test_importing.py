import io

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


@needs_shared
def test_with_no_exchange_ticked_the_text_decides(desk, client):
    text = (SHARED / "files" / "notices" / "box-2026-054.txt").read_text()
    client.post(PAGE, {"text": text})
    assert pending().get().exchange == "BOX"


def test_a_refusal_to_add_classes_names_the_rows_that_were_not_read(desk, tmp_path):
    (tmp_path / "list.csv").write_text("Symbol;Width\nZZA;1,250\n")
    with pytest.raises(CommandError, match=r"Line 2: “1,250” is ambiguous: it may be 1\.25 or 1250"):
        run("import_circular", tmp_path / "list.csv", "--exchange=BOX", "--add-classes", *FLAGS)
