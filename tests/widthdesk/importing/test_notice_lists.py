"""What a notice does to the list, told from its words or from what the clerk gave."""

import re
from datetime import date

import pytest

from tests.circulars.samples import WIDTH_TEXT
from tests.widthdesk.importing.layouts import wrapped
from tests.widthdesk.importing.notices import (
    LIST_OF_CHANGES,
    on_the_list,
    periods,
    previous_widths,
    read,
    reasons,
    some_gaps_or_all,
    terms_by_class,
)
from widthdesk.documents.read import read_document
from widthdesk.exceptions import BadInput
from widthdesk.values.trading_days import Cycle

END = date(2026, 3, 31)
TABLE = "Symbol Width AAA $10 BBB $20"
ROLLOVER = "The current relief list is rolled over from March 23 through June 18."
ROLLED = {"list": "roll_over", "effective": "2026-03-23", "through": "2026-06-18"}
ROLLOVER_WITH_CHANGES = """\
Acme Options will maintain modified quote widths in certain classes from March 23 through June 18.
Added to the Quarterly Relief List
Alpha Works, Inc. (AAA) - $10.00 wide
Modified in the Quarterly Relief List
Beta Works (BBB) - $20.00 wide [Previously $40.00 wide]
Removed from the Quarterly Relief List
Olden Corp. (OLD)
"""
any_layout = pytest.mark.parametrize("layout", [str, lambda text: " ".join(text.split()), wrapped])


def widths(reading):
    return {symbol: terms[0]["width"] for symbol, terms in terms_by_class(reading).items()}


def understood(text, **given):
    reading = read(text, **given)
    assert reading.unread == []
    read_document(reading.data)
    return reading


@pytest.mark.parametrize(
    ("text", "previous"),
    [
        ("The maximum quote width for AAA will be $20.", None),
        ("Acme will increase the width for AAA to $20.", None),
        ("Acme will decrease the width for AAA to $20.", None),
        ("The width for AAA is reduced from $40 to $20.", "40.00"),
        ("Acme has lowered the quote width to $20 for the following symbols: AAA", None),
        ("Acme is narrowing the width for Alpha Corp. (AAA) to $20 (previously $40).", "40.00"),
        ("AAA is added to the relief list at $20 wide.", None),
        ("Changes to Quote Widths\nAAA - $20.00 wide", None),
        ("Alpha Corp. (AAA) - $20.00 wide [Previously $40.00 wide]", "40.00"),
        ("Acme has revised the widths.\nModified in the list - Previously $10\nAAA $20", "10.00"),
        ("Acme has revised the widths.\nAAA $20 (was 2x)", None),
        ("Symbol,Old width,New width\nAAA,40,20", "40.00"),
        ("Symbol,Width,Previous\nAAA,20,40", "40.00"),
    ],
)
def test_a_change_needs_no_end(text, previous):
    reading = understood(text)
    assert on_the_list(reading) == {"list": "change", "effective": "2026-03-02"}
    assert (widths(reading), periods(reading)) == ({"AAA": "20.00"}, {("2026-03-02", None)})
    assert previous_widths(reading).get("AAA") == previous


@pytest.mark.parametrize(
    "text",
    [
        "Acme has granted relief of $20 for AAA.",
        "Acme will temporarily increase the width for AAA to $20.",
        "The opening width for AAA will be $20.",
        "The LEAPS width for AAA will be $20.",
        "The width for AAA will be 2x.",
        "The width will be $20 for all classes.",
        "Widths are doubled for all classes. There are no changes to the current list.",
        "Widths are $20 for AAA. Any wider relief already granted continues through its end.",
        "Quarterly Quote Width Relief\n" + TABLE,
        "Symbol,Standard width,Width\nAAA,40,20",
    ],
)
def test_a_notice_that_says_nothing_of_replacing_adds_relief(text):
    reading = understood(text, through=END)
    assert (on_the_list(reading), previous_widths(reading), reading.data["format"]) == ({}, {}, 2)


@pytest.mark.parametrize(
    "period", ["for trade date March 4", "for March 4 through March 6", "until further notice"]
)
def test_relief_that_does_not_end_with_the_list_leaves_the_list_alone(period):
    assert on_the_list(understood(f"The width for AAA will be $20 {period}.")) == {}


@any_layout
@pytest.mark.parametrize(
    "text",
    [
        "Effective March 9, AAA and BBB will be removed from the relief list.",
        "Acme Options is withdrawing quote width relief for AAA and BBB effective March 9.",
        "Relief for Alpha Corp. (AAA) and Beta Works (BBB) is rescinded as of March 9.",
        "Beginning March 9, AAA and BBB will revert to the standard quote width.",
        "Effective March 9, AAA and BBB will no longer have quote width relief.",
        "Effective March 9, the following symbols are removed from the quarterly relief list:\nAAA\nBBB",
        "Acme has revised the widths effective March 9.\nRemoved from the list\nAAA - $10 wide\nBBB $20",
        "Effective March 9, Acme has revised the widths as follows:\nDeletions:\nAAA, BBB",
    ],
)
def test_a_removal(layout, text):
    reading = understood(layout(text))
    assert on_the_list(reading) == {"list": "change", "effective": "2026-03-09", "removed": ["AAA", "BBB"]}
    assert reading.data["relief"] == []


@any_layout
@pytest.mark.parametrize(
    "text",
    [
        ROLLOVER,
        "Acme will roll over the quarterly list of classes with relief from March 23 through June 18.",
        "All existing quote width relief is extended from March 23 through the June expiration.",
        "Effective March 23, the current relief list will continue unchanged through June 18.",
        "Acme will maintain modified widths in certain classes from March 23 through June 18.",
        "Quote Width Relief from March 23 through June 18\nThere are no changes to the current list.",
    ],
)
def test_a_rollover(layout, text):
    reading = understood(layout(text), closures={date(2026, 6, 19): "Juneteenth"})
    assert (on_the_list(reading), reading.data["relief"]) == (ROLLED, [])


@any_layout
@pytest.mark.parametrize(
    "text",
    [
        ROLLOVER_WITH_CHANGES,
        ROLLOVER_WITH_CHANGES.replace("Added", "The changes to the list are as follows:\nAdded")
        + "There are no other changes.",
        "The relief list is carried over from March 23 through June 18, with the following changes:\n"
        "AAA $10\nBBB $20 (previously $40)\nOLD is removed from the list.",
    ],
)
def test_a_rollover_with_changes(layout, text):
    reading = understood(layout(text))
    assert on_the_list(reading) == ROLLED | {"removed": ["OLD"]}
    assert (widths(reading), previous_widths(reading)) == ({"AAA": "10.00", "BBB": "20.00"}, {"BBB": "40.00"})
    assert periods(reading) == {("2026-03-23", "2026-06-18")}


@any_layout
@pytest.mark.parametrize(
    "text",
    [
        f"Quote Width Relief through June 18\n{TABLE}\nThis list replaces the previous list.",
        f"Relief is effective through June 18. This notice supersedes all prior relief.\n{TABLE}",
        f"The complete list of classes with relief through June 18 is as follows:\n{TABLE}",
        f"Full Relief List through June 18\n{TABLE}",
        f"Relief is granted through June 18. Classes not listed below revert to the standard width.\n{TABLE}",
        "Quarterly Quote Widths through June 18\n"
        f"Acme has established modified widths for the following classes.\n{TABLE}",
    ],
)
def test_a_full_list_that_names_no_first_day_follows_the_running_one(layout, text):
    reading = understood(layout(text))
    assert on_the_list(reading) == {"list": "replace", "through": "2026-06-18"}
    assert (widths(reading), periods(reading)) == ({"AAA": "10.00", "BBB": "20.00"}, {(None, "2026-06-18")})
    assert read_document(reading.data).follows_list


def test_a_rollover_that_names_no_first_day_follows_the_running_list():
    reading = understood("The relief list is renewed through June 18. The width for AAA will be $10.")
    assert on_the_list(reading) == {"list": "roll_over", "through": "2026-06-18"}
    assert periods(reading) == {(None, "2026-06-18")}


def test_a_full_list_with_a_first_day_and_a_promise():
    reading = understood(
        f"The full list, effective March 23 through June 18, is as follows:\n{TABLE}\n"
        "Any wider relief already granted will continue through its end."
    )
    assert on_the_list(reading) == ROLLED | {"list": "replace", "keeps_wider": True}


@pytest.mark.parametrize(
    ("closing", "previous"),
    [
        ("Symbols Updated from $20 to $10 From Prior Notice AAA", {"AAA": "20.00"}),
        (
            "Symbols Updated from $20 to $10 From Prior Notice AAA Symbols Updated from $40 to $10",
            {},
        ),
    ],
)
def test_a_closing_list_gives_a_previous_width_only_beyond_doubt(closing, previous):
    reading = understood(f"{TABLE} {closing}", through=END)
    assert (reading.data["list"], previous_widths(reading)) == ("replace", previous)


@pytest.mark.parametrize(
    "text",
    [
        "Acme will widen the quote width for AAA and BBB from March 4 through March 31.",
        "From March 4 through March 31, relief is granted in these symbols:\nAlpha (AAA)\nBeta (BBB)",
    ],
)
def test_classes_with_no_figure_are_unstated(text):
    (entry,) = read_document(understood(text).data).relief
    assert ([each.symbol for each in entry.classes], entry.unstated) == (["AAA", "BBB"], True)
    assert (entry.starts, entry.through) == (date(2026, 3, 4), END)


@pytest.mark.parametrize("who", ["certain symbols", "the classes listed in the attached file", "all classes"])
def test_relief_with_no_figure_and_no_class_is_unlisted(who):
    text = f"Acme will widen the quote widths for {who} from March 4 through March 31."
    reading = understood(text, exchanges=("ACME", "JADE"))
    assert on_the_list(reading) == {"effective": "2026-03-04", "unlisted_relief_through": "2026-03-31"}
    assert (reading.data["relief"], reading.data["exchanges"]) == ([], ["ACME", "JADE"])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Relief for AAA will end on March 9.", "figures are not stated"),
        ("Relief for AAA is extended through March 31.", "figures are not stated"),
        ("Acme will reduce the width for AAA.", "figures are not stated"),
        ("Relief is granted in these symbols:\nAAA $10\nBBB", "figures are not stated (for BBB)"),
        ("Acme will widen the widths for the following symbols:", "classes are not stated"),
        ("Acme will widen the width for AAA. It goes up by $10.", "figures are not stated"),
        ("Acme will widen the OEPW for AAA.", "figures are not stated"),
    ],
)
def test_a_figure_or_a_class_that_may_be_lost_is_for_the_clerk(text, reason):
    reading = read(text, through=END)
    assert reason in reasons(reading)
    with pytest.raises(BadInput):
        read_document(reading.data)


@pytest.mark.parametrize(
    "sentence",
    [
        "The quote width requirement for AAA is removed.",
        "Opening relief for AAA is withdrawn.",
        "Relief for AAA is withdrawn through March 9.",
        "Relief for AAA is not withdrawn.",
        "Relief is withdrawn for all classes.",
        "The relief is withdrawn.",
        "The following symbols are removed from the relief list:",
        "The width is reduced to $10 for all classes.",
        "The width for AAA is reduced 2 times.",
        "Relief for AAA is rolled over through June 18.",
        "The OEPW relief list is rolled over through June 18.",
        "The relief list is rolled over through June 18, except for AAA.",
        "The relief will continue through June 18.",
        "The relief list remains in effect through March 31.",
        "This notice replaces the previous notice.",
        "The full list is as follows:",
    ],
)
def test_what_may_mean_something_else_is_flagged_and_leaves_the_list_alone(sentence):
    reading = read(f"The width for ZZZ is $10. {sentence}", through=END)
    assert (sentence in [each.text for each in reading.unread], on_the_list(reading)) == (True, {})


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("The relief list is rolled over.", "no last day"),
        ("Acme has revised the widths. Removed from the list: ALL", "one class's symbol"),
        (f"Quote Width Relief through June 30\n{ROLLOVER}", "differ on the end"),
        (f"{ROLLOVER} There are no changes to the list. AAA is removed from the list.", "nothing changes"),
        (f"OEPW Relief\n{ROLLOVER}", "only some limits"),
        ("Opening Relief\nAAA is removed from the relief list.", "only some limits"),
        ("Acme will reduce the opening width for AAA to $10.", "only some phases or series of AAA"),
        ("Acme will reduce the width for AAA to $10 for March 4 only.", "for one day"),
        (
            "Relief for AAA is withdrawn as of March 4. Relief for BBB is withdrawn as of March 9.",
            "day of its own",
        ),
        (
            "Relief for AAA is withdrawn on Acme Jade. The width for BBB will be $10 on Acme Options.",
            "not for each",
        ),
        (
            "Acme has revised the widths.\nRemoved from the list: AAA\nPlease read this notice.\nBBB $10",
            "whether",
        ),
        (
            "Acme has revised the widths.\nModified in the list - Previously $10\nAAA $20 (was $40)",
            "row differs",
        ),
    ],
)
def test_a_change_that_would_do_more_than_it_says_is_flagged(text, reason):
    assert reason in reasons(read(text, exchanges=("ACME", "JADE")))


def test_a_notice_changes_the_lists_of_the_exchanges_that_it_is_for():
    both = understood(ROLLOVER, exchanges=("ACME", "JADE"))
    one = understood(
        f"From: Acme Options\nThe full list on Acme Jade is as follows:\n{TABLE}",
        exchanges=("ACME", "JADE"),
        through=END,
    )
    assert read_document(both.data).list_exchanges == ("ACME", "JADE")
    assert read_document(one.data).list_exchanges == ("JADE",)


@pytest.mark.parametrize("word", ["not", "puts only", "except", "Fridays"])
@some_gaps_or_all
def test_one_word_more_in_a_rollover_is_never_passed_over(word, step):
    text = " ".join(ROLLOVER_WITH_CHANGES.split())
    for gap in list(re.finditer(" ", text))[::step]:
        changed = f"{text[: gap.start()]} {word}{text[gap.start() :]}"
        assert read(changed).unread, changed


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("add", {}),
        ("change", {"list": "change", "effective": "2026-03-23"}),
        ("replace", ROLLED | {"list": "replace"}),
        ("roll_over", ROLLED),
    ],
)
@pytest.mark.parametrize(
    "source",
    [
        "Symbol,Width\nAAA,10",
        "The width for AAA will be $10.",
        "format: 3\nchain: notices\nrelief: [{classes: [AAA], terms: [{phases: [opening], width: 10}]}]",
    ],
)
def test_the_clerk_says_what_the_source_does_not(source, action, fields):
    given = {"starts": date(2026, 3, 23), "through": date(2026, 6, 18)}
    document = read_document(understood(source, list_action=action, **given).data)
    (entry,) = document.relief
    assert (document.list_action, document.follows_list) == (fields.get("list", ""), False)
    assert (entry.starts, entry.through) == tuple(given.values())
    assert document.through == (given["through"] if "through" in fields else None)


def test_a_full_list_that_is_given_a_cycle_ends_on_its_last_trading_day():
    closures = {date(2026, 6, 19): "Juneteenth"}
    reading = understood(
        "Symbol,Width\nAAA,10", list_action="replace", through=Cycle(2026, 6), closures=closures
    )
    assert on_the_list(reading) == {"list": "replace", "through": "2026-06-18"}


@pytest.mark.parametrize(
    ("source", "given", "kept", "reason"),
    [
        (LIST_OF_CHANGES, {"list_action": "replace"}, "change", "as “change”, which was kept, but “replace”"),
        (LIST_OF_CHANGES, {"list_action": "add"}, "change", "but “add” was given"),
        (LIST_OF_CHANGES, {"starts": END}, "change", "first day as 2026-03-03, which was kept"),
        (ROLLOVER, {"list_action": "change"}, "roll_over", "but “change” was given"),
        (ROLLOVER, {"through": END}, "roll_over", "end as 2026-06-18, which was kept"),
        ("Widths are doubled for all classes today.", {"list_action": "replace"}, None, "as “add”"),
        (
            "format: 3\nchain: notices\nlist: change\nremoved: [AAA]",
            {"list_action": "add"},
            "change",
            "“add”",
        ),
        (WIDTH_TEXT, {"list_action": "replace"}, None, "It is a circular"),
    ],
    ids=range(8),
)
def test_what_the_source_states_is_kept_and_a_difference_is_flagged(source, given, kept, reason):
    reading = read(source, **given)
    assert (reading.data.get("list"), reason in reasons(reading)) == (kept, True)
