"""The report of quoting time and a plain count must never disagree."""

from collections import Counter, defaultdict
from datetime import date, datetime
from decimal import ROUND_DOWN, Decimal
from random import Random

import pytest

from tests.random_runs import short_and_long
from tests.widthdesk.quotes.quoting_time import reporting
from tests.widthdesk.quotes.quoting_time.agreement import logs, model
from widthdesk.quotes.quoting_time.breaches import LONGEST_SHOWN

FIGURES = ("series", "open_seconds", "within_seconds", "too_wide_seconds", "unquoted_seconds")
REQUIRED = 30
# How each form of log is written, and its columns of exchanges and members.
FORMS = {"csv": (logs.as_csv, "venue", "member"), "fix": (logs.as_fix, "TargetCompID", "SenderCompID")}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("updates", [False, True])
@short_and_long("seeds", short=range(3), long=range(3, 15))
def test_the_report_agrees_with_a_count_on_a_coarse_clock(form, updates, seeds):
    for seed in seeds:
        assert_agreement(seed, Decimal("112.5"), form, updates)


@pytest.mark.long
@pytest.mark.parametrize(("form", "updates"), [("csv", False), ("fix", True)])
def test_the_report_agrees_with_a_count_of_every_second(form, updates):
    assert_agreement(0, Decimal(1), form, updates)


def test_leaps_are_left_out_on_a_day_that_no_circular_covers(book):
    data = reporting.log("IBM060121C00100000 09:30 1 2", "SPX060121C01200000 09:30 1 2", day="2005-03-01")
    assert [row["option_class"] for row in reporting.report(book, data)[1]] == ["SPX"]


def assert_agreement(seed, tick, form, updates):
    print(f"Seed {seed}")
    random = Random(f"{seed} {tick} {form} {updates}")
    log = logs.random_log(
        random, tick, updates=updates, with_cancels=form == "fix", with_assigned=seed % 3 == 2
    )
    book = model.book_with(log.facts, log.facts.grants)
    with pytest.MonkeyPatch.context() as patch:
        if seed % 2:
            patch.setattr("widthdesk.quotes.reading.MAX_BATCH_ROWS", len(log.rows) // random.randint(3, 8))
            patch.setattr("widthdesk.quotes.state.sorting.RUN_ROWS", len(log.rows) // random.randint(2, 6))
        summary, rows = report(book, log, form, logs.in_parts(random, log.rows))
    count = model.count(log)
    assert count.classes
    assert summary["bad_rows"] == summary["skipped"] == []
    assert_rows(rows, count)
    assert_members(summary, count)
    assert_breaches(summary["breaches"], count.breaches, book)
    assert_timelines(summary, count, book)
    needed = Counter({grant["grant"]: Decimal(grant["needed_seconds"] or 0) for grant in summary["relief"]})
    assert needed == count.needed_seconds


def report(book, log, form, parts):
    """The summary, and the rows of the full result."""
    write, exchange, member = FORMS[form]
    return reporting.report(
        book._rulebook,
        *map(write, parts),
        assigned=log.assigned and logs.assigned_csv(log.assigned, exchange, member),
        by=member,
        column=[f"exchange={exchange}"],
        phase=log.phase,
        close=f"{log.close:%H:%M}",
        updates=str(log.updates),
        all_series=str(log.all_series),
        required=str(REQUIRED),
    )


def member_day(row):
    return row["exchange"], row["day"], row["member"]


def figures(row):
    return {name: Decimal(row[name]) for name in FIGURES} | {"share": row["share"] or None}


def counted_figures(totals):
    share = (totals["within_seconds"] / totals["open_seconds"]).quantize(Decimal("1e-6"), ROUND_DOWN)
    return {name: totals[name] for name in FIGURES} | {
        "share": None if totals["uncovered_seconds"] else str(share)
    }


def members_totals(count):
    members = defaultdict(Counter)
    for (exchange, day, member, _), totals in count.classes.items():
        members[exchange, day, member].update(totals)
    return members


def assert_rows(rows, count):
    assert len(rows) == len(count.classes)
    reported = {(*member_day(row), row["option_class"]): figures(row) for row in rows}
    assert reported == {key: counted_figures(totals) for key, totals in count.classes.items()}


def assert_members(summary, count):
    members = members_totals(count)
    assert sorted(map(member_day, summary["members"])) == sorted(members)
    for row in summary["members"]:
        totals = members[member_day(row)]
        assert figures(row) == counted_figures(totals)
        assert Decimal(row["uncovered_seconds"]) == totals["uncovered_seconds"]
        assert row["below_required"] is is_below_required(totals)


def is_below_required(totals):
    """None where the time that no circular covers would decide it."""
    required = totals["open_seconds"] * REQUIRED / 100
    at_worst = totals["within_seconds"] < required
    at_best = totals["within_seconds"] + totals["uncovered_seconds"] < required
    return at_worst if at_worst == at_best else None


def assert_breaches(shown, counted, book):
    """They are the longest that were counted, and each one's lookup explains it."""
    lengths = sorted(((breach.end - breach.start).total_seconds() for breach in counted), reverse=True)
    assert [float(breach["seconds"]) for breach in shown] == lengths[:LONGEST_SHOWN]
    unseen = set(counted)
    for breach in shown:
        lookup = breach["lookup"]
        expiration = date.fromisoformat(lookup["expiration"])
        series = model.Series(lookup["symbol"], expiration, lookup["type"], Decimal(lookup["strike"]))
        start, end = datetime.fromisoformat(breach["start"]), datetime.fromisoformat(breach["end"])
        worst = Decimal(breach["worst_width"])
        unseen.remove(model.Breach(breach["exchange"], breach["member"], series, start, end, worst))
        answer = book.width(**lookup)
        assert answer.complies is False
        assert answer.ask - answer.bid == worst > answer.max_width == Decimal(breach["max_width"])
        assert start <= answer.at < end


def assert_timelines(summary, count, book):
    members = members_totals(count)
    assert sorted(map(member_day, summary["timelines"])) == sorted(members)
    for timeline in summary["timelines"]:
        totals = members[member_day(timeline)]
        for verdict in ("within", "too_wide", "uncovered"):
            # Every close here ends a step, and a step's share is rounded to four places.
            seconds = sum(timeline["steps"][verdict]) * timeline["step_seconds"] * totals["series"]
            rounding = float(totals["open_seconds"]) * 0.00005
            assert seconds == pytest.approx(float(totals[f"{verdict}_seconds"]), abs=rounding)
        own = [
            breach
            for breach in count.breaches
            if (breach.exchange, model.day_of(breach.start).isoformat(), breach.member)
            == member_day(timeline)
        ]
        assert_breaches(timeline["breaches"], own, book)
