import json

import pytest
from django.core.management import CommandError, call_command

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("command", "query"),
    [
        ("width KYAK 1.50 --phase opening --leaps", "symbol=KYAK&bid=1.50&phase=opening&leaps=true"),
        ("apr IBM 10 --ask 16 --booth true", "symbol=IBM&bid=10&ask=16&booth=true"),
        ("oepw IBM 4.80 5.60 --halo --nbbo-bid 5.10", "symbol=IBM&bid=4.80&ask=5.60&halo=true&nbbo_bid=5.10"),
    ],
)
def test_json_is_the_apis_answer(api, capsys, command, query):
    call_command(*command.split(), "--known-at", "2/1/2013", "--json")
    route = command.split()[0]
    assert (
        json.loads(capsys.readouterr().out)
        == api().get(f"/api/v1/{route}/?{query}&known_at=2013-02-01").json()
    )


@pytest.mark.parametrize(
    ("command", "headline"),
    [
        (
            "width KYAK 1.50 --phase opening",
            "KYAK: at most $1.00 wide at the opening, so the widest ask is $2.50.",
        ),
        ("apr IBM 10 --ask 15.01", "IBM: the APR is $5.00. A market order routes to PAR."),
        (
            "oepw IBM 3 3.40 --price 3.60",
            "IBM: the OEPW is $0.80, so the band is $2.80 to $3.60. The series opens.",
        ),
    ],
)
def test_the_first_line_is_the_answer(capsys, command, headline):
    call_command(*command.split(), "--at", "2013-02-01")
    assert capsys.readouterr().out.splitlines()[0] == headline


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["IBM", "abc"], 2, "bid: “abc” is not a number"),
        (["IBM", "1", "--at", "2001-01-02"], 1, "no_circular"),
    ],
)
def test_a_refusal_has_a_message_and_a_status(arguments, status, message):
    with pytest.raises(CommandError, match=message) as refusal:
        call_command("width", *arguments)
    assert refusal.value.returncode == status
