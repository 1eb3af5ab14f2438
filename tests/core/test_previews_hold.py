"""For every kind of proposal, what the review said is what lookups give after approval."""

from datetime import date, timedelta
from itertools import product

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from circulars.actions.drafts import create_draft
from circulars.actions.reference import classify, propose_root
from circulars.workflow import DRAFTS, REFERENCE
from core.exceptions import Conflict
from core.rulebooks import current_rulebook
from lookup.answers import APR, OEPW, WIDTH
from relief import actions
from tests.bundle import rolled_back
from tests.circulars.samples import bundled_data, successor_data
from tests.random_runs import given_examples
from tests.relief.support import asked, grant
from tests.support import moment
from widthdesk.answers import width_answer
from widthdesk.documents.parts import TABLE_NAMES
from widthdesk.exceptions import BadInput
from widthdesk.parameters import read_parameters
from widthdesk.values.listings import Listing, RootAssignment
from widthdesk.values.terms import PHASES

SYMBOLS = ["IBM", "KYAK", "SPX", "UVXY", "SVXY"]
DAYS = ["2013-02-04", "2040-03-04", "2040-03-11", "2040-04-01"]
BIDS = ["0", "1.99", "2", "5", "5.01", "10.01", "20.01", "100", "100.01", "250"]
TIERS = [{"below": "3", "width": "0.75"}, {"through": "50", "width": "6"}, {"width": "30"}]

some = st.sampled_from
classes = st.lists(some(SYMBOLS), min_size=1, max_size=3, unique=True)
terms = st.tuples(
    st.lists(some(PHASES), min_size=1, unique=True),
    some(["all", "near", "leaps"]),
    some([{"multiple": "2"}, {"multiple": "1.5"}, {"width": "1"}, {"width": "20"}, {"tiers": TIERS}]),
).map(lambda term: [{"phases": term[0], "series": term[1], **term[2]}])
scopes = classes.map(lambda each: {"classes": each}) | st.just({"classes": [], "all_classes": True})
reliefs = st.builds(
    lambda scope, terms, starts: scope | {"terms": terms, "starts": starts, "through": "2040-04"},
    scopes,
    terms,
    some([None, *DAYS]),
)


@pytest.fixture(autouse=True)
def _in_march_2040(time_machine, client, approver):
    time_machine.move_to(moment("2040-03-05 10:00"), tick=False)
    client.force_login(approver)


def width(symbol, bid, at, phase, leaps=False):
    values = read_parameters(
        WIDTH.parameters, {"symbol": symbol, "bid": bid, "at": at, "phase": phase, "leaps": leaps}
    )
    return str(width_answer(current_rulebook(), values, at).max_width)


def widths(symbol, at):
    return {case: width(symbol, case[2], at, *case[:2]) for case in product(PHASES, [False, True], BIDS)}


@given_examples(
    short=6,
    long=30,
    old=reliefs,
    new=reliefs,
    withdrawn=some([None, "2040-03-05", "2040-03-08"]),
    how=some(["new", "amend", "renew"]),
)
def test_relief(api, clerk, approver, old, new, withdrawn, how):
    with rolled_back():
        earlier = grant(clerk, approver, **old)
        try:
            if withdrawn:
                actions.withdraw(approver, earlier.pk, "Calm", withdrawn, (old["classes"] or SYMBOLS)[:1])
            if how == "renew":
                [request] = actions.renew(clerk, [earlier.pk])
            else:
                request = (
                    actions.submit(clerk, asked(**new))
                    if how == "new"
                    else actions.amend(clerk, earlier.pk, asked(**new))
                )
        except (BadInput, Conflict):
            assume(False)
        preview = api(approver).get(f"/api/v1/relief/{request.pk}/preview/").json()
        rows = {symbol: group["widths"] for group in preview["groups"] for symbol in group["classes"]}
        # Approval is stamped just after the frozen clock.
        at = moment(preview["at"]) + timedelta(milliseconds=1)
        before = {symbol: widths(symbol, at) for symbol in SYMBOLS}
        actions.approve(approver, request.pk, 1)
        for symbol in SYMBOLS:
            for (phase, leaps, bid), figure in widths(symbol, at).items():
                case = (phase, "leaps" if leaps else "near")
                shown = [row for row in rows.get(symbol, []) if (row["phase"], row["series"]) == case]
                tier = [row for row in shown if float(row["first_bid"]) <= float(bid)][-1:]
                was = before[symbol][phase, leaps, bid]
                assert (was, figure) == ((tier[0]["before"], tier[0]["after"]) if tier else (was, was))


@given_examples(
    short=4,
    long=20,
    correction=st.booleans(),
    tier=st.integers(0, 2),
    figure=some(["0.25", "0.50", "0.80", "7"]),
    joins=st.lists(st.tuples(some(["IBM", "KYAK"]), some(DAYS[2:])), max_size=1),
    printed=st.lists(st.tuples(classes, terms, some(DAYS)), max_size=1),
)
def test_a_circular(client, clerk, approver, correction, tier, figure, joins, printed):
    data = bundled_data("RG13-018") if correction else successor_data(issued="2040-03-01")
    columns = data["tables"]["width"]["columns"]
    columns[0]["rows"]["A"]["tiers"][tier]["width"] = figure
    columns[1]["classes"] += [{"symbol": symbol, "starts": day} for symbol, day in joins]
    data["relief"] = [
        {"classes": each, "terms": terms, "starts": day, "through": "2040-04"} for each, terms, day in printed
    ]
    with rolled_back():
        draft = create_draft(clerk, data, correction)
        impact = client.get(draft.get_absolute_url()).context["impact"]
        cases = [(symbol, moment(f"{day} 09:00")) for symbol in SYMBOLS for day in DAYS]
        before = {case: widths(*case) for case in cases}
        DRAFTS.approve(approver, draft.pk, draft.version)
        for symbol, at in cases:
            table, relief = (
                [
                    each
                    for each in changes
                    if symbol in each.symbols
                    and each.starts_at <= at < (each.ends_at or at.max.replace(tzinfo=at.tzinfo))
                ]
                for changes in (impact.table_changes, impact.relief_changes)
            )
            said = " ".join(words for change in table[-1:] + relief for _, words in change.lines)
            changed = {
                (before[symbol, at][case], new)
                for case, new in widths(symbol, at).items()
                if before[symbol, at][case] != new
            }
            if not said:
                assert not changed
            # The table's changes are given before relief, so they are the lookup's only where there is none.
            elif symbol != "KYAK" and not any(symbol in each for each, _, _ in printed):
                assert changed
                assert all(
                    f"${old} widens to ${new}" in said or f"${old} narrows to ${new}" in said
                    for old, new in changed
                )
            elif relief and not table:
                assert changed
                assert all(f"to ${new}" in said for _, new in changed)


starts = some([None, date(2040, 3, 1), date(2040, 4, 1)])
listings = st.builds(Listing, kind=some(["stock", "index"]), group=some(["", "UltraShort"]), starts=starts)
assignments = st.builds(
    RootAssignment,
    some(["", "SPX", "UVXY", "IBM"]),
    starts,
    some([None, date(2040, 4, 1)]),
    only=st.booleans(),
)


@given_examples(
    short=6,
    long=30,
    change=st.tuples(some(["IBM", "UVXY", "NEWCO"]), listings)
    | st.tuples(some(["SPXW", "SPXX"]), assignments),
)
def test_a_class_or_a_root(client, clerk, approver, change):
    symbol, value = change

    def limits(day):
        def every(look_up):
            return list(dict.fromkeys(f"${look_up(bid)}" for bid in [*BIDS, "9000"]))

        asked = {"symbol": symbol, "at": str(day)}
        return {
            "Its class": [WIDTH.answer(asked | {"bid": 1})["option_class"]],
            "Opening rotation and open outcry": every(lambda bid: width(symbol, bid, str(day), "opening")),
            "Intraday electronic": every(lambda bid: width(symbol, bid, str(day), "electronic")),
            TABLE_NAMES["apr"]: every(lambda bid: APR.answer(asked | {"bid": bid})["apr"]),
            TABLE_NAMES["oepw"]: every(lambda bid: OEPW.answer(asked | {"bid": bid, "ask": bid})["oepw"]),
            "Breakers": [
                "Apply" if WIDTH.answer(asked | {"bid": 1, "breaker": True})["breaker"] else "Never apply"
            ],
        }

    with rolled_back():
        try:
            proposal = (classify if isinstance(value, Listing) else propose_root)(clerk, symbol, value, "Why")
        except BadInput:
            proposal = False
        assume(not isinstance(proposal, bool))
        context = client.get(proposal.get_absolute_url()).context
        said = {label: new.rpartition(": ")[2].split(", ") for label, _, new in context["rows"]}
        before = limits(context["when"])
        REFERENCE.approve(approver, proposal.pk, 1)
        for label, figures in limits(context["when"]).items():
            assert figures == list(dict.fromkeys(said.get(label, before[label]))), label
