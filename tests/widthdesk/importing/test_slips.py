"""A slip of the pen is forgiven or listed. A change of meaning is never forgiven."""

import random
import re

import pytest

from tests.circulars.samples import WIDTH_TEXT
from tests.widthdesk.importing.notices import BY_MAIL, ROLLOVER, TWO_MARKETS, WITH_A_PERIOD, meaning, read
from widthdesk.exceptions import BadInput
from widthdesk.importing.grammar import VOCABULARY
from widthdesk.importing.slips import mend

SAMPLES = {"list": TWO_MARKETS, "period": WITH_A_PERIOD, "rollover": ROLLOVER}
each_sample = pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)


def mailed(text):
    return read(text, **BY_MAIL)


def is_stopped(text):
    """Whether a text has a passage for the clerk, or is refused."""
    try:
        return bool(mailed(text).unread)
    except BadInput:
        return True


@pytest.mark.parametrize(
    ("sample", "right", "slip"),
    [
        (TWO_MARKETS, "Changes to Quarterly", "Changes to Quartely"),
        (TWO_MARKETS, "Added to the Quarterly", "Added to the Quatrerly"),
        (TWO_MARKETS, "Relief List\nAlpha", "Releif List\nAlpha"),
        (TWO_MARKETS, "have revised", "have revissed"),
        (TWO_MARKETS, "the issues", "the issue[s]"),
        (TWO_MARKETS, "requirements for the issues", "requirement[s] for the issue[s]"),
        (TWO_MARKETS, "they are", "[they are]"),
        (TWO_MARKETS, "Changes to", "Changes to to"),
        (TWO_MARKETS, "have revised", "have revised have revised"),
        (TWO_MARKETS, "where they", "where\nwhere they"),
        (TWO_MARKETS, "have revised", "revised"),
        (TWO_MARKETS, "Added to", "Added"),
        (
            TWO_MARKETS.replace("Acme Options and Acme Jade", "Acme Jade Options and Acme"),
            "have revised",
            "revised",
        ),
        (TWO_MARKETS, "markets where they", "markets they"),
        (TWO_MARKETS, "the issues shown", "the shown"),
        (TWO_MARKETS, "have revised", "have to revised"),
        (WITH_A_PERIOD, "will increase", "increase"),
        (WITH_A_PERIOD, "is effective", "is efective"),
        (WITH_A_PERIOD, "that is wider", "that wider"),
        (ROLLOVER, "changes to the list", "changes the list"),
        (WIDTH_TEXT, "Relief is granted", "Releif is is granted"),
        (WIDTH_TEXT, "RE: Bid-Ask Differentials", "RE: Bid-Ask Diferentials"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_slip_is_forgiven_with_a_remark(sample, right, slip):
    assert right in sample
    reading = mailed(sample.replace(right, slip))
    assert (meaning(reading), reading.unread) == (meaning(mailed(sample)), [])
    assert "was taken for a slip" in " ".join(reading.remarks)


@each_sample
def test_a_text_with_no_slip_has_no_remark_on_one(sample):
    reading = mailed(sample)
    assert (reading.unread, [remark for remark in reading.remarks if "slip" in remark]) == ([], [])


def test_lines_keep_their_numbers():
    text = TWO_MARKETS.replace("where they", "where\nwhere they").replace("Added to", "Added")
    (unread,) = mailed(f"{text}The floor has new carpets.").unread
    assert unread.line == text.count("\n") + 1


def test_no_word_that_a_pattern_has_is_taken_for_a_misspelling():
    mailed(TWO_MARKETS)
    # The vocabulary also has every word without a final “s”.
    words = "\n".join(sorted(word.upper() if word + "s" in VOCABULARY else word for word in VOCABULARY))
    assert mend(words, print) == words


@pytest.mark.parametrize("name", ["Marketo Inc.", "Bora Bora Resorts", "Valide Corp.", "Relieff AG"])
def test_a_name_is_left_as_it_is(name):
    reading = mailed(TWO_MARKETS.replace("Alpha Works, Inc.", name))
    assert reading.data["relief"][0]["classes"] == [{"symbol": "AAA", "name": name}]


@pytest.mark.parametrize(
    ("right", "slip"),
    [
        ("March 31", "Mrach 31"),
        ("Opening", "Openng"),
        ("Opening", "Preopening"),
        ("Opening", "[Opening]"),
        ("to $20", "$20"),
        ("to $20", "[not] to $20"),
        ("$20", "$20 $20"),
        ("$20", "$2O"),
        ("through March 31", "March 31"),
        ("will increase", "will not not increase"),
        ("will increase", "will ncrease"),
        ("the following symbols", "the lifted symbols"),
    ],
)
def test_a_slip_in_a_figure_a_date_a_phase_or_a_negation_is_listed(right, slip):
    assert right in WITH_A_PERIOD
    assert mailed(WITH_A_PERIOD.replace(right, slip)).unread


def with_a_slip(text, chance):
    """Drops, doubles, brackets or misspells a word that has a lower-case letter."""
    found = chance.choice(list(re.finditer(r"(?<!\S)[A-Z]?[a-z]{2,}(?=[\s,.:])", text)))
    word = found[0]
    at = chance.randrange(1, len(word))
    slips = [
        "",
        f"{word} {word}",
        f"[{word}]",
        word[:at] + word[at + 1 :],
        word[:at] + chance.choice("aeinrst") + word[at:],
        word[:at] + chance.choice("aeinrst") + word[at + 1 :],
        word[: at - 1] + word[at] + word[at - 1] + word[at + 1 :],
    ]
    return text[: found.start()] + chance.choice(slips) + text[found.end() :]


@each_sample
@pytest.mark.parametrize("count", [60, pytest.param(600, marks=pytest.mark.long)])
def test_slips_give_the_same_reading_or_a_listed_passage(sample, count):
    chance = random.Random(count)
    right = meaning(mailed(sample))
    forgiven = 0
    for _ in range(count):
        text = with_a_slip(sample, chance)
        if not is_stopped(text):
            forgiven += 1
            assert meaning(mailed(text)) == right, text
    assert forgiven > count / 3


@each_sample
@pytest.mark.parametrize("count", [60, pytest.param(600, marks=pytest.mark.long)])
def test_a_word_that_changes_the_meaning_is_never_forgiven_even_beside_a_slip(sample, count):
    chance = random.Random(count)
    for _ in range(count):
        text = with_a_slip(sample, chance) if chance.random() < 0.5 else sample
        gap = chance.choice(list(re.finditer(" ", text))).start()
        word = chance.choice(["not", "except", "puts", "Puts", "NOT", "Fridays", "withdrawn"])
        text = f"{text[:gap]} {word}{text[gap:]}"
        # A word that is only doubled means the same.
        assert is_stopped(text) or "withdrawn withdrawn" in text, text


@pytest.mark.parametrize(
    ("right", "other"),
    [
        ("Opening", "Reopening"),
        ("Opening and Intraday", "Intraday"),
        ("March 31", "May 31"),
        ("March 4", "March 5"),
        ("$20", "$200"),
        ("(AAA)", "(AAB)"),
    ],
)
def test_another_word_in_a_word_s_place_never_gives_the_same_reading(right, other):
    reading = mailed(WITH_A_PERIOD.replace(right, other).replace("Quote Width", "Qoute Width"))
    assert reading.unread or meaning(reading) != meaning(mailed(WITH_A_PERIOD))


@pytest.mark.parametrize("verb", ["decrease", "decraese", "dncrease", "ecrease"])
def test_a_decrease_is_never_taken_for_an_increase(verb):
    sample = WITH_A_PERIOD.replace(" to $20", "")
    assert mailed(sample).unread == []
    assert is_stopped(sample.replace("increase", verb))
