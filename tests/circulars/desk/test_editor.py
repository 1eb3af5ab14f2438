import pytest

from circulars.actions.drafts import create_draft, edit_draft, import_draft
from circulars.models import Draft
from tests.circulars.desk.forms import Editor
from tests.circulars.samples import NUMBERS, WIDTH_TEXT, bundled, successor_data
from tests.relief.support import grant
from widthdesk.documents.read import read_document
from widthdesk.importing.text import read_text

COLUMNS = "tables.width.columns"
TIERS = f"{COLUMNS}.0.rows.A.tiers"


@pytest.fixture
def desk(client, clerk):
    client.force_login(clerk)
    return client


@pytest.fixture
def new(desk):
    return Editor(desk, "/desk/circulars/new/").press("check", {"number": "2031-A"})


def saved(editor, typed=None):
    assert editor.press("save", typed).response.status_code == 302
    return read_document(Draft.objects.get().data)


@pytest.mark.parametrize("number", NUMBERS)
def test_saving_a_correction_untouched_loses_nothing(desk, number):
    assert saved(Editor(desk, f"/desk/circulars/correct/{number}/")) == bundled(number)


def test_a_new_circular_starts_from_the_one_in_force_less_its_relief_and_past_dates(new):
    document = saved(new)
    assert (document.replaces, document.relief, document.notes) == ("RG13-018", (), ())
    assert document.tables["width"].column(2).heading == "LEAPS, NDX, RUT, SPX, SPXPM"
    assert document.tables["width"].column(1) == bundled("RG13-018").tables["width"].column(1)


def test_the_other_chain_and_a_missing_link_start_from_their_own_circulars(desk):
    assert Editor(desk, "/desk/circulars/new/?chain=bands").fields["replaces"] == "RG12-095"
    document = saved(Editor(desk, "/desk/circulars/new/?missing=RG11-007"), {"issued": "Jan 14, 2011"})
    assert (document.number, document.replaces, document.tables) == (
        "RG11-007",
        "RG09-145",
        bundled("RG09-145").tables,
    )


def test_tiers_are_split_removed_and_given_new_edges(new):
    new.press(f"split:{TIERS}.0").press(f"remove:{TIERS}.8").press(f"remove:{TIERS}.2")
    tiers = (
        saved(new, {f"{TIERS}.0.high": "1", f"{TIERS}.0.width": "$.25"})
        .tables["width"]
        .column(1)
        .rows["A"]
        .tiers
    )
    assert [(tier.bids, float(tier.width)) for tier in tiers.tiers[:3] + tiers.tiers[-1:]] == [
        ("up to $1", 0.25),
        ("over $1 to under $2", 0.5),
        ("$2 to $10", 1),
        ("over $100", 8),
    ]


def test_a_column_is_added_and_another_removed_with_its_multiples_following(new):
    new.press(f"add:{COLUMNS}")
    new.press(
        f"remove:{COLUMNS}.1",
        {f"{COLUMNS}.4.classes": "brk.b goog from Feb 3, 2031", f"{COLUMNS}.4.rows.A.of": "3"},
    )
    column = (
        saved(new, {f"{COLUMNS}.3.rows.B.form": "width", f"{COLUMNS}.3.rows.B.width": "50"})
        .tables["width"]
        .column(4)
    )
    assert (column.heading, column.rows["A"].of, column.rows["B"].width) == (
        "BRKB, GOOG (from February 3, 2031)",
        2,
        50,
    )


def test_a_class_moves_at_once_or_on_a_date_of_its_own(new):
    new.press("move:tables.width", {"move.width.symbol": "ndx", "move.width.to": "1"})
    new.press(
        "move:tables.width",
        {"move.width.symbol": "RUT", "move.width.to": "3", "move.width.starts": "2/3/2031"},
    )
    assert [column.heading for column in saved(new).tables["width"].columns[1:3]] == [
        "LEAPS, RUT (through February 2, 2031), SPX, SPXPM",
        "RUT (from February 3, 2031), UltraShort funds, UltraLong funds",
    ]


def test_a_typed_move_is_kept_when_refused_and_made_when_saving(new):
    new.press("save", {"move.width.symbol": "IBM", "move.width.to": "2", "move.width.starts": "soon"})
    assert "not a date" in new.mistake_at("move.width.starts")
    assert saved(new, {"move.width.starts": ""}).tables["width"].column(2).heading.endswith("SPXPM, IBM")


def test_relief_is_added_with_its_names_and_approved_relief_is_attached(desk, clerk, approver):
    granted = grant(clerk, approver, starts="2013-12-02")
    editor = Editor(desk, "/desk/circulars/new/")
    assert f'value="attach:{granted.pk}"' in editor.response.text
    editor.press("add:relief").press(f"attach:{granted.pk}", {"relief.0.classes": "kyak, SVXY"})
    assert f'value="attach:{granted.pk}"' not in editor.response.text
    own, announced = saved(editor, {"number": "N1"}).relief
    assert (own.grant, own.classes[1].dpm, str(own.terms[0])) == (
        None,
        "Group One",
        "2x at the opening, near term and LEAPS",
    )
    assert (announced.grant, announced.classes[0].symbol) == (granted.pk, "IBM")


@pytest.mark.parametrize(
    ("typed", "field", "message"),
    [
        ({f"{TIERS}.7.high": "500"}, f"{TIERS}.7", "There is a gap"),
        ({f"{TIERS}.2.high": "4"}, f"{TIERS}.2", "holds no bid"),
        ({f"{TIERS}.1.width": "-1\0"}, f"{TIERS}.1.width", "negative"),
        ({f"{COLUMNS}.1.rows.A.of": "2"}, f"{COLUMNS}.1.rows.A.of", "refers to itself"),
        ({f"{COLUMNS}.1.classes": "NDX from soon"}, f"{COLUMNS}.1.classes", "not a date"),
        ({f"{COLUMNS}.0.role": "breaker"}, "tables.width", "exactly one column as the default"),
        ({"replaces": "RG12-102"}, "replaces", "already replaces"),
        ({"number": "RG12-102"}, "number", "already used"),
    ],
)
def test_a_mistake_is_shown_at_its_field(new, typed, field, message):
    assert message in new.press("check", typed).mistake_at(field)


@pytest.mark.parametrize(
    "button", ["remove:", "remove:notes.9", "split:x.y", "add:number", "attach:99", "move:tables.x", "add:²"]
)
def test_a_button_for_no_part_changes_nothing(new, button):
    before = dict(new.fields, csrfmiddlewaretoken="")
    assert dict(new.press(button).fields, csrfmiddlewaretoken="") == before


def test_a_gap_that_was_imported_stays_until_someone_closes_it(desk, clerk):
    draft = import_draft(clerk, read_text(WIDTH_TEXT.replace("at least $3", "at least $4")))
    address = f"/desk/circulars/{draft.pk}/edit/"
    Editor(desk, address).press("save")
    assert "There is a gap at $4" in Editor(desk, address).mistake_at(f"{TIERS}.1")
    assert saved(Editor(desk, address), {f"{TIERS}.1.low": "3"}).number == "RG14-020"


def test_a_stale_save_keeps_what_was_typed_and_changes_nothing(desk, clerk, approver):
    draft = create_draft(clerk, successor_data())
    editor = Editor(desk, f"/desk/circulars/{draft.pk}/edit/")
    edit_draft(approver, draft.pk, successor_data(subject="Theirs"), 1)
    assert "Not saved" in editor.press("save", {"subject": "Mine"}).response.text
    assert (editor.fields["subject"], Draft.objects.get().data["subject"]) == ("Mine", "Theirs")
