"""What surrounds a notice's meaning: tag lines, companies' names, courtesies, and a text in capitals."""

import pytest

from tests.circulars.samples import BAND_TEXT, WIDTH_TEXT
from tests.widthdesk.importing.layouts import wrapped
from tests.widthdesk.importing.notices import (
    BY_MAIL,
    LIST_OF_CHANGES,
    TWO_MARKETS,
    WITH_A_PERIOD,
    meaning,
    read,
    reasons,
    terms_by_class,
)

TAGS = "ACME OPTIONS, ACME JADE OPTIONS"
ALPHA = "Alpha Works, Inc. (AAA)"
ROWS = f"{ALPHA} - $10.00 wide"
any_layout = pytest.mark.parametrize("layout", [str, wrapped, lambda text: " ".join(text.split())])


def mailed(text):
    return read(text, **BY_MAIL)


def assert_reads_as(text, sample):
    reading = mailed(text)
    assert (reading.unread, meaning(reading)) == ([], meaning(mailed(sample)))
    return reading


@pytest.mark.parametrize(
    "tags",
    [
        "ACME EQUITIES, ACME JADE OPTIONS",
        "ACME OPTIONS, ACME JADE EQUITIES",
        "Acme Equities and Acme Jade Equities",
        f"{TAGS}, ACME BONDS",
    ],
)
def test_the_body_outranks_a_tag_that_names_another_kind_of_market(tags):
    reading = assert_reads_as(TWO_MARKETS.replace(TAGS, tags), TWO_MARKETS)
    assert reading.data["exchanges"] == ["ACME", "JADE"]
    assert "but its text names Acme Options and Acme Jade Options" in " ".join(reading.remarks)


@pytest.mark.parametrize("who", ["Acme Jade", "The Exchange"])
def test_such_a_tag_is_listed_unless_the_body_names_an_options_market(who):
    text = f"Markets: ACME JADE EQUITIES\n{who} will set the spread for AAA at $10 today."
    assert "ACME JADE EQUITIES is no options market" in reasons(mailed(text))


@pytest.mark.parametrize(
    ("who", "codes"),
    [
        ("Acme Options, Acme Ruby Options and Acme Emerald Options", ["ACME", "EMLD"]),
        ("Acme Emrald Options", ["EMLD"]),
        ("Acme Acme Emerald Options", ["EMLD"]),
        ("Emerald Options", ["EMLD"]),
        ("ACME", ["ACME"]),
    ],
)
def test_a_notice_is_for_the_exchanges_on_file_that_its_body_names(who, codes):
    text = (
        f"Acme Exchange Group - Options Markets - Quote Widths\n{who} has set the width for AAA at $10 today."
    )
    reading = read(text, exchanges=(), on_file={"ACME": "Acme Options", "EMLD": "Acme Emerald"})
    assert (reading.unread, list(terms_by_class(reading))) == ([], ["AAA"])
    assert reading.data["relief"][0].get("exchanges", [reading.data["exchange"]]) == codes


def test_an_exchange_that_is_named_twice_is_listed():
    assert "names Acme Options twice" in reasons(
        mailed(TWO_MARKETS.replace("Jade Options have", "Options have"))
    )


@any_layout
@pytest.mark.parametrize("sample", [TWO_MARKETS, WITH_A_PERIOD], ids=["with a figure", "alone"])
@pytest.mark.parametrize(
    "name",
    [
        "Acme Mfg. Co. Ltd. (ADR)",
        "Acme (USA)",
        "Acme USA inc",
        "Acme (U.S.A.), inc.",
        "Acme (USA) Inc. (The)",
        "Acme (Holdings) plc (Class A) (ADS)",
        "ACME (CAYMAN) LTD. (CL A)",
        "Acme S.p.A.",
        "Acme co., ltd.",
        "a.c.m.e. Beauty, Inc.",
        "monday.com Ltd",
        "Acme Option Income ETF",
        "Société Acme s.a.",
    ],
)
def test_a_company_s_name(layout, sample, name):
    reading = assert_reads_as(
        layout(sample.replace(ALPHA.upper(), ALPHA).replace(ALPHA, f"{name} (AAA)")), sample
    )
    assert reading.data["relief"][0]["classes"][0] == {"symbol": "AAA", "name": name}


@pytest.mark.parametrize(
    ("rows", "symbols"),
    [
        ("Alpha (AAA) (ADR) - $10", ["AAA"]),
        ("Deere (DE) - $10 Liberty All-World (USA) - $10", ["DE", "USA"]),
        ("Alpha (AAA) - $10 bravex SE (BRVX) - $10", ["AAA", "BRVX"]),
    ],
)
def test_the_symbol_among_the_brackets(rows, symbols):
    reading = read(f"Changes to Quote Widths\n{rows}")
    assert (list(terms_by_class(reading)), reading.unread) == (symbols, [])


@pytest.mark.parametrize(
    "rows",
    [
        "Alpha (AAA) (AAB) - $10",
        "Alpha (Puts) (AAA) - $10",
        "Alpha (Opening Only) (AAA) - $10",
        "Alpha (formerly Beta) (AAA) - $10",
        "Alpha (March 4) (AAA) - $10",
        "Alpha (AAA) - $10 briefly Bravo (BRVO) - $10",
    ],
)
def test_a_bracket_or_a_word_that_may_be_more_than_a_name_is_listed(rows):
    assert read(f"Changes to Quote Widths\n{rows}\nZZZ $10").unread


FOOTERS = [
    "Kind regards,\nMarket Operations\nAcme Options Exchange, LLC\n1 Example Street, Suite 200\n"
    "Springfield, IL 62701\nTel: +1 212 555 0100 | desk@example.com\nwww.example.com",
    "Thank you.\nACME Market Regulation",
    "This message may be confidential and is meant only for its addressee. If you are not the intended "
    "recipient, please delete it and tell the sender. It is not investment advice, and Acme Group, Inc. "
    "(ACG) accepts no liability for it.\n© 2026 Acme Group, Inc. All rights reserved.",
    "You are receiving this because you subscribed to our alerts. To be removed from this list, unsubscribe "
    "here.\nPrivacy Policy | Terms of Use",
    "CONFIDENTIALITY NOTICE: THIS MESSAGE IS PRIVILEGED.",
    "If you have questions, call the Market Desk on (212) 555-0100 option 2 or e-mail desk@example.com .",
    "Please see the attached list.",
    "The full list is attached.",
    "The attached spreadsheet lists the classes and their widths.",
]


@pytest.mark.parametrize("layout", [str, lambda text: wrapped(text, 60)])
@pytest.mark.parametrize("footer", FOOTERS, ids=range(len(FOOTERS)))
@pytest.mark.parametrize("sample", [TWO_MARKETS, LIST_OF_CHANGES.partition("Questions")[0]], ids=range(2))
def test_a_footer_stops_nothing(layout, sample, footer):
    assert_reads_as(layout(f"{sample}\n{footer}"), sample)


@any_layout
@pytest.mark.parametrize(
    "greeting", ["Dear Market Makers,", "Good morning,", "Hi all,", "Dear Options Member:"]
)
def test_a_greeting_stops_nothing(layout, greeting):
    text = TWO_MARKETS.replace("Acme Options and", f"{greeting}\nAcme Options and")
    assert "was passed over" in " ".join(assert_reads_as(layout(text), TWO_MARKETS).remarks)


@pytest.mark.parametrize(
    "footer",
    [
        "Regards,\nMarket Desk\nThis does not apply on Acme Jade.",
        "Regards,\nMarket Desk\nPuts Only",
        "Regards,\nMarket Desk\nPostponed",
        "Regards,\nMarket Desk\nGamma Corp. (CCC)",
        "Regards,\nCCC, DDD",
        "Please contact desk@example.com\nCCC DDD",
        "Dear Market Makers except Specialists,",
        "This confidential notice is withdrawn.",
        "Recipients should note that the width for CCC is halved.",
        "Subscribers get this from March 9.",
        "Please disregard this message from the sender.",
        "Please contact the desk, as the relief is not yet granted.",
        "Please see the updated list: CCC DDD",
        "For CCC, see the relief list on our website.",
        "Additional issues have been granted relief, see the list on our website.",
    ],
)
def test_a_footer_that_may_bear_on_a_width_is_listed(footer):
    assert mailed(TWO_MARKETS + footer).unread


def test_a_circular_may_have_small_print_too():
    more = "Column 2 is for recipients of a permit."
    reading = read(f"{WIDTH_TEXT}\n{FOOTERS[2]}\n{more}", number="", issued=None)
    assert [unread.text for unread in reading.unread] == [more]
    assert "was passed over" in " ".join(reading.remarks)


@pytest.mark.parametrize(
    ("plain", "other"),
    [
        ("- AAA, BBB", "(AAA, BBB)"),
        ("Changes to", "Changes in"),
        ("Options: ", "Options : "),
        ("they are listed", "it is/they are listed"),
        ("Added to", "Addition to"),
        ("(AAA) - $10.00 wide", "(“AAA”) - $10.00wide"),
        ("[Previously $10.00 wide]", "[Previous: $10.00 wide"),
        ("Market Data", "Market Data, Member Billing"),
    ],
)
def test_punctuation_makes_no_difference(plain, other):
    assert plain in TWO_MARKETS
    assert_reads_as(TWO_MARKETS.replace(plain, other), TWO_MARKETS)


def test_rows_beside_an_attached_full_list_may_or_may_not_be_it():
    text = "Quote Widths through March 31\nThe full list is attached.\n\nSymbol\tWidth\nAAA\t$10"
    assert "may be this full list" in reasons(read(text))
    assert read(text, list_action="replace").unread == []


@pytest.mark.parametrize(
    "table",
    [
        f"{ALPHA}\t$10.00 wide",
        "Symbol\tWidth\nAAA\t$10.00",
        "Issue Name\tSymbol\tMaximum Bid/Ask Differential\nAlpha Works, Inc.\tAAA\t$10.00 wide",
    ],
)
def test_rows_may_come_from_a_page_s_table(table):
    assert_reads_as(
        f"Dear Members,\n{TWO_MARKETS.replace(ROWS, table)}{FOOTERS[0]}\n{FOOTERS[2]}", TWO_MARKETS
    )


@pytest.mark.parametrize(
    "sample",
    [
        WIDTH_TEXT,
        WIDTH_TEXT.replace("NDX and", "NDX, and"),
        f"{WIDTH_TEXT}\nThe differentials for NDX and XSP are effective April 1.",
        BAND_TEXT,
        BAND_TEXT.replace("NDX, OEX", "NDX and OEX Option Classes"),
    ],
    ids=range(5),
)
def test_no_word_of_a_circular_in_capitals_becomes_a_class(sample):
    def tables_and_problems(text):
        reading = read(text, number="", issued=None)
        return reading.data["tables"], len(reading.unread)

    assert tables_and_problems(sample.upper()) == tables_and_problems(sample)


@pytest.mark.parametrize(
    "text",
    [
        "The width for AAA and BBB is $10.",
        "Widths are $10 for these classes: AAA, and BBB\nFor additional details, see our website.",
        "The width in the symbols AAA and BBB is $10.",
        "Widths are $10 for these classes: AAA and BBB",
        "Changes to widths\nAAA and BBB - $10 wide",
        "Widths are $10 for options on AAA and BBB only.",
    ],
)
def test_no_word_of_a_notice_in_capitals_becomes_a_class(text):
    assert list(terms_by_class(read(text.upper()))) == ["AAA", "BBB"]


def titled(title):
    return TWO_MARKETS.replace("Acme Options: Changes to Quarterly Quote Widths - AAA, BBB", title)


@any_layout
@pytest.mark.parametrize(
    "title",
    [
        "Differentials: AAA and BBB",
        "UPDATE - Differentials: AAA and BBB",
        "Acme Options: Changes to Quarterly Bid/Ask Differentials: AAA and BBB",
        "Quote widths: Alpha Works, Inc. (AAA) and Beta Works (BBB)",
    ],
)
def test_a_colon_in_a_title_is_as_a_dash(title, layout):
    assert_reads_as(layout(titled(title)), TWO_MARKETS)


def test_an_exchange_at_a_titles_end_does_not_take_the_next_label():
    assert_reads_as(titled("Quote widths: Acme Options and Acme Jade Options"), TWO_MARKETS)


@pytest.mark.parametrize(
    "rest",
    [
        "AAA and CCC",
        "not AAA and BBB",
        "$30",
        "Gamma Works (CCC)",
        "puts only",
        "AAA and BBB Removed",
        "AAA, BBB removed",
    ],
)
def test_what_follows_a_titles_colon_has_to_agree_with_the_notice(rest):
    assert mailed(titled(f"Changes to Differentials: {rest}")).unread


@pytest.mark.parametrize("line", ["Gamma Works (CCC)", "Gamma Exchange Inc (CCC)", "Acme Brick (CCC)"])
def test_a_class_that_stands_apart_is_not_taken_for_an_exchange(line):
    for text in (f"{line}\n{WITH_A_PERIOD}", f"{WITH_A_PERIOD}{line}\n"):
        assert [each.text for each in mailed(text).unread] == [line]
