"""Notices that are imported and approved give the widths that they print, in any order of entry."""

import random
from collections import Counter

import pytest
import time_machine

from circulars.actions.drafts import resolve_unread
from circulars.models import Draft
from tests.asking import ask, run, width
from tests.circulars.samples import publish_draft
from tests.exchanges import flat_circular, put_on_file
from tests.support import SHARED, needs_shared
from widthdesk.exceptions import BadInput

pytestmark = pytest.mark.django_db
NOTICES = SHARED / "files" / "notices"
THIRTEEN = "AGX AVAV CAT CIEN FIX FTAI LLY SITM STRL STX TLN URI WING"
any_order = pytest.mark.parametrize(
    "seed", [0, 1, 2, *(pytest.param(n, marks=pytest.mark.long) for n in range(3, 20))]
)


@pytest.fixture
def enter(clerk, approver, tmp_path):
    """Imports a notice in our own words, for an exchange whose table gives $5, and approves it."""
    put_on_file(flat_circular("ACME", issued="2025-01-02"))

    def enter(number, issued, text):
        (tmp_path / "notice.txt").write_text(text)
        run(
            "import_circular",
            tmp_path / "notice.txt",
            "--exchange=ACME",
            f"--number={number}",
            f"--issued={issued}",
        )
        draft = Draft.objects.get(status="pending")
        publish_draft(approver, draft.pk, draft.version)

    return enter


def full_list(period, **widths):
    rows = [f"{symbol} ${dollars}" for symbol, dollars in widths.items()]
    return "\n".join([f"The full relief list {period} is as follows:", *rows])


def assert_widths(exchange, expected):
    """`expected` has the width of some classes on each day."""
    for day, by_symbols in expected.items():
        wanted = {
            symbol: f"{dollars}.00" for symbols, dollars in by_symbols.items() for symbol in symbols.split()
        }
        assert {symbol: width(symbol, day, exchange=exchange) for symbol in wanted} == wanted, day


def warnings(symbol, day, exchange):
    return [warning["code"] for warning in ask(symbol, day, exchange=exchange)["warnings"]]


def test_a_notice_that_narrows_a_class_narrows_it(enter):
    enter("Q1", "2026-01-02", full_list("through March 31", AZO=40, BA=10))
    enter(
        "C1",
        "2026-02-10",
        "Modified in the Relief List\nAutoZone, Inc. (AZO) - $20.00 wide [Previously $40.00 wide]",
    )
    assert_widths(
        "ACME",
        {
            "2026-02-09": {"AZO": 40},
            "2026-02-10": {"AZO": 20, "BA": 10},
            "2026-03-31": {"AZO": 20},
            "2026-04-01": {"AZO": 5},
        },
    )


def test_a_new_full_list_lowers_17_classes_and_drops_one(enter):
    lowered = [f"Z{letter}" for letter in "ABCDEFGHIJKLMNOPQ"]
    enter("Q1", "2026-01-02", full_list("through March 31", **dict.fromkeys([*lowered, "OLD", "BA"], 20)))
    enter("Q1B", "2026-02-10", full_list("through March 31", BA=20, **dict.fromkeys(lowered, 10)))
    lowered = " ".join(lowered)
    assert_widths(
        "ACME", {"2026-02-09": {f"{lowered} OLD": 20}, "2026-02-10": {lowered: 10, "OLD": 5, "BA": 20}}
    )


@pytest.mark.parametrize("period", ["through June 30", "from April 1 through June 30"])
def test_next_quarters_list_imported_a_week_early_waits_for_its_first_day(enter, period):
    with time_machine.travel("2026-03-24 15:00 +0000"):
        enter("Q1", "2026-01-02", full_list("through March 31", AZO=20, BA=20, OLD=10))
        enter("Q2", "2026-03-24", full_list(period, AZO=40, BA=10, NEW=10))
    running = {"AZO BA": 20, "OLD": 10, "NEW": 5}
    assert_widths(
        "ACME",
        {"2026-03-24": running, "2026-03-31": running, "2026-04-01": {"AZO": 40, "BA NEW": 10, "OLD": 5}},
    )


def test_a_rollover_carries_on_all_but_the_classes_that_it_changes_or_removes(enter):
    enter("Q1", "2026-01-02", full_list("through March 31", AZO=40, BA=10, OLD=10, GONE=10))
    enter(
        "Q2",
        "2026-03-20",
        "The relief list is rolled over through June 30, with the following changes:\n"
        "AZO $20\nOLD is removed from the list.",
    )
    enter("C1", "2026-03-25", "Relief for GONE is withdrawn effective March 26.")
    assert_widths(
        "ACME",
        {
            "2026-03-25": {"AZO": 40, "BA OLD GONE": 10},
            "2026-03-31": {"AZO": 40, "BA OLD": 10, "GONE": 5},
            "2026-06-30": {"AZO": 20, "BA": 10, "OLD GONE": 5},
        },
    )


@pytest.fixture
def enter_real(clerk, approver):
    """Enters an exchange's own notices in a seeded order. One that can't be approved yet waits its turn."""

    def import_notice(file, exchanges):
        venue, _, day = file.stem.partition("-")
        flags = {"box": [], "miax": [f"--number={day}"], "nyse": [f"--number={day}", f"--issued={day}"]}[
            venue
        ]
        run("import_circular", file, f"--exchange={exchanges}", *flags)
        draft = Draft.objects.latest("pk")
        if file.stem == "nyse-2026-04-08":
            (passage,) = draft.unread
            assert "auction" in passage["reason"]
            resolve_unread(clerk, draft.pk, draft.version, {0: "We hold no auction width"})
            draft.refresh_from_db()
        return draft

    def is_approved(draft):
        try:
            publish_draft(approver, draft.pk, draft.version)
        except BadInput as error:
            assert draft.data.get("list") == "change", error
            return False
        return True

    def enter_real(files, exchanges, seed):
        put_on_file(*(flat_circular(code, issued="2025-01-02") for code in exchanges.split(",")))
        files = sorted(files)
        random.Random(seed).shuffle(files)
        waiting = []
        for file in files:
            waiting.insert(0, import_notice(file, exchanges))
            waiting = [draft for draft in waiting if not is_approved(draft)]
        assert waiting == []

    return enter_real


@needs_shared
@any_order
def test_boxs_notices(enter_real, client, seed):
    enter_real(NOTICES.glob("box-*"), "BOX", seed)
    assert_widths(
        "BOX",
        {
            "2026-06-10": {"MUU": 5},
            "2026-06-11": {"MUU": 40},
            "2026-06-16": {"BELFB FLEX VMI RBC": 5},
            "2026-06-17": {"BELFB FLEX VMI": 10, "RBC": 20},
            "2026-06-18": {"BELFB FLEX VMI": 10, "RBC": 20, "MUU": 40, "AZO": 5},
            "2026-06-22": {"BELFB FLEX VMI RBC": 10, "SPCX": 20, "MUU AZO": 40, "MSTU": 5},
            "2026-09-21": {"AMD": 5},
        },
    )
    rows = client.get("/api/v1/relief-list/", {"exchange": "BOX", "at": "2026-09-18"}).json()["results"]
    assert Counter(row["width"] for row in rows) == {"10.00": 132, "20.00": 83, "40.00": 6}
    assert "list_lapsed" in warnings("AMD", "2026-09-21", "BOX")


@needs_shared
@any_order
def test_miaxs_alerts(enter_real, seed):
    enter_real(NOTICES.glob("miax-*"), "MIAX,EMERALD", seed)
    four = "AGQ AGX JNUG NUGT"
    for code in ("MIAX", "EMERALD"):
        assert_widths(
            code,
            {
                "2026-01-27": {four: 5},
                "2026-01-28": {four: 20},
                "2026-02-03": {"NVMI SNDK UAN WDC": 5},
                "2026-03-03": {"AGX": 40, "IBM": 10},
                "2026-03-04": {"AGX": 20, "IBM": 5},
                "2026-03-31": {four: 20},
                "2026-04-01": {four: 5},
            },
        )
        asked = [("IBM", "2025-12-31"), ("IBM", "2026-01-02"), ("SNDK", "2026-03-31"), ("SNDK", "2026-04-01")]
        assert ["relief_not_on_file" in warnings(*each, code) for each in asked] == [False, True, True, False]


@needs_shared
@any_order
def test_the_nyses_notices(enter_real, seed, tmp_path):
    # None of its changes states an end, and the list that they change is not among the files.
    first_list = tmp_path / "nyse-2025-12-22.txt"
    first_list.write_text(full_list("from December 22, 2025 through March 20, 2026", AZO=40, CAT=10))
    enter_real([first_list, *NOTICES.glob("nyse-*")], "ARCA,AMEX", seed)
    rolled_over = {"PALL GLW MXEF": 10, "AGQ MXEA": 20, "AZO": 40}
    for code in ("ARCA", "AMEX"):
        assert_widths(
            code,
            {
                "2025-12-22": {"AGQ": 5},
                "2025-12-23": {"AGQ": 10},
                "2026-02-20": {"AGQ": 10, "PALL": 5},
                "2026-02-23": {"AGQ": 20, "PALL": 10, "GLW": 5},
                "2026-02-25": rolled_over,
                "2026-03-23": rolled_over | {"CAT": 10, "PWR": 5},
                "2026-04-07": {"PWR": 10, THIRTEEN: 20, "IBM": 5},
                "2026-04-08": {"IBM": 10, "AGQ": 20},
                "2026-06-18": rolled_over | {"PWR": 10, THIRTEEN: 20, "IBM": 5},
                "2026-06-22": {"AGQ AZO PWR CAT": 5},
            },
        )
