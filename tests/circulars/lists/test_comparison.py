"""What a list notice says it adds, raises, lowers and removes."""

from datetime import date

import pytest

from circulars.models import Draft
from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice, words_of
from tests.exchanges import EVERY_PHASE, QUOTED
from widthdesk.engine.list_comparison import kind_of_change
from widthdesk.importing.files import read_file
from widthdesk.importing.pdf import read_pdf
from widthdesk.importing.result import Given
from widthdesk.values.terms import parse_terms

SECOND_QUARTER = {"effective": "2040-04-02", "through": "2040-06-30"}
ROLLOVER = list_notice(
    "Q2", "roll_over", entry("20", "BA", "AAPL"), entry("10", "IBM"), removed=["KO"], **SECOND_QUARTER
)
COUNTS = "1 added, 1 raised, 1 lowered, 1 removed and 1 unchanged"
# March 30 is Good Friday.
SUMMARY = f"Compared with the list of MIAX on March 29, 2040: {COUNTS}."
CHANGES = [
    "Added, $20.00",
    "Raised from $10.00 to $20.00",
    "Lowered from $20.00 to $10.00",
    "previously $40.00",
]


def summaries(answer):
    return [each["summary"] for each in answer["list_changes"]]


def test_a_rollover_says_the_same_in_every_form_before_and_after_approval(listed, desk):
    draft = listed.draft(ROLLOVER)
    review = words_of(desk.get(draft["url"]))
    assert f"Rolls the list over from April 2, 2040 through June 30, 2040: {COUNTS}." in review
    texts = [words_of(desk.get(draft["url"] + form)) for form in ("", "print/", "text/", "pdf/")]
    published = listed.post(listed.approver, "circulars/Q2/approve/?exchange=MIAX", {"version": 1})
    desk.logout()
    for form in ("", "print/", "text/", "pdf/"):
        texts.append(words_of(desk.get(f"/circulars/Q2/{form}?exchange=MIAX")))
    for text in texts:
        assert all(phrase in text for phrase in [SUMMARY, *CHANGES]), text
    assert not any("CAT" in text for text in texts[1:])
    assert published["list_changes"] == draft["list_changes"]
    assert published["list_changes"][0]["lowered"] == [
        {"classes": ["IBM"], "before": "$20.00", "after": "$10.00"}
    ]
    assert not read_pdf(desk.get("/circulars/Q2/pdf/?exchange=MIAX").content).unread


def test_a_published_comparison_stays_as_it_was(listed, desk):
    listed.publish(ROLLOVER)
    listed.publish(list_notice("N-1", "change", entry("30", "BA", "CAT"), effective="2040-03-12"))
    assert summaries(desk.get("/api/v1/circulars/Q2/?exchange=MIAX").json()) == [SUMMARY]


def test_a_correction_is_compared_with_the_list_before_and_with_its_first_version(listed, desk):
    listed.publish(ROLLOVER)
    draft = listed.draft(ROLLOVER | {"correction": True, "through": "2040-06-29"})
    assert summaries(draft) == [SUMMARY]
    assert draft["changes"] == ["The last day changes from June 30, 2040 to June 29, 2040."]


@pytest.mark.parametrize(
    ("width", "counts"), [("40", "no differences, 4 unchanged"), ("30", "1 lowered and 3 unchanged")]
)
def test_the_exchanges_own_list_is_compared_with_ours(listed, desk, width, counts):
    listed.publish(list_notice("Q2", "roll_over", **SECOND_QUARTER))
    sheet = f"Symbol,Width\nBA,10\nCAT,10\nIBM,20\nKO,{width}\n"
    given = Given(
        exchanges=("MIAX",),
        number="THEIRS",
        issued=date(2040, 3, 5),
        list_action="replace",
        starts=date(2040, 4, 2),
        through=date(2040, 6, 30),
    )
    draft = listed.draft(read_file(sheet.encode(), given).data)
    summary = f"Compared with the list of MIAX on April 2, 2040: {counts}."
    assert summaries(draft) == [summary]
    address = f"/circulars/compare/?exchange=MIAX&old=Q2&new=draft:{Draft.objects.get(number='THEIRS').pk}"
    assert summary in words_of(desk.get(address))


def test_a_difference_that_our_later_rollover_overrules_is_still_shown(listed, desk):
    listed.publish(list_notice("Q2", "roll_over", entry("30", "BA", "AAPL"), **SECOND_QUARTER))
    entries = [entry("10", "BA", "CAT"), entry("20", "IBM"), entry("40", "KO")]
    draft = listed.draft(list_notice("THEIRS", "replace", *entries, issued="2040-03-01", **SECOND_QUARTER))
    assert summaries(draft) == [
        "Compared with the list of MIAX on April 2, 2040: 2 overruled and 3 unchanged."
    ]
    assert "a later notice: AAPL, BA." in words_of(desk.get(draft["url"]))


def test_two_quarters_are_compared_by_their_lists(listed, client):
    listed.publish(ROLLOVER)
    page = words_of(client.get("/circulars/compare/?exchange=MIAX&old=Q1&new=Q2"))
    assert SUMMARY in page
    assert "CAT" not in page


def test_a_change_counts_each_class_from_its_own_day(listed):
    entries = [
        entry("20", "BA", starts="2040-03-12"),
        entry("20", "IBM", through="2040-03-09"),
        {"classes": ["CAT"], "unstated": True},
    ]
    (comparison,) = listed.draft(list_notice("N-1", "change", *entries, effective="2040-03-06"))[
        "list_changes"
    ]
    assert [each["classes"] for each in comparison["raised"]] == [["BA"]]
    assert {each["classes"][0]: each["after"] for each in comparison["changed"]} == {
        "IBM": "$20.00 through March 9, 2040",
        "CAT": "wider, by a figure that is not on file",
    }
    assert comparison["unchanged"] == 1


def test_exchanges_share_a_comparison_only_where_it_is_the_same(listed):
    both = ROLLOVER | {"exchanges": ["MIAX", "EMERALD"]}
    assert [each["exchanges"] for each in listed.draft(both)["list_changes"]] == [["MIAX", "EMERALD"]]
    listed.publish(list_notice("E-1", "change", entry("20", "BA"), exchange="EMERALD"))
    miax, emerald = listed.draft(both | {"number": "Q2B"})["list_changes"]
    assert (len(miax["raised"]), len(emerald["raised"])) == (1, 0)


def test_a_first_list_does_not_print_its_classes_twice(miax, client):
    miax.publish(list_notice("Q1", "replace", entry("10", "BA", "CAT"), **FIRST_QUARTER))
    text = words_of(client.get("/circulars/Q1/text/?exchange=MIAX"))
    assert "No class was on the list of MIAX on January 1, 2040: 2 added." in text
    assert text.count("CAT") == 1


def test_a_rollover_is_not_warned_of_the_widths_that_it_only_carries_on(miax, desk):
    miax.publish(list_notice("Q1", "replace", entry("100", "BA"), **FIRST_QUARTER))
    assert (
        "Unusual size"
        not in desk.get(miax.draft(list_notice("Q2", "roll_over", **SECOND_QUARTER))["url"]).text
    )
    raised = list_notice("Q2B", "roll_over", entry("200", "BA"), **SECOND_QUARTER)
    assert "Unusual size" in desk.get(miax.draft(raised)["url"]).text


def test_a_gap_before_a_rollover_is_warned_of(listed, desk):
    draft = listed.draft(ROLLOVER | {"effective": "2040-04-09"})
    assert "ends on March 31, 2040, so it has lapsed before this starts" in words_of(desk.get(draft["url"]))


@pytest.mark.parametrize(
    ("before", "after", "kind"),
    [
        ({"width": "10"}, {"width": "10", "phases": EVERY_PHASE}, ""),
        ({"width": "10"}, {"width": "10", "phases": ["opening"]}, "lowered"),
        ({"width": "10"}, {"no_limit": True}, "raised"),
        ({"multiple": "3"}, {"multiple": "2"}, "lowered"),
        ({"multiple": "3"}, {"width": "10"}, "changed"),
        ({"width": "10"}, {"tiers": [{"below": "5", "width": "8"}, {"width": "12"}]}, "changed"),
        ({"width": "10"}, {"width": "20", "series": "near"}, "changed"),
    ],
)
def test_terms_are_compared_in_the_phases_that_the_exchange_has(before, after, kind):
    old, new = (parse_terms([{"phases": QUOTED} | each]) for each in (before, after))
    assert kind_of_change(old, new, frozenset(QUOTED)) == kind
