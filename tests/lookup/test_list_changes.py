"""How list notices, retractions and undoings read in “What changed”."""

from itertools import product

import pytest

from relief.actions.expiry import record_endings
from tests.circulars.notices.test_early_ends import BOTH, NYSE, entry, first_list, list_notice
from tests.exchanges import flat_circular, put_on_file
from tests.lookup.test_changes import titles
from tests.lookup.test_class_history import undo_the_last

MANY = " ".join("Q" + "".join(letters) for letters in product("ABCDEFGHIJKLMNO", repeat=2))


@pytest.fixture
def desk(exchange_desk, clock):
    put_on_file(flat_circular("NYSE"), flat_circular("AMEX"))
    exchange_desk.publish(first_list(entry(f"AGQ IBM {MANY}", "10"), entry("AZO", "40"), exchanges=BOTH))
    return exchange_desk


def latest(client, exchange="NYSE", **query):
    """The newest change's title, and then each of its sentences."""
    change = client.get("/changes/", {"exchange": exchange, **query}).context["page"].changes[0]
    sentences = [change.title]
    for line in change.lines:
        symbols = ", ".join(symbol for symbol, _ in line.classes)
        sentences.append(
            " ".join([f"{line.lead}{symbols}{line.rest}", *(term.amount for term in line.terms)])
        )
    return sentences


def test_a_rollover_tells_only_what_differs(client, desk):
    fields = {"through": "2040-06-29", "removed": ["IBM"], "exchanges": BOTH}
    desk.publish(list_notice("Q2", "roll_over", "2040-04-02", entry("AGQ AZO", "20"), **fields))
    told = [
        "Notice Q2 is published",
        "Rolls the list over from April 2, 2040 through June 29, 2040: "
        "1 raised, 1 lowered, 1 removed and 225 unchanged.",
        "Raised from $10.00 to $20.00: AGQ.",
        "Lowered from $40.00 to $20.00: AZO.",
        "Removed, previously $10.00: IBM.",
    ]
    assert latest(client) == latest(client, "AMEX") == told
    assert titles(client, exchange="NYSE")[:2] == ["Notice Q2 is published", "Notice Q1 is published"]
    assert latest(client, classes="QOO")[2].endswith("from April 2, 2040 through June 29, 2040: $10.00 wide")
    assert "Notice Q2 is published" not in titles(client, exchange="NYSE", classes="KO")


def test_only_the_classes_that_leave_the_list_expire(client, desk, clock):
    fields = {"through": "2040-06-29", "exchanges": BOTH}
    desk.publish(list_notice("Q2", "replace", "2040-04-02", entry(f"AGQ AZO {MANY}", "10"), **fields))
    assert latest(client, classes="IBM")[2:] == ["Removed, previously $10.00: IBM."]
    clock("2040-03-31 09:00")
    record_endings()
    title, sentence = latest(client)
    assert (title, sentence[:8]) == ("Relief in Notice Q1 has expired", "For IBM ")
    assert titles(client, exchange="NYSE")[1] == "Notice Q2 is published"


def test_a_retraction_tells_what_holds_again(client, desk):
    desk.publish(list_notice("C-1", "change", "2040-02-01", entry("AZO", "20"), exchanges=BOTH))
    draft = desk.post(desk.clerk, f"circulars/C-1/retract/{NYSE}", {})
    desk.post(desk.approver, f"circulars/C-1/approve/{NYSE}", {"version": draft["version"]})
    assert latest(client) == [
        "Notice C-1 is retracted",
        "It was published in error. Widths are as if it never had been.",
        "The relief in Notice Q1 holds for AZO on NYSE and AMEX, from January 3, 2040 through March 30, "
        "2040: $40.00 wide",
        "The relief in Notice C-1 ends for AZO: it never applies.",
    ]
    assert client.get(f"/api/v1/events/{NYSE}").text.count('"retracted":true') == 1
    desk.publish(list_notice("C-1", "change", "2040-02-01", entry("AZO", "20"), correction=True))
    assert latest(client)[0] == "Notice C-1 is reinstated"


def test_an_undone_withdrawal_is_no_new_withdrawal(client, desk, api, second_approver):
    period = {"starts": "2040-02-01", "through": "2040-03-30", "exchanges": ["NYSE"]}
    grant = desk.grant(**entry("KO GE", "10", **period))["id"]
    desk.post(
        desk.approver, f"relief/{grant}/withdraw/", {"reason": "Why", "classes": ["KO"], "at": "2040-02-10"}
    )
    undo_the_last(desk, api(second_approver))
    assert latest(client) == [
        f"Relief {grant} is updated",
        f"Relief {grant} holds for KO on NYSE, from February 1, 2040 through March 30, 2040: $10.00 wide",
    ]


def test_a_change_tells_its_own_classes_and_what_it_does_to_the_next_quarter(client, desk):
    desk.publish(list_notice("Q2", "roll_over", "2040-04-02", through="2040-06-29"))
    desk.publish(list_notice("C-1", "change", "2040-03-06", entry("AGQ", "20")))
    title, *sentences = latest(client)
    assert (title, sentences[:2]) == (
        "Notice C-1 is published",
        ["Changes the list from March 6, 2040.", "Raised from $10.00 to $20.00: AGQ."],
    )
    assert "Notice Q2 holds for AGQ on NYSE, from April 2, 2040 through June 29, 2040: $20" in str(sentences)
    assert " ends " not in str(sentences)
