import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from circulars.actions.reference import describe_class
from circulars.models import ReferenceProposal
from core.exceptions import NotAllowed
from core.models import AuditEntry, Revision
from core.rulebooks import current_rulebook
from tests.asking import run, warning_codes, width
from tests.circulars.samples import approve_proposal, reject_proposal
from tests.support import SHARED, needs_shared
from widthdesk.importing.directory import hinted

pytestmark = pytest.mark.django_db

OLDER = "A note above the header.\nCompany Name,Stock Symbol,DPM,Cycle,Product Types\n"
NEWER = "Company Name,Symbol,DPM Name,Post/Station\n"
NEW_FUND = OLDER + "PROSHARES ULTRAPRO DOW,NEWU,FIRM,1,E,L,\n"


@pytest.fixture
def imported(tmp_path):
    def import_text(text, *options):
        (tmp_path / "directory.csv").write_text(text)
        return run("import_classes", tmp_path / "directory.csv", *options)

    return import_text


def listed():
    return {symbol: records[0] for symbol, records in current_rulebook().classes.items()}


def places():
    return {s: (c.kind, c.group) for s, c in listed().items() if c.group or c.kind == "index"}


def test_the_last_column_spills_and_an_e_in_it_marks_an_etf(imported):
    imported(OLDER + "A FUND,NEWF,FIRM,1,L,E,W,\nSMITH''S  INC,NEWS,OTHER,2,L,\n")
    assert [(c.name, c.kind, c.dpm) for c in map(listed().get, ["NEWF", "NEWS"])] == [
        ("A FUND", "etf", "FIRM"),
        ("SMITH'S INC", "stock", "OTHER"),
    ]


def test_a_symbol_listed_twice_is_one_class_and_a_blank_erases_nothing(imported):
    imported(NEWER + 'NEW CO,NEWS,,16/1\nNEW CO,NEWS,"Firm, LLC",1-Feb\n')
    imported(NEWER + "NEW CO,NEWS,,16/1\n")
    assert listed()["NEWS"].dpm == "Firm, LLC"


def test_no_file_demotes_an_index_or_a_fund(imported):
    before = places()
    imported(
        OLDER + "SOME MINING CORP,SSO,FIRM,1,\nSOME FUND,SPX,FIRM,1,E,\nSPDR,SPY,FIRM,1,\nWEEKLY,SPXW,F,1,\n"
    )
    assert places() == before and not ReferenceProposal.objects.exists()
    assert (listed()["SSO"].name, listed()["SSO"].dpm) == ("ProShares Ultra S&P 500", "FIRM")
    assert listed()["SPY"].kind == "etf" and "SPXW" not in listed()


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("ULTRA DRILLING CORP", None),
        ("ULTRAWIDGET INC", None),
        ("SOMEBANK ULTRA-SHORT INCOME ETF", None),
        ("PROSHARES SHORT DOW", None),
        ("SOME 500 INDEX FUND", None),
        ("ProShares Ultra Copper", ("etf", "UltraLong")),
        ("PROSH ULTRAPRO SH COPPER", ("etf", "UltraShort")),
        ("PROSHARES TR ULTSHT COPPER", ("etf", "UltraShort")),
        ("COPPER 50 INDEX", ("index", "")),
    ],
)
def test_the_word_ultra_alone_suggests_nothing(name, hint):
    assert hinted(name, is_fund=False) == hint


def test_a_new_ultra_fund_waits_for_someone_other_than_its_importer(imported, approver, second_approver):
    imported(NEW_FUND, "--as", "approver")
    assert width("NEWU") == "0.50" and "unknown_class" in warning_codes("NEWU")
    proposal = ReferenceProposal.objects.get()
    with pytest.raises(NotAllowed):
        approve_proposal(approver, proposal.pk, 1)
    approve_proposal(second_approver, proposal.pk, 1)
    assert (width("NEWU"), listed()["NEWU"].dpm) == ("10.00", "FIRM")


def test_a_repeated_import_changes_nothing(imported):
    text = NEW_FUND + "NEW CO,NEWS,FIRM,1,\n"
    imported(text)
    counts = Revision.objects.count(), AuditEntry.objects.count()
    assert imported(text)[-1].startswith("0 new, 0 updated, 1 unchanged; 0 proposed")
    assert (Revision.objects.count(), AuditEntry.objects.count()) == counts


def test_a_rejected_hint_is_not_raised_again(imported, approver):
    imported(NEW_FUND)
    reject_proposal(approver, ReferenceProposal.objects.get().pk, "Not named by the exchange")
    imported(NEW_FUND)
    assert (ReferenceProposal.objects.count(), listed()["NEWU"].group) == (1, "")


def test_every_bad_row_is_named_and_nothing_is_applied(imported):
    with pytest.raises(
        CommandError, match=r"(?s)2 rows are bad.*Line 3: “1\?” is not a symbol.*Line 4: The row"
    ):
        imported(NEWER + "GOOD,NEWS,F,1\nBAD,1?,F,1\nA, B,NEWT,F,1\n")
    assert "NEWS" not in listed()


def test_our_own_download_imports_as_no_change_and_an_edit_of_it_as_a_proposal(imported, client, clerk):
    client.force_login(clerk)
    download = client.get("/desk/classes/?format=csv").text
    assert imported(download)[-1].startswith("0 new, 0 updated")
    imported(download.replace("Group One,etf,\r", "Group One,etf,ultrashort\r"))
    assert (ReferenceProposal.objects.get().symbol, listed()["SVXY"].group) == ("SVXY", "")


def test_the_page_applies_only_what_was_previewed(client, clerk):
    def confirm(preview):
        form = {"directory": preview.context["directory"], "digest": preview.context["plan"].digest}
        return client.post("/desk/classes/import/", {"do": "confirm", **form})

    client.force_login(clerk)
    file = SimpleUploadedFile("d.csv", (NEWER + "COLA CO,KO,FIRM,1\nNEW CO,NEWS,FIRM,1\n").encode())
    preview = client.post("/desk/classes/import/", {"file": file})
    assert "<del>Coca-Cola</del> <ins>COLA CO</ins>" in preview.text and "NEWS" not in listed()
    describe_class(clerk, "KO", "Changed meanwhile", "")
    again = confirm(preview)
    assert "changed since your preview" in again.text and "NEWS" not in listed()
    assert confirm(again).status_code == 302 and "NEWS" in listed()


@needs_shared
def test_cboes_own_directories_move_no_class():
    before = places()
    for path in sorted((SHARED / "files" / "classes").iterdir()):
        run("import_classes", path)
    assert places() == before
    assert [listed()[symbol].kind for symbol in ("UPL", "UTEK", "EFA", "GOED")] == [
        "stock",
        "stock",
        "etf",
        "stock",
    ]
    assert {proposal.values["kind"] for proposal in ReferenceProposal.objects.all()} == {"index"}
