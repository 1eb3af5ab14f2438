import pytest
from django.utils.html import strip_tags

from tests.exchanges import QUOTED, flat_circular, notice, put_on_file

NYSE = "?exchange=NYSE"
BOTH = ["NYSE", "AMEX"]


def entry(classes, width, **more):
    return {"classes": classes.split(), "terms": [{"phases": QUOTED, "width": width}], **more}


def list_notice(number, action, effective, *entries, **fields):
    data = {"exchange": "NYSE", "number": number, "chain": "notices", "list": action}
    return data | {"issued": effective, "effective": effective, "relief": list(entries)} | fields


def first_list(*entries, **fields):
    entries = entries or [entry("AGQ AZO IBM KO", "10")]
    return list_notice("Q1", "replace", "2040-01-03", *entries, through="2040-03-30", **fields)


@pytest.fixture
def desk(exchange_desk, clock):
    put_on_file(flat_circular("NYSE"), flat_circular("AMEX"))
    return exchange_desk


def since(client, number="Q1"):
    """The lines in which a notice's page says what became of its relief."""
    page = client.get(f"/circulars/{number}/{NYSE}").text
    section = page.partition('id="early-ends"')[2].partition("</section>")[0]
    return [" ".join(strip_tags(line).split()) for line in section.split("<li>")[1:]]


def withdraw(desk, grant, **body):
    desk.post(desk.approver, f"relief/{grant}/withdraw/", {"reason": "Secret"} | body)


def grant_of(client, symbol):
    history = client.get(f"/api/v1/classes/{symbol}/history/{NYSE}").json()["results"]
    return next(each["grant"] for each in history if each["grant"])


def test_a_notice_says_what_was_replaced_removed_and_withdrawn(client, desk):
    desk.publish(first_list())
    printed = client.get(f"/circulars/Q1/text/{NYSE}").text
    assert since(client) == []
    desk.publish(list_notice("C-1", "change", "2040-02-01", entry("AGQ", "20"), removed=["AZO"]))
    withdraw(desk, grant_of(client, "IBM"), classes=["IBM"], at="2040-03-06 11:30")
    assert since(client) == [
        "From Feb 1, 2040, replaced by Notice C-1: AGQ.",
        "From Feb 1, 2040, removed by Notice C-1: AZO.",
        "From Mar 6, 2040, 11:30 ET, withdrawn: IBM.",
    ]
    assert since(client, "C-1") == []
    assert client.get(f"/circulars/Q1/text/{NYSE}").text == printed


def test_the_order_of_entry_makes_no_difference(client, desk):
    desk.publish(list_notice("L-2", "replace", "2040-02-01", entry("AGQ AZO", "20"), through="2040-03-30"))
    desk.publish(first_list())
    assert since(client) == [
        "From Feb 1, 2040, replaced by Notice L-2: AGQ, AZO.",
        "From Feb 1, 2040, removed by Notice L-2: IBM, KO.",
    ]


def test_relief_that_runs_out_or_is_corrected_was_not_withdrawn(client, desk):
    desk.publish(first_list())
    desk.publish(list_notice("Q2", "roll_over", "2040-04-02", through="2040-06-29"))
    desk.publish(first_list(entry("AGQ AZO", "20"), correction=True))
    assert since(client) == []


def test_a_retracted_change_has_replaced_nothing(client, desk):
    desk.publish(first_list())
    desk.publish(list_notice("C-1", "change", "2040-02-01", entry("AGQ", "20")))
    draft = desk.post(desk.clerk, f"circulars/C-1/retract/{NYSE}", {})
    desk.post(desk.approver, f"circulars/C-1/approve/{NYSE}", {"version": draft["version"]})
    assert since(client) == since(client, "C-1") == []


def test_a_change_on_one_of_two_exchanges_names_it(client, desk):
    desk.publish(first_list(exchanges=BOTH))
    desk.publish(list_notice("C-1", "change", "2040-02-01", removed=["KO"]))
    desk.publish(list_notice("C-2", "change", "2040-02-02", removed=["IBM"], exchanges=BOTH))
    assert since(client) == [
        "From Feb 1, 2040, on NYSE, removed by Notice C-1: KO.",
        "From Feb 2, 2040, removed by Notice C-2: IBM.",
    ]


def test_relief_for_all_classes_can_end_for_one_and_then_for_all(client, desk):
    every = {"all_classes": True, "terms": [{"phases": QUOTED, "multiple": "2"}]}
    desk.publish(notice("NYSE", "N-1", every | {"starts": "2040-03-05", "through": "2040-03-30"}))
    withdraw(desk, grant_of(client, "IBM"), classes=["IBM"], at="2040-03-06")
    withdraw(desk, grant_of(client, "IBM"), at="2040-03-07")
    assert since(client, "N-1") == [
        "From Mar 6, 2040, withdrawn: IBM.",
        "From Mar 7, 2040, withdrawn: all classes.",
    ]


def test_announced_relief_says_what_happened_after_the_announcement(client, desk):
    period = {"starts": "2040-03-01", "through": "2040-03-30", "exchanges": ["NYSE"]}
    grant = desk.grant(**entry("AGQ IBM KO", "10", **period))["id"]
    withdraw(desk, grant, classes=["KO"], at="2040-03-20 11:00")
    desk.post(desk.clerk, f"notices/{NYSE}", {"grants": [grant], "number": "N-1"})
    assert since(client, "N-1") == []
    withdraw(desk, grant, classes=["IBM"], at="2040-03-07")
    changes = {"starts": "2040-03-12", "explanation": "Secret", **entry("AGQ KO", "20")}
    amendment = desk.post(desk.clerk, f"relief/{grant}/amend/", changes)["id"]
    desk.post(desk.approver, f"relief/{amendment}/approve/", {"version": 1})
    assert since(client, "N-1") == [
        "From Mar 7, 2040, withdrawn: IBM.",
        f"From Mar 12, 2040, replaced by the desk's relief {amendment}: AGQ, KO.",
    ]
