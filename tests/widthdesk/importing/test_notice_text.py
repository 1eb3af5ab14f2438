import re
from datetime import date
from itertools import islice, product
from string import ascii_uppercase

import pytest

from tests.widthdesk.importing.layouts import as_pdf, wrapped
from tests.widthdesk.importing.notices import (
    INTRADAY,
    LIST_OF_CHANGES,
    periods,
    read,
    reasons,
    some_gaps_or_all,
    term,
    terms_by_class,
)
from widthdesk.documents.read import read_document
from widthdesk.exceptions import BadInput

END = date(2026, 3, 31)
TEN, TWENTY = [term(width="10.00")], [term(width="20.00")]


@pytest.mark.parametrize(
    "layout",
    [
        lambda text: text,
        lambda text: " ".join(text.split()),
        lambda text: wrapped(text, 45),
        lambda text: text.replace("Modified in", "M odified i n").replace("Intraday", "Intra- day"),
        lambda text: text.replace("(BBB)", "(BBB) 26-7 Notice 26-7 [2 of 2]").replace("(AAA)", "(AAA"),
        as_pdf,
    ],
)
def test_a_notice_is_the_same_in_any_layout(layout):
    reading = read(layout(LIST_OF_CHANGES), number="", issued=None, exchanges=())
    period, phases = {"starts": "2026-03-03", "through": "2026-03-31"}, ["opening", *INTRADAY]
    assert reading.unread == []
    assert reading.data.pop("subject").startswith("Opening and Intra")
    assert reading.data == {
        "format": 3,
        "chain": "notices",
        "exchange": "ACME",
        "number": "26-7",
        "issued": "2026-03-02",
        "issuer": "Acme Options",
        "relief_rule": "Acme Rule 6.1(b)",
        "list": "change",
        "effective": "2026-03-03",
        "removed": ["OLD"],
        "relief": [
            {
                "classes": [{"symbol": "AAA", "name": "Alpha Works, Inc."}],
                **period,
                "terms": [term(phases, width="10.00")],
            },
            {
                "classes": [{"symbol": "BBB", "name": "BETA BULL 2X SHARES"}],
                **period,
                "terms": [term(phases, width="20.00")],
                "previous": "10.00",
            },
            {
                "classes": [{"symbol": "CCC", "name": "Gamma & Sons Co."}],
                **period,
                "terms": [term(phases, width="20.00")],
            },
        ],
    }


@pytest.mark.parametrize(
    ("text", "granted"),
    [
        ("The maximum quote width for AAA is $10.", {"AAA": TEN}),
        (
            'The width in symbols "AAA" and "BRK.B" is $10 and CCC is $20.',
            {"AAA": TEN, "BRKB": TEN, "CCC": TWENTY},
        ),
        ("Widths are doubled for all\nclasses, except AAA.", {"*-AAA": [term(multiple="2")]}),
        ("Market Makers may quote AAA up to $10 wide.", {"AAA": TEN}),
        ("The Exchange will increase the spread from $5 to $10 for Alpha Corp. (AAA).", {"AAA": TEN}),
        (
            "These classes will have a width of $10: AAA, NOW and OPEN.",
            dict.fromkeys(["AAA", "NOW", "OPEN"], TEN),
        ),
        (
            "Relief is granted as follows: Symbol Width AAA $10 BBB $20 AAA $10.00",
            {"AAA": TEN, "BBB": TWENTY},
        ),
        ("Alpha Holdings Inc. Class A (AAA) - $10 wide", {"AAA": TEN}),
        ("Alpha 500 ETF Trust (AAA) - $10 wide", {"AAA": TEN}),
        ("Option classes for AAA will have $20.00 (4X) quote width relief.", {"AAA": TWENTY}),
        ("AAA will have twenty (20x) quote width relief.", {"AAA": [term(multiple="20")]}),
        (
            "Opening: The width for AAA is $10. The width for BBB is $20.",
            {"AAA": [term(["opening"], width="10.00")], "BBB": [term(["opening"], width="20.00")]},
        ),
        ("Electronic Toys Series A (AAA) - $10 wide", {"AAA": TEN}),
        ("Widths are tripled for all classes except AAA and BBB.", {"*-AAA-BBB": [term(multiple="3")]}),
        (
            "Acme has granted 3X relief at the open only in all symbols.",
            {"*": [term(["opening"], multiple="3")]},
        ),
        ("For LEAPS only, the width in AAA will be $10.", {"AAA": [term(series="leaps", width="10.00")]}),
        ("There is no limit on the re-opening width in AAA.", {"AAA": [term(["reopening"], no_limit=True)]}),
        ("The OEPW is doubled for all classes.", {"*": [{"table": "oepw", "multiple": "2"}]}),
        (
            "The width for AAA is four (4) times at the opening and $40 intraday.",
            {"AAA": [term(["opening"], multiple="4"), term(INTRADAY, width="40.00")]},
        ),
        (
            "Multiplier: 3X Time: Intraday Summary: Widths are tripled in all symbols. "
            "Any width listed below is three times the listed width.",
            {"*": [term(INTRADAY, multiple="3", stacks=True)]},
        ),
    ],
)
def test_a_grant_is_read_in_any_wording(text, granted):
    reading = read(text, through=END)
    assert (terms_by_class(reading), reading.unread) == (granted, [])
    read_document(reading.data)


@pytest.mark.parametrize(
    ("words", "starts", "through"),
    [
        ("for trade date 3/4/2026", "2026-03-04", "2026-03-04"),
        ("effective for trade dates March 4 through March 6", "2026-03-04", "2026-03-06"),
        ("on March 4", "2026-03-04", "2026-03-04"),
        ("on March 4 through March 6", "2026-03-04", "2026-03-06"),
        ("today", "2026-03-02", "2026-03-02"),
        ("from March 4 th through Friday, March 6, 2026", "2026-03-04", "2026-03-06"),
        ("for trade dates March 4 to March 6", "2026-03-04", "2026-03-06"),
        ("through the June expiration cycle", "2026-03-02", "2026-06"),
        ("beginning March 4 and will expire on March 6", "2026-03-04", "2026-03-06"),
        ("until further notice", "2026-03-02", None),
    ],
)
def test_a_period(words, starts, through):
    reading = read(f"The width for AAA is $10 {words}.")
    assert (periods(reading), reading.unread) == ({(starts, through)}, [])


@pytest.mark.parametrize(
    ("text", "through"),
    [
        ("On March 4, widths will be doubled in all classes.", "2026-03-04"),
        ("Relief through March 31\nOn March 4, the width for AAA will be $10.", "2026-03-31"),
        ("On March 4, Acme will increase the width for AAA to $10.", None),
        ("Effective on March 4, the width for AAA will be $10.", None),
        ("The width of $10 for AAA takes effect on March 4.", None),
    ],
)
def test_on_a_day_is_that_day_alone_unless_it_tells_of_a_change(text, through):
    reading = read(text)
    assert periods(reading) == {("2026-03-04", through)}


def test_what_is_assumed_is_said_and_what_is_missing_is_not_guessed():
    reading = read("Acme will widen the quote width for AAA. For more details, see Acme Circular 26-6.")
    assert reading.data["relief"] == [
        {"classes": [{"symbol": "AAA"}], "starts": "2026-03-02", "unstated": True}
    ]
    assert reasons(reading) == "It states no end. Give one with --through or in the editor."
    assert [remark[:35] for remark in reading.remarks] == [
        "The figures are in another document",
        "It names no first day, so its relie",
    ]


@pytest.mark.parametrize(
    ("sentence", "reason"),
    [
        ("The width for AAA will not be $10.", "not understood"),
        ("The width for AAA is $10 for puts only.", "puts or calls"),
        ("Acme will decrease the width for AAA by $10.", "narrow or end"),
        ("Acme will increase the width for AAA by $10.", "not understood"),
        ("The width for AAA is increased $10.", "not understood"),
        ("The width for AAA is $10 until March 9.", "not understood"),
        ("The current width for AAA is $10.", "not understood"),
        ("The width for AAA is $10 on Acme (Puts).", "stands for a name"),
        ("The width for AAA is 0.5x.", "never narrows"),
        ("The width for AAA is two (3) times.", "two multiples"),
        ("The width for AAA is $10 and BBB is $20 intraday.", "which of the figures"),
        ("The width for AAA at the opening is $10 and BBB is $20.", "which of the figures"),
        ("The auction width is doubled for AAA.", "auction"),
    ],
)
def test_a_sentence_that_is_not_understood_is_quoted_alone_and_grants_nothing(sentence, reason):
    reading = read(f"The width for YYY is $10. {sentence} The width for ZZZ is $10.", through=END)
    (unread,) = reading.unread
    assert (unread.text, list(terms_by_class(reading))) == (sentence, ["YYY", "ZZZ"])
    assert reason in unread.reason
    assert read(sentence, through=END).data["relief"] == []


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Width Relief for BBB\nThe width for AAA is $10.", "differ on the classes"),
        ("Width Relief in All Symbols\nThe width for AAA is $10.", "differ on the classes"),
        ("Width Relief through April 1\nThe width for AAA is $10 through March 31.", "differ on the end"),
        ("Opening Relief\nThe intraday width for AAA is $10.", "differ on the phases"),
        ("Multiplier: 2X\nWidths are tripled in all symbols.", "differ on the amount"),
        ("Widths are doubled in AAA. The standard width is $5, so twice that is $15.", "don't agree"),
        ("The width is $10 in these symbols: AAA $20", "differs from the sentence"),
        ("Symbol Width AAA $10 AAA $20", "two figures"),
        ("Symbol Width ALL $10", "not as every class"),
        ("Symbol Width AAA $10 Symbols Removed From Prior Notice AAA", "both removes and grants"),
        ("Symbol Width AAA $10 Symbols Updated from $10 to $20 AAA", "doesn't grant AAA the figure"),
        ("Symbol Width AAA $10\nOpening Relief\nBBB $10", "between grants"),
        ("Symbol Width AAA $10 [1 of 3] BBB $10 [3 of 3]", "it lacks 2"),
        ("The width for AAA is $10 from April 2.", "before it starts"),
        (
            "The width for AAA is $10 on Acme Options. The width for BBB is $10 on Acme Jade. CCC $10",
            "each entry's own",
        ),
        ("Acme has revised the widths. Symbols Updated from $10 to $20: AAA", "no relief to publish"),
        ("The width for AAA is $20 (4X). The width for BBB is $20 (8X).", "multiples in brackets"),
        ("The width for AAA is $20 (1X).", "multiples in brackets"),
        ("The width for AAA* is $10.", "no footnote"),
        ("The width for AAA* is $10.\n* The widths are effective March 9.", "This footnote"),
        ("Opening: The intraday width for AAA is $10.", "its heading differ"),
        (
            "Width Relief - AAA, BBB\nWidths are $10 in these classes: Alpha Beta Works (BBB)",
            "on the classes",
        ),
        ("Widths are $10 in these two classes: Alpha Beta Works (BBB)", "not understood"),
        ("Widths are $10 in these classes: Alpha Corp Beta Inc. (BBB)", "two names"),
        ("Symbol Width ALPHA, INC. BETA WORKS (BBB) - $10", "two names"),
        ("The width for Alpha Ltd. Beta Works (BBB) is $10.", "two names"),
        ("Superseded\nThe width for AAA is $10.", "Superseded"),
    ],
)
def test_a_contradiction_is_flagged(text, reason):
    assert reason in reasons(read(text, through=END))


@pytest.mark.parametrize("word", ["not", "puts only", "except", "Fridays", "50%"])
@some_gaps_or_all
def test_one_word_more_anywhere_is_never_passed_over(word, step):
    text = " ".join(LIST_OF_CHANGES.split())
    gaps = list(re.finditer(" ", text[: text.index("Questions")]))
    for gap in gaps[::step]:
        changed = f"{text[: gap.start()]} {word}{text[gap.start() :]}"
        assert read(changed).unread, changed[max(gap.start() - 40, 0) : gap.start() + 40]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Fee Notice\nAAA $0.50\nBBB $0.25", "seems to be about fees"),
        ("The market is closed on Monday.", "says nothing of quote widths"),
        ("We have thought a lot about relief.", "no figure of relief was understood, as on line 1"),
        ("Symbol Width " + "AAA $1 " * 150_000, "past the limit of 1,000,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        read(text)


def test_a_list_may_be_longer_than_a_circular():
    symbols = ["Q" + "".join(letters) for letters in islice(product(ascii_uppercase, repeat=3), 5000)]
    rows = " ".join(f"Example Holdings Group, Inc. ({symbol}) - $10.00 wide" for symbol in symbols)
    reading = read(f"Relief is granted in these symbols: {rows}", through=END)
    assert (list(terms_by_class(reading)), len(reading.data["relief"]), reading.unread) == (symbols, 1, [])
