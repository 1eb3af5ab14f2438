"""The gaps that the exchanges' own notices leave, once imported and approved."""

from circulars.models import Draft
from circulars.workflow import DRAFTS
from core.inbox_gaps import inbox_gaps
from core.rulebooks import current_rulebook
from tests.asking import ask, run
from tests.exchanges import flat_circular, put_on_file
from tests.support import SHARED, moment, needs_shared

pytestmark = needs_shared


def enter(approver, name, *flags):
    run("import_circular", SHARED / "files" / "notices" / f"{name}.txt", "--number", name, *flags)
    draft = Draft.objects.latest("pk")
    DRAFTS.approve(approver, draft.pk, draft.version)


def answer(symbol, day, exchange):
    data = ask(symbol, day, exchange=exchange)
    return data["max_width"], [each["code"] for each in data["warnings"] if each["code"] != "unknown_class"]


def test_miaxs_alerts_with_no_figure_warn_on_both_exchanges(approver):
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"))
    enter(approver, "miax-2026-02-02", "--exchange", "MIAX,EMERALD")
    enter(approver, "miax-2026-01-27", "--exchange", "MIAX,EMERALD")
    for exchange in ("MIAX", "EMERALD"):
        assert answer("SNDK", "2026-02-02", exchange) == ("5.00", [])
        assert answer("SNDK", "2026-02-03", exchange) == ("5.00", ["relief_not_on_file"])
        assert answer("AGX", "2026-03-31", exchange) == ("20.00", [])
        assert answer("AGX", "2026-04-01", exchange) == ("5.00", ["list_lapsed"])
    enter(approver, "miax-2025-12-26", "--exchange", "MIAX,EMERALD")
    assert answer("IBM", "2026-01-02", "EMERALD") == ("5.00", ["relief_not_on_file"])
    assert answer("IBM", "2026-04-01", "EMERALD") == ("5.00", [])


def test_the_nyses_previously_shows_the_notice_that_is_missing(approver):
    put_on_file(flat_circular("ARCA", issued="2025-01-02"), flat_circular("AMEX", issued="2025-01-02"))

    def rows():
        gaps = inbox_gaps([current_rulebook("ARCA")], moment("2026-02-26"))
        return [row.text for row in gaps.current]

    flags = ["--exchange", "ARCA", "--through", "2026-03-20", "--issued"]
    enter(approver, "nyse-2026-02-23", *flags, "2026-02-23")
    assert "AGQ had $10.00 before February 23, 2026, but ARCA has $5.00" in rows()[0]
    enter(approver, "nyse-2025-12-23", *flags, "2025-12-23")
    assert rows() == []
