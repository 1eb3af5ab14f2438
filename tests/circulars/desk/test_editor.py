import re
from datetime import date
from itertools import product
from string import ascii_uppercase

import pytest

from circulars.actions.drafts import create_draft, edit_draft, import_draft
from circulars.models import Draft
from tests.circulars.desk.forms import Editor
from tests.circulars.samples import NUMBERS, WIDTH_TEXT, bundled, publish_draft, successor_data
from tests.circulars.shapes import DAYS, SHAPES, a_notice, circular, relief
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
    editor = Editor(desk, "/desk/circulars/new/")
    editor.fields["number"] = "2031-A"
    return editor


def saved(editor, typed=None):
    assert editor.press("save", typed).response.status_code == 302
    return read_document(Draft.objects.get().data)


@pytest.mark.parametrize("number", NUMBERS)
def test_saving_a_correction_untouched_loses_nothing(desk, number):
    assert saved(Editor(desk, f"/desk/circulars/correct/{number}/")) == bundled(number)


def test_a_new_circular_starts_from_the_one_in_force_less_its_relief_and_past_dates(new):
    document = saved(new.press("check"))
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
    "button",
    [
        "remove:",
        "remove:notes.9",
        "split:x.y",
        "add:number",
        "attach:99",
        "move:tables.x",
        "add:²",
        "remove:tables.width",
        "add:tables.apr",
        "remove:tables.width.phases.Z",
        "attach:x",
        "remove:number.0",
    ],
)
def test_a_button_for_no_part_changes_nothing(new, button):
    before = dict(new.fields, csrfmiddlewaretoken="", key="")
    assert dict(new.press(button).fields, csrfmiddlewaretoken="", key="") == before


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


NEW = "/desk/circulars/new/?exchange=MIAX"
ROWS = "tables.width.phases"
CELL = f"{COLUMNS}.0.rows"
PRINTED = "Bid\tWidth\r\n200 and up\t$9\r\n$2 to $199.90\t$5\r\nUnder $2\t$1"
PRINTED_TIERS = "$1.00 (under $2), $5.00 ($2 to under $200), $9.00 ($200 and over)"
AWKWARD_TEXT = circular(
    subject="Two\nlines",
    notes=["One note\non two lines", "Another"],
    relief=[relief(classes=[{"symbol": "IBM", "name": "This | That", "dpm": "A\tB"}, "SPX"])],
    tables={
        "width": {
            "caveats": ["One\ncaveat"],
            "columns": [
                {"default": True, "groups": ["Long, short"], "rows": {"A": {"width": 1}, "B": {"width": 2}}}
            ],
        }
    },
)


@pytest.fixture
def miax(exchange_desk):
    exchange_desk.add("MIAX")
    exchange_desk.add("EMERALD")
    return exchange_desk


def opened(desk, clerk, data):
    return Editor(desk, f"/desk/circulars/{create_draft(clerk, data).pk}/edit/")


def last_saved(editor, typed=None):
    assert editor.press("save", typed).response.status_code == 302
    return read_document(Draft.objects.latest("pk").data)


def test_saving_any_shape_untouched_loses_nothing(desk, clerk, miax):
    for at, (name, shape) in enumerate((SHAPES | {"awkward text": AWKWARD_TEXT}).items()):
        data = shape | {"number": f"N{at}"}
        editor = opened(desk, clerk, data).press("check")
        assert "No mistakes" in editor.response.text, name
        assert last_saved(editor) == read_document(data), name


def test_the_first_forms_fields_alone_mean_what_they_did(desk):
    editor = Editor(desk, "/desk/circulars/correct/RG13-018/")
    later = r"source|through|days|underlying_exception|.*\.(phases.*|paste|table|except_classes|exchanges)"
    editor.fields = {name: value for name, value in editor.fields.items() if not re.fullmatch(later, name)}
    assert saved(editor) == bundled("RG13-018")
    assert Draft.objects.get().data["format"] == 1


def test_what_is_rare_is_folded_away_until_it_is_used(desk, clerk, miax):
    for address in ("new/", "new/?chain=bands", "correct/RG13-018/"):
        page = Editor(desk, f"/desk/circulars/{address}").response.text
        assert not re.search(r"<details[^>]* open><summary>(?!Caveats)|<legend>Exchanges", page)
    page = opened(desk, clerk, SHAPES["stacks"]).response.text
    assert "<details open><summary>Reopening, stacking" in page
    assert "<legend>Exchanges" in page


def test_rows_are_added_named_and_removed_and_keep_their_cells(new):
    new.press(f"add:{ROWS}", {f"{ROWS}.A.name": "B", f"{ROWS}.B.name": "1"})
    assert new.fields[ROWS] == ["B", "1", "C"]
    assert "at least one" in new.mistake_at(f"{ROWS}.C")
    new.press(f"split:{CELL}.1.tiers.0").press(f"remove:{CELL}.1.tiers.0")
    table = saved(new.press(f"remove:{ROWS}.C"), {f"{ROWS}.B.reopening": "on"}).tables["width"]
    assert table.phases == {"B": ("opening", "open_outcry", "reopening"), "1": ("electronic",)}
    before = bundled("RG13-018").tables["width"].column(1).rows
    assert table.column(1).rows == {"B": before["A"], "1": before["B"]}


def test_two_rows_of_one_name_are_refused_and_no_cell_is_lost(new):
    new.press("save", {f"{ROWS}.B.name": "A"})
    assert "Two rows are named" in new.mistake_at(f"{ROWS}.B.name")
    assert (new.fields[f"{ROWS}.B.name"], Draft.objects.count()) == ("A", 0)
    assert list(saved(new, {f"{ROWS}.B.name": "Day"}).tables["width"].column(1).rows) == ["A", "Day"]


@pytest.mark.parametrize("button", ["check", "add:relief", f"remove:{COLUMNS}.1.rows.A.tiers.0"])
def test_pasted_tiers_count_whichever_button_is_pressed(new, button):
    cell = f"{COLUMNS}.1.rows.A"
    new.press(button, {f"{cell}.paste": PRINTED})
    assert [new.fields[f"{cell}.tiers.{at}.width"] for at in range(3)] == ["1.00", "5.00", "9.00"]
    assert (new.fields[f"{cell}.form"], new.fields.get(f"{cell}.paste")) == ("tiers", None)


def test_tiers_that_cant_be_read_stay_in_their_box_with_all_else_that_was_typed(new):
    typed = {f"{CELL}.A.paste": "under $2: $1\r\nover $5: $3", f"{ROWS}.A.name": "Open"}
    new.press("save", typed | {f"{CELL}.B.paste": PRINTED})
    assert "There is a gap" in new.mistake_at(f"{CELL}.A.paste")
    assert (typed.items() <= new.fields.items(), Draft.objects.count()) == (True, 0)
    rows = saved(new, {f"{CELL}.A.paste": "any bid: $2"}).tables["width"].column(1).rows
    assert (str(rows["Open"].tiers), str(rows["B"].tiers)) == ("$2.00 (any bid)", PRINTED_TIERS)


def test_a_notice_is_written_for_two_exchanges(desk, miax):
    editor = Editor(desk, f"{NEW}&chain=notices").press("add:relief.0.terms")
    assert not any(name.startswith(("tables", "replaces")) for name in editor.fields)
    typed = {
        "all_classes": "on",
        "except_classes": "spx, NDX",
        "exchanges": ["MIAX", "EMERALD"],
        "terms.0.reopening": "on",
        "terms.0.paste": PRINTED,
        "terms.1.table": "oepw",
        "terms.1.form": "multiple",
        "terms.1.multiple": "3",
        "terms.1.stacks": "on",
    }
    notice = saved(editor, {"number": "N1"} | {f"relief.0.{name}": value for name, value in typed.items()})
    (entry,) = notice.relief
    assert (notice.exchange, entry.exchanges) == ("MIAX", ("MIAX", "EMERALD"))
    assert entry.scope == "all classes except NDX, SPX"
    assert list(map(str, entry.terms)) == [
        f"{PRINTED_TIERS} at a reopening, near term and LEAPS",
        "3x on the OEPW, on top of other relief",
    ]


def test_a_notice_of_5000_classes_opens_and_saves_in_a_few_queries(
    desk, clerk, miax, django_assert_max_num_queries
):
    data = a_notice(relief(classes=list(map("".join, product(ascii_uppercase, repeat=3)))[:5000]))
    address = f"/desk/circulars/{create_draft(clerk, data).pk}/edit/"
    with django_assert_max_num_queries(100):
        editor = Editor(desk, address)
        assert len(editor.fields) < 50
        assert saved(editor) == read_document(data)


def test_imported_relief_opens_with_its_gaps_marked(desk, clerk, miax):
    entries = [{"starts": "2026-03-03", "terms": [{"phases": ["opening"]}]}, {"classes": ["IBM"]}]
    editor = opened(desk, clerk, a_notice(*entries))
    assert "at least one" in editor.mistake_at("relief.0.classes")
    assert "figure is missing" in editor.mistake_at("relief.0.terms.0")
    assert "at least one" in editor.mistake_at("relief.1.terms")
    assert "at least one" in editor.mistake_at("relief.1.terms")
    assert editor.response.text.count("No end is given") == 2


def test_a_new_circular_carries_on_from_the_last_standing_one(desk, miax):
    miax.publish(circular(source="https://example.com/", through="2035-01-01"))
    miax.publish(circular(number="DAYS-1", days=DAYS, tables=SHAPES["no limit"]["tables"]))
    editor = Editor(desk, NEW)
    assert "MIAX Options (MIAX)" in editor.response.text
    assert f'hx-post="{NEW}"' in editor.response.text
    document = last_saved(editor, {"number": "BASE-2"})
    assert (document.exchange, document.replaces, document.underlying_exception) == ("MIAX", "BASE-1", False)
    assert (document.source, document.through, document.days) == ("", None, ())
    assert document.tables == read_document(circular()).tables


def test_a_new_circular_is_issued_on_its_exchanges_today(desk, exchange_desk):
    zones = {"EAST": "Pacific/Kiritimati", "WEST": "Pacific/Pago_Pago"}
    for code, zone in zones.items():
        exchange_desk.add(code, zone)
    east, west = (Editor(desk, f"/desk/circulars/new/?exchange={code}").fields["issued"] for code in zones)
    assert date.fromisoformat(east) > date.fromisoformat(west)


@pytest.mark.parametrize("query", ["", "?chain=bands", "?chain=notices", "?days=1"])
def test_another_exchanges_editor_says_nothing_of_the_bundled_one(desk, miax, settings, query):
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    page = Editor(desk, f"/desk/circulars/new/{query}").press("add:relief").response.text
    assert not re.search(r"CBOE|Cboe|\bPAR\b|\bRG\d|Rule 8\.7", page)


def test_a_band_table_is_removed_and_added_again_but_one_stays(desk):
    editor = Editor(desk, "/desk/circulars/new/?chain=bands")
    editor.press("remove:tables.oepw").press("remove:tables.apr").press("add:tables.oepw")
    tables = saved(editor, {"number": "B1", "tables.oepw.columns.0.rows.all.form": "no_limit"}).tables
    assert tables["apr"] == bundled("RG12-095").tables["apr"]
    assert [column.rows["all"].no_limit for column in tables["oepw"].columns] == [True]


def test_rg12_094_can_be_entered_and_holds_only_on_its_days(desk, approver):
    """Its figures, classes and days here are made up: we have not seen the circular."""

    def oepw(symbol, day):
        asked = {"symbol": symbol, "bid": "1", "ask": "1.10", "at": day}
        return desk.get("/api/v1/oepw/", asked).json()

    cases = [("SPX", "2012-08-22"), ("SPX", "2012-08-23"), ("IBM", "2012-08-22")]
    before = [oepw(*case)["oepw"] for case in cases]
    editor, column = Editor(desk, "/desk/circulars/new/?chain=bands&days=1"), "tables.oepw.columns.0"
    assert (editor.fields["replaces"], editor.fields[f"{column}.role"]) == ("", "named")
    typed = {f"{column}.classes": "SPX, NDX, RUT", f"{column}.rows.all.paste": "under $2: 0.15\nrest: 0.35"}
    editor.press("remove:tables.apr", typed | {"number": "RG12-094", "issued": "July 13, 2012"})
    assert "List the days" in editor.press("save").mistake_at("days")
    document = saved(editor, {"days": "2012-08-22, 2012-09-19; Oct 17, 2012"})
    assert (list(document.tables), len(document.days)) == (["oepw"], 3)
    draft = Draft.objects.get()
    publish_draft(approver, draft.pk, draft.version)
    assert [oepw(*case)["oepw"] for case in cases] == ["0.15", *before[1:]]
    assert before[0] != "0.15"
